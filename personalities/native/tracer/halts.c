/* Halts, the events that cause them away from any site, and the commands that they serve. */
#include <link.h>
#include <sys/mman.h>

#include "native.h"

/* The real process has made a call that no replay can, and has not halted since. */
bool past_barrier;

static struct urdb_position before_barrier;
static volatile bool new_code;
static struct {
  struct place *place;
  struct request *request; /* if the halt is for another thread */
  bool in_call, loading;
} here;

static void report(struct urdb_halt halt, struct place *place, bool in_call) {
  if (halt.cause != URDB_DIVERGED && halt.at.kind != URDB_MOMENT && trace_is_limit(&halt.at))
    halt.cause = URDB_LIMIT;
  if (urdb_engine_replays() && (halt.cause == URDB_FATAL || halt.cause == URDB_EXIT)) {
    halt.cause = URDB_DIVERGED;
    halt.detail = "the replay ended where the program went on";
  }
  urdb_inside++;
  anywhere_watch(false);
  threads_freeze();
  if (past_barrier) halt.approach = before_barrier;
  if (past_barrier || (new_code && urdb_engine.holds_threads)) halt.flags |= URDB_SEAM;
  if (new_code) halt.flags |= URDB_NEW_CODE;
  here.place = place;
  here.in_call = in_call;
  here.loading = new_code;
  here.request = halt.cause == URDB_PAUSE ? threads_request() : NULL;
  halt.thread = urdb_thread_id();
  if (here.request) {
    halt.cause = here.request->cause;
    halt.detail = here.request->detail;
    halt.thread = here.request->thread;
    halt.flags |= URDB_SEAM;
    halt.at.kind = UNREPEATABLE;
    place = &here.request->place;
  }
  if (place->site && (place->site->roles & STOP)) halt.flags |= URDB_AT_STOP;
  if (place->opens_call) halt.flags |= URDB_OPENS_CALL;
  if (place->opens_call) halt.call = frames_call(place);
  if (place->ended) halt.flags |= URDB_ENDS_CALL, halt.call = place->ended;
  past_barrier = new_code = false;
  if (halt.cause == URDB_SLICE && !place->site) arming_rearm_callers(place->context);
  urdb_halt(&halt);
  if (here.request) threads_request_served();
  trace_resume();
  threads_thaw();
  urdb_inside--;
}

void halt_at(enum urdb_cause cause, struct place *place, struct urdb_position at, unsigned flags) {
  report((struct urdb_halt){cause, flags, .at = at, .approach = at}, place, false);
}

void halt_at_throw(enum urdb_cause cause, struct place *place, struct urdb_position at,
                   const char *type) {
  report((struct urdb_halt){cause, .at = at, .approach = at, .detail = type}, place, true);
}

void halt_in_library(struct place *place) {
  report((struct urdb_halt){URDB_MATCH, .at = {UNREPEATABLE, .tick = clock_now()}}, place, false);
}

void halt_anywhere(enum urdb_cause cause, ucontext_t *context, const char *detail) {
  struct urdb_halt halt = {cause, URDB_SEAM, {UNREPEATABLE, .tick = clock_now()}, .detail = detail};
  halt.approach = anywhere_approach(context);
  report(halt, &(struct place){.context = context}, false);
}

static struct urdb_position event_position(ucontext_t *context) {
  return (struct urdb_position){AT_EVENT, clock_now(),
                                .event = {urdb_engine_progress(), frames_chain(context)}};
}

static void halt_at_event(enum urdb_cause cause, ucontext_t *context, bool in_call,
                          const char *detail) {
  struct urdb_position at = event_position(context);
  report((struct urdb_halt){cause, .at = at, .approach = at, .detail = detail},
         &(struct place){.context = context}, in_call);
}

