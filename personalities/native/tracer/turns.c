/* What the tracer does as threads take turns: one clock serves all, and steps concern only one. */
#include "native.h"

/* Under chaos a site keeps its trap for this many visits, at each of which the turn may end. */
#define RARE_VISITS 64

bool steps_here = true;

static uint64_t handed_on, first_tick, known_threads;

static bool is_stepping_thread(void) {
  return !urdb_turns.threads || urdb_goal_is_for_this_thread() ||
         urdb_thread_has_ended(urdb_goal.thread);
}

void turns_resume(void) { steps_here = is_stepping_thread(); }

void urdb_tracer_turn_ends(void) { handed_on = clock_now(); }

/* The others run at full speed while one thread is stepped. */
void urdb_tracer_turn_begins(void) {
  clock_set(first_tick = handed_on);
  bool new_rivals = urdb_turns.chaos && known_threads != urdb_turns.last_id;
  known_threads = urdb_turns.last_id;
  if (steps_here != is_stepping_thread() || urdb_thread_has_ended(urdb_goal.thread) || new_rivals)
    trace_rearm();
}

bool turns_began_in_this_tick(void) { return first_tick == clock_now(); }

static uint64_t step_of(const struct site *site) { return site ? (uint64_t)(site - sites) + 1 : 0; }

bool turns_want_site(const struct site *site) {
  if (urdb_turns.chaos) return site->visits < RARE_VISITS && urdb_turns.threads->next;
  return urdb_turns.end_step == step_of(site) && urdb_turns.end_tick == clock_now();
}

void urdb_tracer_plan_turn(void) {
  if (urdb_halted) return;
  if (urdb_turns.end_step && urdb_turns.end_tick == clock_now()) arming_rearm_wanted();
  trace_set_alarm();
}

/*
 * A replay knows a site only as the first visit to it in its tick. An opener must be in one tick
 * with the stop that follows it.
 */
static bool may_end_at(const struct site *site) {
  if (urdb_engine_replays()) return true;
  return urdb_turns.chaos && site->quiet_from <= clock_now() && !(site->roles & OPENER);
}

void turns_offer(struct site *site, ucontext_t *context) {
  uint64_t visits = site && site->visits < RARE_VISITS ? site->visits++ : URDB_NEVER;
  if (!urdb_turns.threads || (site && !may_end_at(site))) return;
  if (!urdb_engine_ends_turn(step_of(site), visits)) return;
  /* Debuggers and pthread_cancel unwind from here, and know nothing of our patches. */
  greg_t *pc = &registers_of(context)[REG_RIP], patched = *pc;
  greg_t original = *pc = (greg_t)plan_original((uintptr_t)patched);
  urdb_engine_pass_turn(context);
  if (*pc == original) *pc = patched;
}

uint64_t urdb_tracer_innermost_call(ucontext_t *context) {
  return frames_call(&(struct place){.context = context});
}
