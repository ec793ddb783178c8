/* The live engine: the real process logs each call, and a copy takes it from the log. */
#include "live.h"

#define SAMPLE_PAGES 32

const struct urdb_engine urdb_engine = {.arena_size = 4UL << 30};

const char *urdb_engine_start(const char *folder, urdb_handler *on_nudge) {
  if (!log_start(folder)) return "cannot create the replay log";
  signals_start(on_nudge);
  policy_watch(true);
  if (patch_libc() == PATCH_FORBIDDEN || !patch_vdso())
    return "this system does not let a process change its own code or its vDSO";
  if (patch_catch_the_rest() < 0)
    return "live checkpoints need syscall user dispatch, which came with Linux 5.11";
  return NULL;
}

bool urdb_engine_replays(void) { return urdb_engine_in_copy(); }

bool urdb_engine_can_halt(void) { return true; }

bool urdb_engine_has_company(void) { return false; }

uint64_t urdb_engine_thread_id(void) { return (uint64_t)urdb_sys(SYS_gettid); }

long policy_call(struct call *call) {
  return urdb_engine_in_copy() ? replay_call(call) : record_call(call);
}

void policy_cloned(const struct call *call, long result) { record_outcome(call, result, 0); }

bool policy_answers(long number, const long arg[6], long *result) {
  (void)number, (void)arg, (void)result;
  return false;
}

bool policy_take_signal(const struct call *call, enum signal_time when, siginfo_t *info) {
  struct entry entry = {.kind = when == BEFORE_CALL ? SIGNAL_BEFORE_CALL : SIGNAL_AFTER_CALL};
  if (!urdb_engine_in_copy()) {
    if (!signals_take_waiting(info)) return false;
    log_write(&entry, sizeof entry);
    log_write(info, sizeof *info);
    return true;
  }
  bool unlogged = when == BEFORE_CALL && calls_treatment(call) == UNLOGGED;
  if (unlogged || log_peek().kind != entry.kind) return false;
  log_read(&entry, sizeof entry);
  log_read(info, sizeof *info);
  return true;
}

/* After a fork, the first write to a page costs a fault and a copy. Machines differ tenfold in
 * that. */
uint64_t copy_page_cost(void) {
  static volatile char *sample;
  if (!sample) sample = urdb_allocate(SAMPLE_PAGES * URDB_PAGE);
  uint64_t began = urdb_processor_time();
  for (size_t i = 0; i < SAMPLE_PAGES; i++) sample[i * URDB_PAGE]++;
  return (urdb_processor_time() - began) / SAMPLE_PAGES;
}
