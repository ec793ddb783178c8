# How code that lives in the debugged process is built. Maven passes OUT, and to lint, STRICT.
AGENT := $(dir $(lastword $(MAKEFILE_LIST)))
WARNINGS := -std=gnu11 -D_GNU_SOURCE -O2 -Wall -Wextra $(STRICT) -I$(AGENT)include \
  -I$(AGENT)intercept -I$(AGENT)follow
INTERCEPT := $(wildcard $(AGENT)intercept/*) $(AGENT)follow/exec.c $(AGENT)follow/follow.h
HEADERS := $(wildcard $(AGENT)include/*.h) $(AGENT)rules.mk

# The vector registers and libc's state are the program's: see agent.h.
PRELOADED := -shared -fPIC -fvisibility=hidden -mgeneral-regs-only -ffreestanding \
  -flto -flto-partition=one -fno-plt -fno-tree-loop-distribute-patterns -fno-stack-protector \
  -U_FORTIFY_SOURCE -fcf-protection=none -fasynchronous-unwind-tables -static-libgcc \
  -Wl,-z,now,-z,noexecstack

define library
	mkdir -p $(@D)
	$(CC) $(WARNINGS) $(PRELOADED) -o $@ $(filter %.c %.S,$^) $(AGENT)compiler_support.c
endef
