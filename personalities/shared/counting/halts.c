/* Decides where the process halts, and answers the agent while it stands still. */
#include <sys/resource.h>
#include <sys/syscall.h>

#include "counting.h"

/* Calls off the timeline are numbered from here, clear of any tick. */
#define FIRST_THREAD_CALL (1UL << 62)

#define HELPER_STACK_SIZE (4 << 20)
/* The landmark before a system call, which a replay knows by the engine's progress. */
#define AT_CALL (URDB_LANDMARK + 1)

/* How a replay can find the place of a halt again. */
enum finding { BY_COUNTING, BY_PROGRESS, NOT_AT_ALL };

__attribute__((weak)) bool language_ignores_inherited_calls;
__attribute__((weak)) void language_hurry(void) {}

uint64_t events_at_last_raise;
uint64_t tick, stop, after, fork_tick, path_hash, thread_calls = FIRST_THREAD_CALL;
volatile uint64_t alarm_tick;
uintptr_t halts_awaited_word;

/* Something has happened since the last stop that no replay can repeat. */
static volatile bool disturbed;
static struct urdb_position last_undisturbed, last_halt;
static bool started;
static uint64_t other_threads_events;

/* Where the process is halted. */
static struct {
  struct place place;
  void *subject;
} here;

uint64_t urdb_tracer_tick(void) { return tick; }
bool urdb_tracer_awaits(long call) {
  const struct urdb_position *limit = &urdb_goal.limit;
  (void)call;
  return limit->kind == AT_CALL && limit->tick == tick && limit->event[0] == urdb_engine_progress();
}

void urdb_tracer_start_afresh(void) {
  started = disturbed = false;
  if (language_ignores_inherited_calls) fork_tick = tick;
  alarm_tick = 0;
  filter_start_afresh();
  urdb_tracer_plan_turn();
}

bool urdb_tracer_trap(int signal, siginfo_t *info, ucontext_t *context) {
  (void)signal, (void)info, (void)context;
  return false;
}

/* A replay is good up to the last stop or halt, and goes on to an error that was raised since. */
void halts_disturb(void) {
  bool has_raised = filter_last_raise_tick == tick && !urdb_engine.holds_threads;
  uint64_t events = has_raised ? events_at_last_raise : 0;
  if (!disturbed && (tick > last_undisturbed.tick || events > last_undisturbed.after))
    last_undisturbed = urdb_moment(tick, stop, events);
  disturbed = true;
  alarm_tick = 0;
}

void halts_note_other_thread(void) { other_threads_events++; }

/* Events in library code, such as a wait for a lock, depend on how the threads race. */
static bool counts_only_stops(void) {
  return urdb_engine.holds_threads && urdb_engine_saw_threads();
}

/*
 * The furthest that a replay can come towards this seam. A signal can come after a stop was counted
 * and before it halts; then a replay must end before that stop.
 */
static struct urdb_position approach_to(struct place place, bool counted) {
  if (!counted || !place.at_stop || last_undisturbed.tick != tick) return last_undisturbed;
  return last_halt.tick + 1 >= tick ? last_halt : urdb_moment(tick - 1, 1, 0);
}

/*
 * Halts and the helper run on the program's stack, which is full in the moments before an overflow.
 * Returns the limit as it was.
 */
static struct rlimit widen_stack(void) {
  struct rlimit limit;
  urdb_sys(SYS_getrlimit, RLIMIT_STACK, &limit);
  struct rlimit wider = limit;
  if (limit.rlim_max - limit.rlim_cur >= HELPER_STACK_SIZE) wider.rlim_cur += HELPER_STACK_SIZE;
  urdb_sys(SYS_setrlimit, RLIMIT_STACK, &wider);
  return limit;
}

/* A copy is never run as far as the overflow, so it may keep the room. */
static void give_copy_room_to_halt(void) {
  static bool has_room;
  if (has_room || !urdb_engine_in_copy()) return;
  has_room = true;
  widen_stack();
}

