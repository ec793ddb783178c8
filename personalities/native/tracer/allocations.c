/* Notes, in a replay, when the allocator hands out the memory at one address. */
#include "native.h"

#define ALLOCATORS(each) \
  each(malloc) each(calloc) each(realloc) each(memalign) each(aligned_alloc) each(posix_memalign)
#define DECLARE(name) \
  extern char program_##name[] __asm__(#name) __attribute__((weak, visibility("default"))); \
  extern char on_##name[]; \
  __attribute__((used)) void *real_##name;
/* Two of the names may be one function, which then gets both hooks. */
#define DIVERT(name) \
  real_##name = urdb_engine_divert(program_##name, on_##name); \
  misses_some |= program_##name && !real_##name;

/* allocator_hooks.S uses these. */
ALLOCATORS(DECLARE)
extern char allocation_trap[];
__attribute__((used)) uintptr_t tracked_address;

static uint64_t first_tick, last_tick;
static bool misses_some;

bool allocations_trap(uintptr_t address) {
  if (address != (uintptr_t)allocation_trap) return false;
  last_tick = clock_now();
  if (!first_tick) first_tick = last_tick;
  return true;
}

bool allocations_command(char *line) {
  if (urdb_verb(&line, "track")) {
    if (!tracked_address) {
      ALLOCATORS(DIVERT)
    }
    tracked_address = urdb_take_number(&line);
    if (misses_some) urdb_put_number(true);
  } else if (urdb_verb(&line, "turnovers")) {
    if (first_tick) urdb_put_number(first_tick), urdb_put_number(last_tick);
  } else if (!urdb_verb(&line, "last-death")) {
    return false;
  }
  first_tick = 0;
  return true;
}
