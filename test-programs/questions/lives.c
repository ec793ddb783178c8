/* Each block takes the address of one that has been freed. The asserts say so. */
#include <assert.h>
#include <stdint.h>
#include <stdlib.h>

struct cell {
  long unused[2], key;
};

static void bump(long *counter) {
  *counter += 1; /* @bump */
}

static void count(void) {
  long local = 40; /* @local */
  bump(&local);
  bump(&local);
}

int main(void) {
  struct cell *table = malloc(sizeof *table);
  uintptr_t address = (uintptr_t)table;
  table->key = 1;
  table->key = 2;                /* @first */
  table->key = 3;                /* @second */
  free(table);                   /* @dies */
  table = malloc(sizeof *table); /* @dict */
  assert((uintptr_t)table == address);
  count();
  count();
  table->key = 4; /* @end @later */
  return 0;
}
