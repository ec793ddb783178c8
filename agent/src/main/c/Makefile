include rules.mk

all: $(OUT)/liburdb-agent.so $(OUT)/liburdb-follow.so $(OUT)/urdb-keeper

# Every program that is started loads it, so it is kept to few pages.
$(OUT)/liburdb-follow.so: PRELOADED += -nostdlib \
  -Wl,-Bsymbolic,-z,initfirst,-z,noseparate-code,-z,norelro
$(OUT)/liburdb-follow.so: $(wildcard follow/*) $(HEADERS)
	$(library)

$(OUT)/liburdb-agent.so: $(filter-out compiler_support.c,$(wildcard *.c *.h)) $(HEADERS)
	$(library)

$(OUT)/urdb-keeper: $(wildcard keeper/*) $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(WARNINGS) -o $@ $(filter %.c,$^)