bool urdb_tracer_awaits(long call) {
  const struct urdb_position *limit = &urdb_goal.limit;
  (void)call;
  bool at_event = limit->kind == AT_EVENT && limit->event[0] == urdb_engine_progress();
  return (at_event || limit->kind == AT_CALL) && limit->tick == clock_now();
}

static void cross_barrier(ucontext_t *context) {
  if (past_barrier) return;
  halt_at_event(URDB_SLICE, context, true, NULL);
  if (urdb_engine_replays()) return;
  before_barrier = trace_position();
  past_barrier = count.exact = true;
  trace_resume();
}

void urdb_tracer_event(enum urdb_event event, ucontext_t *context, long call, const char *detail) {
  enum urdb_cause end = event == URDB_ON_EXIT ? URDB_EXIT : URDB_FATAL;
  bool ends =
      event == URDB_ON_EXIT || event == URDB_ON_FATAL || event == URDB_ON_FATAL_FROM_OUTSIDE;
  if (!urdb_on_timeline) {
    if (ends) threads_ask_for_halt(end, (struct place){.context = context}, detail);
    if (event == URDB_ON_TEST_FAILED && !urdb_engine_replays())
      threads_ask_for_halt(URDB_TEST_FAILED, (struct place){.context = context}, detail);
    return;
  }
  if (urdb_halted) return;
  bool needs_checkpoint = !ends && event != URDB_ON_AWAITED_CALL && event != URDB_ON_DIVERGENCE &&
                          event != URDB_ON_THROW;
  if (needs_checkpoint && !urdb_engine_can_halt()) return;
  switch (event) {
    case URDB_ON_AWAITED_CALL:
      if (anywhere_is_in_limits_call(context))
        halt_at(URDB_LIMIT, &(struct place){.context = context}, urdb_goal.limit, 0);
      while (urdb_tracer_awaits(call) && frames_chain(context) == urdb_goal.limit.event[1])
        halt_at_event(URDB_LIMIT, context, true, NULL);
      return;
    case URDB_ON_PAUSED_CALL:
      if (urdb_engine.holds_threads) return halt_anywhere(URDB_PAUSE, context, NULL);
      return halt_at_event(URDB_PAUSE, context, true, NULL);
    case URDB_ON_BARRIER:
      if (detail) return arming_want_all();
      cross_barrier(context);
      /* A child that shares our memory takes no turns, and must not count our ticks. */
      if (call == SYS_clone && !urdb_engine_replays()) clock_move(NULL);
      return;
    case URDB_ON_SIGNAL:
      return halt_anywhere(URDB_SLICE, context, NULL);
    case URDB_ON_FATAL:
    case URDB_ON_EXIT:
      return halt_at_event(end, context, call >= 0, detail);
    case URDB_ON_FATAL_FROM_OUTSIDE:
      return halt_anywhere(URDB_FATAL, context, detail);
    case URDB_ON_THROW:
      return throws_consider(context, detail);
    case URDB_ON_TEST_FAILED:
      return halt_at_event(URDB_TEST_FAILED, context, true, detail);
    case URDB_ON_TROUBLE:
      return halt_at_event(URDB_TROUBLE, context, true, detail);
    case URDB_ON_DIVERGENCE:
      return halt_anywhere(URDB_DIVERGED, context, detail);
  }
}

/* The plans are made at the main thread's next site, which is then the far side of a barrier. */
static void put_off_new_code(ucontext_t *context) {
  plan_give_up_unmapped();
  if (urdb_engine_replays()) return;
  new_code = true;
  if (!urdb_main_thread || past_barrier) return;
  before_barrier = anywhere_approach(context);
  past_barrier = true;
  trace_resume();
}

void halt_for_adoption(ucontext_t *context) { halt_at_event(URDB_SLICE, context, false, NULL); }

