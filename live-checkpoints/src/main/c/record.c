/* The real process: makes each call and logs what came of it. */
#include "threads/threads.h"

void record_outcome(const struct call *call, long result, uint32_t capacity) {
  struct entry entry = {CALL, (uint16_t)call->number, calls_check(call, result), .result = result};
  log_write_entry(entry);
  calls_transfer(call, result, capacity, log_write);
  output_record(call, result);
}

void record_store(uint32_t *word, uint32_t value) {
  struct entry entry = {STORE, .check = value, .result = (long)word};
  if (careful_copy(word, &value, sizeof value) && !shared_is_backing(word)) log_write_entry(entry);
}

static void yield(void *unused) { (void)unused, turns_yield(0); }

/* A call about memory is often made under malloc's lock, which a look at values would need. */
static bool gives_up_turn(const struct call *call) {
  bool due = call->number == SYS_sched_yield ||
             (preempt_is_overdue() && calls_treatment(call) != REPEATED);
  if (!due || !turns_are_wanted()) return false;
  fibers_wait(call, NULL, yield, NULL);
  return urdb_engine_in_copy() || turns_are_over || call->number != SYS_sched_yield;
}

struct making {
  bool barrier, overtaken, is_own_futex;
};

static long make_call(struct call *call, void *state) {
  struct making *making = state;
  if (making->is_own_futex) return futex_call(call);
  bool others_go_on = thread_count > 1 && waits_may_block(call);
  return others_go_on ? waits_call(call, making->barrier, &making->overtaken) : direct_call(call);
}

/*
 * Tells the tracer of a call that no replay can repeat. It may halt, and a copy that is made at
 * that halt gets false.
 */
static bool come_to_barrier(const struct call *call) {
  hook_event(URDB_ON_BARRIER, call, NULL);
  if (urdb_engine_in_copy()) return false;
  log_write_entry((struct entry){.kind = BARRIER});
  return true;
}

static bool is_barrier(const struct call *call) {
  /* Whoever ends a wait in memory that is not watched has most likely changed that. */
  bool waits_for_process =
      call->number == SYS_futex && futex_needs_kernel(call) && !shared_is_known(call->arg[0]);
  /* That child runs the program's own code, in the program's own memory. */
  bool lends_memory = call->number == SYS_vfork && urdb_tracer_set_traps;
  return calls_treatment(call) == UNKNOWN || waits_for_process || lends_memory ||
         own_memory_is_written(call) || spawn_makes_thread(call) || !mappings_replayable(call);
}

long record_call(struct call *call) {
  last_call_note();
  if (call->number == SYS_exit) life_end(call->arg[0]);
  if (gives_up_turn(call)) return RETRY;
  if (own_memory_warns_of_other(call))
    return hook_event(URDB_ON_TROUBLE, call, "writes to another"), RETRY;
  if (life_is_birth(call)) return life_record_birth(call);
  log_is_timed |= spawn_is_clone(call->number);
  if (shared_wakes_before(call)) log_write_entry((struct entry){.kind = WAKE}), shared_wake();
  bool barrier = is_barrier(call);
  if (barrier && !come_to_barrier(call)) return RETRY;

  if (barrier) life_set_apart(call);
  uint32_t capacity = calls_capacity(call);
  struct making making = {barrier, false, call->number == SYS_futex && !futex_needs_kernel(call)};
  long result = shared_make_call(call, make_call, &making);
  if (urdb_engine_in_copy() || !urdb_debugged || result == CLONE_OUTSIDE) return result;
  /* The call proves to be a barrier only now, or another thread has crossed a barrier meanwhile. */
  bool late_barrier = making.overtaken || mappings_may_be_half_done(call, result);
  if (late_barrier && !come_to_barrier(call)) return RETRY;
  if (barrier || late_barrier) {
    mappings_record(call, result);
    shared_take_news(call);
    hook_event(URDB_ON_BARRIER, call, "over");
  } else if (result != RETRY) {
    record_outcome(call, result, capacity);
    mappings_record(call, result);
    registry_note(call, result);
    deadlock_note(call, result);
    own_memory_note(call, result);
    shared_take_news(call);
  }
  return result;
}
