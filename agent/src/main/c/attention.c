/*
 * Makes a running process halt: by a timer on its processor time, or by a nudge from the adapter.
 */
#include "internal.h"
#include "nanoseconds.h"

/* A nudge may ask for this, besides the values of urdb_attention. See Urgency.java. */
#define AT_NEXT_STOP_OR_CALL 4

volatile enum urdb_attention urdb_attention;
volatile bool urdb_pause_at_call, urdb_was_nudged;

static int timer = -1;
static uint64_t spent, slice_began, overruns;
static bool in_slice;

/* Processor time does not pass in a sleep, so the timer never cuts a system call short. */
uint64_t urdb_processor_time(void) {
  return read_clock(urdb_engine.holds_threads ? CLOCK_THREAD_CPUTIME_ID : CLOCK_PROCESS_CPUTIME_ID);
}

static void set_timer(uint64_t ns) {
  struct timespec period = as_timespec(ns);
  struct itimerspec setting = {period, period};
  urdb_sys(SYS_timer_settime, timer, 0, &setting, 0);
}

void urdb_raise_attention(const siginfo_t *nudge) {
  enum urdb_attention wanted = nudge->si_code == SI_QUEUE ? nudge->si_value.sival_int : URDB_CALM;
  urdb_was_nudged |= nudge->si_code == SI_QUEUE;
  if ((int)wanted == AT_NEXT_STOP_OR_CALL) wanted = URDB_AT_NEXT_STOP, urdb_pause_at_call = true;
  if (nudge->si_code == SI_TIMER) wanted = URDB_AT_NEXT_TICK;
  if (wanted > urdb_attention) urdb_attention = wanted;
}

void attention_on_nudge(int signal, siginfo_t *info, void *context) {
  (void)signal;
  bool stuck = info->si_code == SI_TIMER && urdb_goal.patience_ns &&
               ++overruns * urdb_goal.slice_ns > urdb_goal.patience_ns;
  if (stuck && !urdb_halted)
    urdb_tracer_event(URDB_ON_DIVERGENCE, context, -1,
                      "the replay ran far longer than the program did, as if it were waiting for "
                      "another thread or process");
  urdb_raise_attention(info);
  urdb_tracer_nudge(context);
}

void urdb_check_slice(void) {
  if (!in_slice || !urdb_goal.slice_ns || urdb_attention) return;
  if (urdb_processor_time() - slice_began < urdb_goal.slice_ns) return;
  urdb_attention = URDB_AT_NEXT_TICK;
  urdb_tracer_nudge(NULL);
}

void attention_after_fork(void) { timer = -1; }

void urdb_stop_timer(void) { set_timer(0); }

void attention_start_afresh(void) {
  attention_after_fork();
  urdb_attention = URDB_CALM;
  urdb_pause_at_call = urdb_was_nudged = in_slice = false;
  spent = 0;
}

void attention_start_slice(void) {
  urdb_attention = URDB_CALM;
  urdb_pause_at_call = false;
  if (!urdb_on_timeline) return;
  /* A copy has one kernel thread, whichever of the program's it is running. */
  if (timer < 0 && (urdb_main_thread || urdb_engine_in_copy())) {
    struct sigevent event = {.sigev_signo = URDB_NUDGE, .sigev_notify = SIGEV_THREAD_ID};
    event._sigev_un._tid = (pid_t)urdb_sys(SYS_gettid);
    urdb_sys(SYS_timer_create, CLOCK_THREAD_CPUTIME_ID, &event, &timer);
  }
  overruns = 0;
  slice_began = urdb_processor_time();
  in_slice = true;
  set_timer(urdb_goal.slice_ns);
}

uint64_t attention_end_slice(void) {
  if (urdb_on_timeline && in_slice) {
    set_timer(0);
    spent += urdb_processor_time() - slice_began;
    in_slice = false;
  }
  return spent;
}
