/* A copy: takes each call's outcome from the log, and touches nothing outside itself. */
#include <sys/resource.h>

#include "threads/threads.h"

static __attribute__((noreturn)) void diverge(const struct call *call, const char *what) {
  char text[256], *limit = text + sizeof text;
  char *end = append_text(text, limit, "the replay called ");
  const char *name = calls_name(call->number);
  end = name ? append_text(end, limit, name)
             : append_decimal(append_text(end, limit, "system call "), limit, call->number);
  append_text(end, limit, what);
  for (;;) hook_event(URDB_ON_DIVERGENCE, call, text);
}

static __attribute__((noreturn)) void mismatch(const struct call *call, const struct entry *entry) {
  if (entry->kind != CALL) diverge(call, ", which the log does not have at that point");
  if (entry->number == call->number) diverge(call, " at another point or with other data");
  char text[96], *limit = text + sizeof text;
  const char *name = calls_name(entry->number);
  append_text(append_text(text, limit, " where the program called "), limit,
              name ? name : "another");
  diverge(call, text);
}

static long repeat(struct call *call, long logged) {
  if (call->number == SYS_mmap || call->number == SYS_mremap) return mappings_replay(call, logged);
  void *memory = (void *)call->arg[0];
  if (call->number == SYS_madvise && shared_real_address(memory) != memory) return logged;
  long result;
  do {
    interrupted = false;
    result = direct_call(call);
  } while (result == RETRY);
  shared_follow_mappings(call, result);
  return result;
}

/* Of a process's limits, this one decides what a copy can do with its own memory. */
static void follow_stack_limit(const struct call *call) {
  if (call->number == SYS_setrlimit && (int)call->arg[0] == RLIMIT_STACK)
    urdb_sys(SYS_setrlimit, RLIMIT_STACK, call->arg[1]);
  if (call->number == SYS_prlimit64 && !(int)call->arg[0] && (int)call->arg[1] == RLIMIT_STACK)
    urdb_sys(SYS_prlimit64, 0, RLIMIT_STACK, call->arg[2], 0);
}

long replay_call(struct call *call) {
  if (last_call_is_reached()) return hook_event(URDB_ON_PAUSED_CALL, call, NULL), RETRY;
  if (call->number == SYS_exit) life_end(call->arg[0]);
  struct entry entry = log_peek();
  if (entry.kind == STORE) {
    log_take_entry();
    *(uint32_t *)entry.result = entry.check;
    return RETRY;
  }
  if (entry.kind == WAKE && spawn_forks(call)) return log_take_entry(), shared_wake(), RETRY;
  if (entry.kind == SWITCH && fibers_follow_log(call, NULL)) return RETRY;
  if (entry.kind != CALL || entry.number != call->number ||
      entry.check != calls_check(call, entry.result))
    mismatch(call, &entry);
  uint64_t progress = urdb_engine_progress();
  log_take_entry();
  if (entry.result == 0) follow_stack_limit(call);
  calls_transfer(call, entry.result, calls_capacity(call), log_read);
  output_replay(call, entry.result);
  bool repeated = calls_treatment(call) == REPEATED && entry.result >= 0;
  if (repeated && repeat(call, entry.result) != entry.result)
    diverge(call, " with another result than the program got");
  if (entry.result > 0 && life_is_birth(call) && !life_replay_birth(call, entry.result, progress))
    diverge(call, ", and found no room for the thread");
  registry_note(call, entry.result);
  if (!life_is_birth(call)) shared_take_news(call);
  preempt_foresee();
  return entry.result;
}
