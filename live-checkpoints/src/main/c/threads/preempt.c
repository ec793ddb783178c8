/*
 * Takes the turn from a thread that does not give it up. The best place is a tick, which a replay
 * can find again; the next best is a system call. Anywhere else costs a seam.
 */
#include "threads.h"

/* Of a thread's own processor time. The kernel rounds that up to its own tick, often 4 ms. */
#define TURN_NS (2 * NS_PER_MS)
#define OVERDUE_NS (5 * TURN_NS)
/*
 * Library code that makes no system call for this long may be spinning for another thread. The
 * limit doubles each time.
 */
#define FIRST_PATIENCE_NS (NS_PER_SECOND / 2)
#define LONGEST_PATIENCE_NS (16 * NS_PER_SECOND)
/* Threads that are never timed still use up the slice. */
#define TURNS_BETWEEN_CHECKS 256
#define TURN_TIMER 1
#define SIGNALS_WITH_SEAMS 8

/* For how long the running thread has kept others waiting. */
static volatile uint64_t kept_waiting_ns;

static void plan_end(uint64_t tick, uint64_t step) {
  if (tick == urdb_turns.end_tick && step == urdb_turns.end_step) return;
  urdb_turns.end_tick = tick;
  urdb_turns.end_step = step;
  if (urdb_tracer_plan_turn) urdb_tracer_plan_turn();
}

void preempt_start_timer(void) {
  struct sigevent event = {.sigev_value.sival_int = TURN_TIMER,
                           .sigev_signo = URDB_NUDGE,
                           .sigev_notify = SIGEV_THREAD_ID};
  event._sigev_un._tid = (pid_t)urdb_sys(SYS_gettid);
  if (urdb_sys(SYS_timer_create, CLOCK_THREAD_CPUTIME_ID, &event, &self->timer) < 0)
    urdb_die("the system refused a timer for another thread; check `ulimit -i`");
  struct itimerspec period = {{0, TURN_NS}, {0, TURN_NS}};
  urdb_sys(SYS_timer_settime, self->timer, 0, &period, 0);
}

void preempt_foresee(void) {
  struct entry next = log_peek();
  if (next.kind == TURN_END) plan_end((uint64_t)next.result, next.check);
  else plan_end(URDB_NEVER, 0);
}

void preempt_begin_turn(void) {
  if (urdb_engine_in_copy()) return preempt_foresee();
  kept_waiting_ns = 0;
  uint64_t length = urdb_turns.chaos ? chaos_turn_length() : URDB_NEVER;
  plan_end(length == URDB_NEVER ? length : urdb_tracer_tick() + length, 0);
  if (urdb_turns.count % TURNS_BETWEEN_CHECKS == 0) urdb_check_slice();
}

bool preempt_is_overdue(void) { return kept_waiting_ns >= OVERDUE_NS; }

/* Whether anything waits for the end of this turn. */
static bool is_awaited(void) { return turns_are_wanted() || signals_waiting() || shared_is_due(); }

static bool is_to_end(uint64_t tick, uint64_t step, uint64_t visits) {
  if (urdb_engine_in_copy()) return tick == urdb_turns.end_tick && step == urdb_turns.end_step;
  if (tick < urdb_turns.end_tick) return urdb_turns.chaos && chaos_strikes(visits);
  plan_end(URDB_NEVER, 0);
  return is_awaited() || (urdb_turns.chaos && thread_count > 1);
}

bool urdb_engine_ends_turn(uint64_t step, uint64_t visits) {
  if (!urdb_debugged || urdb_inside || !urdb_on_timeline) return false;
  struct entry entry = {TURN_END, .check = (uint32_t)step, .result = (long)urdb_tracer_tick()};
  if (!is_to_end((uint64_t)entry.result, entry.check, visits)) return false;
  urdb_inside++;
  if (urdb_engine_in_copy()) log_take_entry(), preempt_foresee();
  else log_write_entry(entry);
  urdb_inside--;
  return true;
}

static void yield(void *stall_ns) { turns_yield(*(uint64_t *)stall_ns); }

