include ../../../../agent/src/main/c/rules.mk

COUNTING := $(filter-out %/no_lock.c,$(wildcard counting/*))

all: $(foreach name,python perl octave native,$(OUT)/liburdb-$(name).so) $(OUT)/urdb-sample

# Its source is looked for in the working folder.
$(OUT)/urdb-sample: ../resources/org/urdb/personalities/gdb/sample.c
	mkdir -p $(@D)
	$(CC) $(WARNINGS) -O0 -g -ffile-prefix-map=$(<D)=. -ffile-prefix-map="$$PWD"=. -o $@ $<

$(OUT)/liburdb-perl.so: $(wildcard perl/*) $(COUNTING) counting/no_lock.c $(HEADERS)
	$(library)

# Octave's errors are C++ exceptions, which pass through the tracer with Octave's own unwinder.
# Where gcc 16 may move a store closer to its use, it loses stores on an exception's way out.
$(OUT)/liburdb-octave.so: PRELOADED := $(filter-out -static-libgcc,$(PRELOADED)) -fexceptions \
  -fno-tree-sink
$(OUT)/liburdb-octave.so: $(wildcard octave/*) $(COUNTING) counting/no_lock.c $(HEADERS)
	$(library)

$(OUT)/liburdb-python.so: $(wildcard python/*) $(COUNTING) $(HEADERS)
	$(library)

$(OUT)/liburdb-native.so: $(wildcard native/*) $(HEADERS)
	$(library)
