include ../../../../agent/src/main/c/rules.mk

all: $(OUT)/liburdb-live.so $(OUT)/liburdb-rerun.so $(OUT)/liburdb-rewind.so $(OUT)/urdb-loader

$(OUT)/liburdb-rewind.so: rewind/rewind.c $(HEADERS)
	$(library)

$(OUT)/liburdb-live.so: $(filter-out %/loader.c,$(wildcard *.c *.h threads/* shared/* images/*)) \
  $(INTERCEPT) $(HEADERS)
	$(library)

$(OUT)/liburdb-rerun.so: $(wildcard rerun/*) calls.c call_table.h log.c live.h $(INTERCEPT) $(HEADERS)
	$(library)

# Its code is copied and run elsewhere, so it must refer to nothing outside itself.
$(OUT)/urdb-loader: images/loader.c images/image.h $(AGENT)follow/plain_syscall.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(WARNINGS) -static-pie -fPIE -nostdlib -ffreestanding -mgeneral-regs-only \
	  -fno-jump-tables -fno-tree-loop-distribute-patterns -fno-stack-protector -U_FORTIFY_SOURCE \
	  -fcf-protection=none -Wl,-z,noseparate-code,-z,noexecstack -o $@ $(filter %.c,$^)