static void halt(enum urdb_cause cause, struct place place, enum finding finding, void *subject,
                 const char *detail) {
  struct urdb_halt report = {.cause = cause, .call = place.call->id, .detail = detail};
  /* A signal that comes from here on must wait until `disturbed` has been reported and reset. */
  uint64_t signals = urdb_hold_signals();
  report.thread = urdb_thread_id();
  report.at = report.approach = urdb_moment(tick, stop, after);
  bool counted = finding == BY_COUNTING, at_call = finding == BY_PROGRESS && !disturbed;
  if (at_call)
    report.at = report.approach =
        (struct urdb_position){AT_CALL, tick, .event = {urdb_engine_progress()}};
  else if (!counted || (!place.at_stop && counts_only_stops() && !urdb_engine_replays()))
    halts_disturb();
  if (disturbed) {
    report.flags |= URDB_SEAM;
    report.approach = approach_to(place, counted);
    if (!counted) report.at.kind = URDB_LANDMARK;
  }
  if (registry_has_news()) report.flags |= URDB_NEW_CODE;
  if (place.at_stop) report.flags |= URDB_AT_STOP;
  if (place.opens_call) report.flags |= URDB_OPENS_CALL;
  if (filter_awaits_end_of(place.returned)) {
    report.flags |= URDB_ENDS_CALL;
    report.call = place.returned;
  }
  here.place = place;
  here.subject = subject;
  started = true;
  urdb_halt(&report);
  give_copy_room_to_halt();
  disturbed = !counted && !at_call;
  last_undisturbed = last_halt = urdb_moment(tick, stop, after);
  filter_resume();
  if (urdb_turns.threads) urdb_tracer_plan_turn();
  alarm_tick = urdb_goal.limit.kind ? urdb_goal.limit.tick : UINT64_MAX;
  if (disturbed || urdb_attention) alarm_tick = 0;
  urdb_release_signals(signals);
}

static bool at_limit(void) {
  const struct urdb_position *limit = &urdb_goal.limit;
  if (limit->kind != URDB_MOMENT || tick != limit->tick) return limit->kind && tick > limit->tick;
  return stop != limit->stop ? stop > limit->stop : after >= limit->after;
}

void halts_consider(struct place place, void *subject) {
  /* This comes first, since standing conditions are evaluated whatever the outcome. */
  uint64_t turn = urdb_turns.count;
  filter_judge_standing(&place);
  /* If other threads ran meanwhile, the stop comes after theirs. */
  if (turn != urdb_turns.count) tick++, after = 0;
  if (questions_track_object) questions_check_object();
  bool matches = filter_matches(&place);
  bool pause_here =
      place.at_stop ? urdb_attention >= URDB_AT_NEXT_STOP : urdb_attention == URDB_AT_ONCE;
  if (!urdb_on_timeline) {
    language_wait_for_turn();
    if (matches && !urdb_engine_replays()) halt(URDB_MATCH, place, NOT_AT_ALL, subject, NULL);
  } else if (at_limit() || (!started && place.at_stop)) {
    halt(URDB_LIMIT, place, BY_COUNTING, subject, NULL);
  } else if (matches && started && !(place.at_stop && urdb_passes_over())) {
    halt(URDB_MATCH, place, BY_COUNTING, subject, NULL);
  } else if (started && pause_here) {
    halt(URDB_PAUSE, place, BY_COUNTING, subject, NULL);
  } else if (started && (place.at_stop ? disturbed || urdb_attention
                                       : !disturbed && urdb_attention == URDB_AT_NEXT_TICK &&
                                             !counts_only_stops())) {
    halt(URDB_SLICE, place, BY_COUNTING, subject, NULL);
  }
}

void halts_demand(enum urdb_cause cause, void *subject, const char *detail) {
  if (!urdb_debugged || urdb_inside) return;
  language_wait_for_turn();
  if (urdb_on_timeline) after++;
  halt(cause, (struct place){.call = stack.top}, urdb_on_timeline ? BY_COUNTING : NOT_AT_ALL,
       subject, detail);
}

void halts_pause_anywhere(void) {
  if (urdb_debugged && started && !urdb_inside && urdb_on_timeline)
    halt(URDB_PAUSE, (struct place){.call = stack.top}, NOT_AT_ALL, NULL, NULL);
}

