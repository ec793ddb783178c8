# Builds each language's tracer.
include ../agent/src/main/c/rules.mk

WARNINGS += -Ishared/counting
NO_LOCK := shared/counting/no_lock.c
COUNTING := $(filter-out $(NO_LOCK),$(wildcard shared/counting/*))

all: $(foreach name,python perl octave native,$(OUT)/liburdb-$(name).so) $(OUT)/urdb-sample

# Its source is looked for in the working folder.
$(OUT)/urdb-sample: native/helper/sample.c
	mkdir -p $(@D)
	$(CC) $(WARNINGS) -O0 -g -ffile-prefix-map=$(<D)=. -ffile-prefix-map="$$PWD"=. -o $@ $<

$(OUT)/liburdb-perl.so: $(wildcard perl/tracer/*) $(COUNTING) $(NO_LOCK) $(HEADERS)
	$(library)

# Octave's errors are C++ exceptions, which pass through the tracer with Octave's own unwinder.
# Where gcc 16 may move a store closer to its use, it loses stores on an exception's way out.
$(OUT)/liburdb-octave.so: PRELOADED := $(filter-out -static-libgcc,$(PRELOADED)) -fexceptions \
  -fno-tree-sink
$(OUT)/liburdb-octave.so: $(wildcard octave/tracer/*) $(COUNTING) $(NO_LOCK) $(HEADERS)
	$(library)

$(OUT)/liburdb-python.so: $(wildcard python/tracer/*) $(COUNTING) $(HEADERS)
	$(library)

$(OUT)/liburdb-native.so: $(wildcard native/tracer/*) $(HEADERS)
	$(library)
