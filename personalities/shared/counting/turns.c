/* Ends a thread's turn between two events, where a replay can end it too. */
#include "counting.h"

volatile uint64_t turn_tick = URDB_NEVER;
URDB_THREAD uint64_t last_own_tick;

static uint64_t first_tick, last_stopper = URDB_MAIN_THREAD;

__attribute__((weak)) void language_pass_turn(void) { urdb_engine_pass_turn(NULL); }
__attribute__((weak)) void language_turn_begins(void) {}

void urdb_tracer_plan_turn(void) {
  turn_tick = urdb_turns.chaos && urdb_turns.threads->next ? 0 : urdb_turns.end_tick;
}

void urdb_tracer_turn_begins(void) {
  first_tick = tick;
  filter_follow_turn();
  language_turn_begins();
}

uint64_t turns_thread_of_last_stop(void) {
  return last_stop && last_stop->last_tick > first_tick ? urdb_thread_id() : last_stopper;
}

void urdb_tracer_turn_ends(void) {
  last_stopper = turns_thread_of_last_stop();
  if (tick != first_tick) last_own_tick = tick;
}

void turns_offer(int number) {
  struct file *file = number ? stack.top->code->file : NULL;
  struct line *line = file && urdb_turns.chaos ? &file->lines[(unsigned)number % LINE_SLOTS] : NULL;
  if (urdb_engine_ends_turn(after, line ? line->visits++ : URDB_NEVER)) language_pass_turn();
}

uint64_t urdb_tracer_innermost_call(ucontext_t *context) {
  (void)context;
  for (const struct activation *call = stack.top; call > stack.bottom; call--)
    if (stack_has_stopped_in(call, false)) return call->id;
  return 0;
}
