include ../../../../agent/src/main/c/rules.mk

# It starts before Java does, so it lies beside the jar and not in it.
../../../target/urdb-record: stand_in.c $(HEADERS)
	mkdir -p $(@D)
	$(CC) $(WARNINGS) -o $@ $<