/* The loader calls an empty function whenever its list of libraries changes. */
bool halt_for_loader(ucontext_t *context) {
  greg_t *registers = registers_of(context);
  if ((uintptr_t)registers[REG_RIP] - 1 != _r_debug.r_brk) return false;
  registers[REG_RIP] = *(greg_t *)registers[REG_RSP];
  registers[REG_RSP] += sizeof(greg_t);
  if (!urdb_debugged || urdb_inside || _r_debug.r_state != RT_CONSISTENT) return true;
  /* A checkpoint of all threads cannot be taken under the loader's lock. */
  if (urdb_engine.holds_threads && site_count) return put_off_new_code(context), true;
  new_code = true;
  if (urdb_on_timeline) halt_at_event(URDB_SLICE, context, false, NULL);
  else threads_ask_for_halt(URDB_SLICE, (struct place){.context = context}, NULL);
  return true;
}

void urdb_tracer_start(void) {
  urdb_sys(SYS_mprotect, _r_debug.r_brk & ~(URDB_PAGE - 1), URDB_PAGE,
           PROT_READ | PROT_WRITE | PROT_EXEC);
  *(uint8_t *)_r_debug.r_brk = TRAP;
  access_start();
  find_object_start();
  sanitizer_start();
  throws_start();
  clock_set(1);
  ((void (*)(void))_r_debug.r_brk)();
}

void urdb_tracer_start_afresh(void) {
  past_barrier = false;
  urdb_attention = URDB_AT_NEXT_STOP;
  urdb_inside++;
  trace_resume();
  arming_want_all();
  urdb_inside--;
}

void urdb_tracer_set_traps(bool planted) {
  *(uint8_t *)_r_debug.r_brk = planted ? TRAP : RETURN_INSTRUCTION;
  if (planted) trace_set_alarm();
  else clock_set_alarm(URDB_NEVER);
  arming_set_traps(planted);
  planting_set_traps(planted);
}

static void put_calls(uint64_t thread) {
  static uint64_t own[MOST_CALLS];
  const uint64_t *calls = here.request ? here.request->calls : own;
  const struct urdb_thread *other = urdb_waiting_thread(thread);
  ucontext_t *context = other ? other->context : here.place->context;
  size_t found = here.request ? here.request->call_count : frames_calls(context, own, MOST_CALLS);
  /* A thread may wait at the tick that comes before its call's first stop. */
  uintptr_t pc = (uintptr_t)registers_of(context)[REG_RIP];
  const struct function *entered = other ? plan_function_at(pc) : NULL;
  for (size_t i = entered && pc < entered->opened; i < found; i++) urdb_put_number(calls[i]);
}

/* The first number must be the same in a replay. A second is one that a race may change. */
static void put_fingerprint(void) {
  ucontext_t *context = here.place->context;
  /* Here the real process gets its new plans, and a replay does not. */
  if (here.loading) return urdb_put_number(urdb_engine_progress());
  if (urdb_engine.holds_threads) urdb_put_number(fingerprint_of_path(context));
  urdb_put_number(fingerprint(context, here.in_call));
}

bool urdb_tracer_command(char *line) {
  if (urdb_verb(&line, "calls")) {
    put_calls(urdb_take_number(&line));
  } else if (urdb_verb(&line, "fingerprint")) {
    put_fingerprint();
  } else if (urdb_verb(&line, "renumber")) {
    bool at_stop = !here.request && here.place->site && (here.place->site->roles & STOP);
    count = (struct count){urdb_take_number(&line), at_stop, 0, true};
    clock_set(count.tick);
    if (at_stop) here.place->site->quiet_from = count.tick + 1;
    if (here.place->throws) throws_quiet_from = count.tick + 1;
  } else if (urdb_verb(&line, "threads")) {
    threads_put_all();
  } else {
    return filter_command(line, here.request ? &here.request->place : here.place) ||
           questions_command(line, here.place) || allocations_command(line) ||
           writes_command(line) || plan_command(line) || planting_command(line) ||
           googletest_command(line) || access_command(line, here.place->context);
  }
  return true;
}
