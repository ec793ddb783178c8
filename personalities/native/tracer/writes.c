/*
 * Notes the ticks in which a few bytes change, by the processor's debug registers. A replay then
 * needs a trap at each stop only there. Many containers forbid this, and there it has one at all.
 */
#include <linux/hw_breakpoint.h>
#include <linux/perf_event.h>

#include "native.h"

#define REGISTERS 4
#define MOST_TICKS 4096
/* Headers from before Linux 5.13 lack these: the signal's code, and two bits among the flags. */
#define BY_PERF_EVENT 6
#define FLAGS_WORD 5
#define REMOVE_ON_EXEC_AND_SIGTRAP (3UL << 36)

static struct {
  const char *address;
  size_t size;
  char bytes[REGISTERS * sizeof(long)];
  bool has_changed;
} watched;

static uint64_t ticks[MOST_TICKS], asked_at;
static size_t tick_count;

static void compare(void *unused) {
  (void)unused;
  for (size_t i = 0; i < watched.size; i++) {
    watched.has_changed |= watched.bytes[i] != watched.address[i];
    watched.bytes[i] = watched.address[i];
  }
}

static bool has_changed(void) {
  watched.has_changed = false;
  return access_guarded(compare, NULL) && watched.has_changed;
}

bool writes_trap(const siginfo_t *info) {
  if (info->si_code != BY_PERF_EVENT || !watched.size) return false;
  if (has_changed() && (!tick_count || ticks[tick_count - 1] != clock_now()))
    ticks[tick_count++] = clock_now();
  /* The halt comes at the next tick, so there is room until then. */
  if (tick_count > MOST_TICKS / 2 && !urdb_attention) {
    urdb_attention = URDB_AT_NEXT_TICK;
    trace_set_alarm();
  }
  return true;
}

static bool watch_word(uintptr_t address) {
  struct perf_event_attr event = {.type = PERF_TYPE_BREAKPOINT,
                                  .size = sizeof event,
                                  .sample_period = 1,
                                  .exclude_kernel = 1,
                                  .exclude_hv = 1,
                                  .bp_type = HW_BREAKPOINT_W,
                                  .bp_addr = address,
                                  .bp_len = sizeof(long)};
  uint64_t flags;
  copy_bytes(&flags, (uint64_t *)&event + FLAGS_WORD, sizeof flags);
  flags |= REMOVE_ON_EXEC_AND_SIGTRAP;
  copy_bytes((uint64_t *)&event + FLAGS_WORD, &flags, sizeof flags);
  return urdb_sys(SYS_perf_event_open, &event, 0, -1, -1, 0) >= 0;
}

/* A sandbox may accept the request and never deliver, so the first byte is written as a trial. */
static void write_same_byte(void *unused) {
  (void)unused;
  watched.bytes[0] ^= 1;
  *(volatile char *)watched.address = *watched.address;
}

static bool watch(uintptr_t address, size_t size) {
  uintptr_t first = address & -sizeof(long);
  if (address + size - first > sizeof watched.bytes) return false;
  for (uintptr_t word = first; word < address + size; word += sizeof(long))
    if (!watch_word(word)) return false;
  watched.address = (const char *)address;
  watched.size = size;
  has_changed();
  asked_at = clock_now();
  bool works = access_guarded(write_same_byte, NULL) && tick_count;
  tick_count = 0;
  return works;
}

/* The first and the last tick of each span. What the kernel writes is seen only now. */
static void put_spans(void) {
  for (size_t i = 0; i < tick_count; i++) urdb_put_number(ticks[i]), urdb_put_number(ticks[i]);
  if (has_changed()) urdb_put_number(asked_at), urdb_put_number(clock_now());
  tick_count = 0;
  asked_at = clock_now();
}

bool writes_command(char *line) {
  if (urdb_verb(&line, "watch-writes")) {
    uintptr_t address = urdb_take_number(&line);
    urdb_put_number(watch(address, urdb_take_number(&line)));
  } else if (urdb_verb(&line, "writes")) {
    put_spans();
  } else {
    return false;
  }
  return true;
}
