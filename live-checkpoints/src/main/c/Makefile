include ../../../../agent/src/main/c/rules.mk

all: $(OUT)/liburdb-live.so $(OUT)/liburdb-rewind.so

$(OUT)/liburdb-rewind.so: rewind/rewind.c $(HEADERS)
	$(library)

$(OUT)/liburdb-live.so: $(wildcard *.c *.h threads/* shared/*) $(INTERCEPT) $(HEADERS)
	$(library)
