/*
 * Library code makes no stops, but checkpoints, pauses and other threads need events in it too.
 * Its calls and loops report, and each falls silent for good once it proves busy. That leaves the
 * outer ones, which cost next to nothing.
 */
#include "nanoseconds.h"
#include "python.h"

#define HITS_PER_LOOK 32
/* A place that is passed more often than this is busy. An event costs a thousandth of that. */
#define BUSY_NS 20000
/* A loop that reads much must be heard from, so that the log can be kept within its limit. */
#define MUCH_INPUT (64 << 10)

struct place_in_library {
  uint64_t hits, time, progress;
};

static struct table places;
static volatile bool pause_is_asked;

/*
 * Reads the clock through libc, so that the time is logged and a replay stops reporting at the same
 * hit.
 */
static uint64_t logged_time(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return as_nanoseconds(now);
}

bool library_is_busy(PyObject *code, long offset) {
  if (urdb_engine.holds_threads) return false;
  const char *key = (char *)code + offset;
  struct place_in_library *place = table_find(&places, key);
  if (!place) place = table_add(&places, key, sizeof *place);
  if (++place->hits % HITS_PER_LOOK) return false;
  struct place_in_library before = *place;
  place->time = logged_time();
  place->progress = urdb_engine_progress();
  return place->time - before.time < HITS_PER_LOOK * BUSY_NS &&
         place->progress - before.progress < MUCH_INPUT;
}

static int pause_here(void *unused) {
  (void)unused;
  pause_is_asked = false;
  if (urdb_attention == URDB_AT_ONCE && stack.bottom) halts_pause_anywhere();
  return 0;
}

/* A loop that has fallen silent still looks for pending calls. */
void language_hurry(void) {
  if (pause_is_asked || !events_skip_library || urdb_engine_in_copy()) return;
  pause_is_asked = true;
  if (urdb_main_thread) Py_AddPendingCall(pause_here, NULL);
  else if (_PyEval_AddPendingCall)
    _PyEval_AddPendingCall(PyInterpreterState_Main(), pause_here, NULL, 0);
}
