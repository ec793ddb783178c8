/* What the agent and intercept/ ask of an engine and of a tracer. */
#include "rerun.h"

const struct urdb_engine urdb_engine = {.arena_size = 1UL << 30};

/* A copy believes that it has this one too. */
static long real_pid;

const char *urdb_engine_start(const char *folder, urdb_handler *on_nudge) {
  real_pid = urdb_sys(SYS_getpid);
  log_start();
  terminal_start(folder);
  signals_start(on_nudge);
  urdb_outside.only_wall_clock = true;
  return patch_everything();
}

bool urdb_engine_replays(void) { return urdb_engine_in_copy(); }

bool urdb_engine_can_halt(void) { return false; }

bool urdb_engine_others_may_run(void) { return false; }

uint64_t urdb_engine_thread_id(void) { return URDB_MAIN_THREAD; }

void urdb_engine_resume(void) { log_resume(); }

void urdb_engine_end_command(void) {}

bool urdb_engine_command(char *line) {
  if (!urdb_verb(&line, "open-log")) return false;
  inputs_limit = urdb_take_number(&line);
  inputs_pause_signal = (int)urdb_take_number(&line);
  kinds_is_self_timed = urdb_take_number(&line);
  urdb_put_number(log_open(urdb_take_text(&line)));
  return true;
}

long policy_call(struct call *call) {
  long result;
  if (call->number == SYS_getpid || call->number == SYS_gettid) return real_pid;
  if (terminal_answers(call, &result)) return result;
  if (!terminal_debugger_has_control) return inputs_call(call, direct_call);
  bool is_harmless = call->number == SYS_gettimeofday && kinds_is_self_timed;
  return urdb_engine_in_copy() && !is_harmless ? scratch_call(call) : direct_call(call);
}

long policy_unobserved_call(struct call *call) {
  long result;
  return terminal_answers_unheard(call, &result) ? result : direct_call(call);
}

void policy_cloned(const struct call *call, long result) {
  if (!terminal_debugger_has_control) inputs_record(call, result, 0);
}

bool policy_take_signal(const struct call *call, enum signal_time when, siginfo_t *info) {
  return (void)call, inputs_take_signal(when, info);
}

bool policy_forked(bool may_be_followed) { return (void)may_be_followed, false; }

void policy_confined(void) { log_confine(); }

bool policy_nudge(const siginfo_t *info, ucontext_t *context) {
  return (void)info, (void)context, false;
}

bool policy_answers(long number, const long arg[6], long *result) {
  return (void)number, (void)arg, (void)result, false;
}

bool policy_fault(siginfo_t *info, ucontext_t *context) { return (void)info, (void)context, false; }

/* A child's end races with the calls that wait for it. At the next of those it can be logged. */
bool policy_defers_signal(int signal) { return signal == SIGCHLD; }

bool policy_spares_mapping(uintptr_t start) { return (void)start, false; }

void policy_watch(bool watched) { (void)watched; }

void policy_let_go(void) {}

void rerun_diverge(const char *why) {
  for (;;) urdb_halt(&(struct urdb_halt){.cause = URDB_DIVERGED, .detail = why});
}

void urdb_tracer_event(enum urdb_event event, ucontext_t *context, long call, const char *detail) {
  (void)context, (void)call, (void)detail;
  bool ends =
      event == URDB_ON_EXIT || event == URDB_ON_FATAL || event == URDB_ON_FATAL_FROM_OUTSIDE;
  if (ends && urdb_engine_in_copy()) rerun_diverge("it ended where the program went on");
  else if (ends && urdb_main_thread) terminal_flush();
}

/* A copy has a timer, so that the stops which it has passed are heard of while it computes. */
void urdb_tracer_nudge(ucontext_t *context) {
  if (context && !urdb_inside && urdb_engine_in_copy()) terminal_flush();
}

bool urdb_tracer_command(char *line) { return terminal_command(line); }

void urdb_tracer_start(void) {}

uint64_t urdb_tracer_tick(void) { return 0; }

bool urdb_tracer_awaits(long call) { return (void)call, false; }

bool urdb_tracer_trap(int signal, siginfo_t *info, ucontext_t *context) {
  return (void)signal, (void)info, (void)context, false;
}