/* Threads that run freely are kept out by the interpreter's lock. */
static void halt_outside_trace(enum urdb_cause cause, const char *detail) {
  static struct code no_code;
  static struct activation nowhere = {.code = &no_code};
  bool take_lock = urdb_engine.holds_threads && cause != URDB_DIVERGED;
  urdb_inside++;
  int lock = take_lock ? language_lock() : 0;
  if (take_lock) language_wait_for_turn();
  bool is_logged = !urdb_engine.holds_threads && (cause == URDB_PAUSE || cause == URDB_LIMIT);
  halt(cause, (struct place){.call = stack.top ? stack.top : &nowhere},
       is_logged ? BY_PROGRESS : NOT_AT_ALL, NULL, detail);
  if (take_lock) language_unlock(lock);
  urdb_inside--;
}

void urdb_tracer_event(enum urdb_event event, ucontext_t *context, long call, const char *detail) {
  if (!started || (!stack.bottom && !urdb_on_timeline) || (urdb_halted && urdb_inside)) return;
  switch (event) {
    case URDB_ON_AWAITED_CALL:
      while (urdb_tracer_awaits(call)) halt_outside_trace(URDB_LIMIT, NULL);
      return;
    case URDB_ON_BARRIER:
    case URDB_ON_SIGNAL:
      return halts_disturb();
    case URDB_ON_PAUSED_CALL:
      /* Waiting for the lock is no place to ask for it; the thread that has it will pause. */
      halts_awaited_word = call == SYS_futex ? context->uc_mcontext.gregs[REG_RDI] : 0;
      if (!urdb_engine.holds_threads || !language_awaits_lock())
        halt_outside_trace(URDB_PAUSE, NULL);
      return;
    case URDB_ON_FATAL:
    case URDB_ON_FATAL_FROM_OUTSIDE:
      return halt_outside_trace(URDB_FATAL, detail);
    case URDB_ON_EXIT:
      return halt_outside_trace(URDB_EXIT, detail);
    case URDB_ON_DIVERGENCE:
      return halt_outside_trace(URDB_DIVERGED, detail);
    case URDB_ON_TEST_FAILED:
    case URDB_ON_THROW:
      return; /* only the tracer for compiled code announces these */
    case URDB_ON_TROUBLE:
      return halt_outside_trace(URDB_TROUBLE, detail);
  }
}

void urdb_tracer_nudge(ucontext_t *context) {
  if (urdb_halted) return language_interrupt();
  alarm_tick = 0;
  if (context && urdb_attention == URDB_AT_ONCE && !urdb_inside) language_hurry();
}

static void inspect_here(void *request) {
  language_inspect(request, here.place.call, here.subject);
}

static void inspect_main_thread(void *request) { language_inspect(request, stack.top, NULL); }

static void inspect(char *request) {
  struct rlimit limit = widen_stack();
  urdb_outside.contact = URDB_NO_CONTACT;
  /* A library's own thread has no interpreter. */
  const struct urdb_thread *main = stack.bottom ? NULL : urdb_waiting_thread(URDB_MAIN_THREAD);
  if (main) urdb_engine_act_as(main, inspect_main_thread, request);
  else inspect_here(request);
  urdb_put_outside();
  urdb_sys(SYS_setrlimit, RLIMIT_STACK, &limit);
}

bool urdb_tracer_command(char *line) {
  if (urdb_verb(&line, "calls")) {
    const struct stack *calls = stack_of(urdb_take_number(&line));
    for (const struct activation *call = calls->top; call > calls->bottom; call--)
      if (stack_has_stopped_in(call, call == calls->top)) urdb_put_number(call->id);
  } else if (urdb_verb(&line, "fingerprint")) {
    urdb_put_number(urdb_mix(path_hash, urdb_engine_progress()));
    urdb_put_number(other_threads_events);
  } else if (urdb_verb(&line, "renumber")) {
    tick = urdb_take_number(&line);
    stop = after = 0;
  } else if (urdb_verb(&line, "pass")) {
    if (here.place.at_stop && urdb_on_timeline)
      urdb_put_number(here.place.call->code->file->lines[here.place.line % LINE_SLOTS].passes + 1);
  } else if (urdb_verb(&line, "new-sources")) {
    registry_put_news();
  } else if (urdb_verb(&line, "inspect")) {
    inspect(urdb_take_text(&line));
  } else {
    return filter_command(line, &here.place) || questions_command(line, &here.place);
  }
  return true;
}