static void wait_for_next_turn(ucontext_t *context) {
  if (urdb_engine_in_copy()) {
    while (!fibers_follow_log(NULL, context))
      urdb_tracer_event(URDB_ON_DIVERGENCE, context, -1,
                        "the replay went to another thread where the program did not");
    return;
  }
  uint64_t stall_ns = urdb_turns.chaos ? chaos_stall() : 0;
  uint64_t began = stall_ns ? read_clock(CLOCK_MONOTONIC) : 0;
  self->priority = chaos_priority(self);
  fibers_wait(NULL, context, yield, &stall_ns);
  if (stall_ns && !urdb_engine_in_copy()) chaos_note_stall(read_clock(CLOCK_MONOTONIC) - began);
}

/* Signals can reach the thread while it waits, as they could if it ran. They are logged here. */
void urdb_engine_pass_turn(ucontext_t *context) {
  ucontext_t unknown = {0}, *shown = context ? context : &unknown;
  uint64_t *programs_mask = (uint64_t *)&shown->uc_sigmask;
  urdb_inside = 1;
  uint64_t mask = signals_mask(context ? SIG_SETMASK : SIG_BLOCK, *programs_mask);
  if (!context) *programs_mask = mask;
  shared_take_news(NULL);
  wait_for_next_turn(context);
  do {
    urdb_inside = 1;
    signals_deliver_at(shown);
    if (context) signals_mask(SIG_SETMASK, mask);
    urdb_inside = 0;
  } while (signals_waiting());
}

static uint64_t digest_of(const ucontext_t *context) {
  return urdb_hash(0, context->uc_mcontext.gregs, REG_RIP * sizeof(greg_t));
}

/*
 * A signal between two ticks costs a seam, and a timer would soon fill the limit on checkpoints.
 * So after the first few, each waits for the end of a turn that is cut short for it.
 */
bool policy_defers_signal(int signal) {
  (void)signal;
  static int seams;
  if (seams < SIGNALS_WITH_SEAMS || !urdb_tracer_plan_turn) return seams++, false;
  if (self->timer < 0) preempt_start_timer();
  plan_end(0, 0);
  return true;
}

/* A spin wait has a pause instruction, or comes round with the same registers. */
static bool seems_to_spin(const ucontext_t *context) {
  static uint64_t last_digest;
  const greg_t *registers = context->uc_mcontext.gregs;
  uint64_t digest = digest_of(context), before = last_digest;
  uint16_t last_instruction = 0;
  careful_copy(&last_instruction, (char *)registers[REG_RIP] - 2, sizeof last_instruction);
  last_digest = digest;
  return digest == before || last_instruction == 0x90f3;
}

static void force_if_needed(ucontext_t *context) {
  static uint64_t patience_ns = FIRST_PATIENCE_NS;
  if (!preempt_is_overdue() || urdb_inside) return;
  if (!seems_to_spin(context) && !signals_any_waits_alone() && !shared_is_due()) {
    if (kept_waiting_ns < patience_ns) return;
    if (patience_ns < LONGEST_PATIENCE_NS) patience_ns *= 2;
  }
  urdb_tracer_event(URDB_ON_SIGNAL, context, -1, NULL);
  urdb_engine_pass_turn(context);
}

bool preempt_on_timer(const siginfo_t *info, ucontext_t *context) {
  if (info->si_code != SI_TIMER || info->si_value.sival_int != TURN_TIMER) return false;
  if (turns_are_over) urdb_sys(SYS_timer_delete, self->timer);
  else if (!urdb_debugged && !urdb_inside) turns_end();
  if (!urdb_debugged || urdb_halted || spawning || !fibers_has_turn()) return true;
  urdb_check_slice();
  shared_check_open_pages();
  if (!is_awaited()) return kept_waiting_ns = 0, true;
  kept_waiting_ns += TURN_NS * (1 + (uint64_t)info->si_overrun);
  urdb_turns.end_tick = 0;
  if (urdb_tracer_plan_turn) urdb_tracer_plan_turn();
  force_if_needed(context);
  return true;
}
