/*
 * A signal or a pause can come at any instruction. A replay must then make the same stops as the
 * program had made by then, which it does by running to that instruction under the same callers.
 */
#include <sys/mman.h>

#include "native.h"

static uint8_t *planted, saved;
static bool stepping;

static uint64_t when(bool passed) { return urdb_turns.count << 1 | passed; }

struct urdb_position anywhere_approach(ucontext_t *context) {
  uintptr_t pc = (uintptr_t)registers_of(context)[REG_RIP];
  const struct moved *moved = plan_moved(pc);
  if (count.exact) return trace_position();
  if (moved && moved->ticked && !turns_began_in_this_tick()) return urdb_moment(clock_now(), 0, 0);
  if (urdb_engine.holds_threads && !plan_function_at(plan_original(pc)))
    return (struct urdb_position){AT_CALL, clock_now(), .event = {frames_own_chain(context)}};
  struct site *passed = plan_site_of_detour(pc);
  if (passed) registers_of(context)[REG_RIP] = (greg_t)passed->detour;
  /* Past the instruction that was moved, the stack is no longer as it was at the site. */
  bool at_site = passed && pc == passed->detour;
  uint64_t chain = passed && !at_site ? 0 : frames_chain(context);
  registers_of(context)[REG_RIP] = (greg_t)pc;
  return (struct urdb_position){AT_ADDRESS, clock_now(),
                                .event = {passed ? passed->address : pc, chain, when(passed)}};
}

bool anywhere_is_in_limits_call(ucontext_t *context) {
  const struct urdb_position *limit = &urdb_goal.limit;
  return limit->kind == AT_CALL && limit->tick == clock_now() &&
         limit->event[0] == frames_own_chain(context);
}

bool anywhere_is_limit(uintptr_t address, bool passed, ucontext_t *context) {
  const struct urdb_position *limit = &urdb_goal.limit;
  return limit->kind == AT_ADDRESS && limit->tick == clock_now() && limit->event[0] == address &&
         limit->event[2] == when(passed) &&
         (!limit->event[1] || limit->event[1] == frames_chain(context));
}

void anywhere_watch(bool watch) {
  if (planted) *planted = saved;
  planted = NULL;
  uintptr_t address = urdb_goal.limit.event[0];
  if (!watch || urdb_goal.limit.kind != AT_ADDRESS || plan_site_at(address)) return;
  if (urdb_sys(SYS_mprotect, address & ~(URDB_PAGE - 1), URDB_PAGE,
               PROT_READ | PROT_WRITE | PROT_EXEC))
    return;
  planted = (uint8_t *)address;
  saved = *planted;
  *planted = TRAP;
}

bool anywhere_trap(const siginfo_t *info, ucontext_t *context) {
  greg_t *registers = registers_of(context);
  if (stepping && info->si_code == TRAP_TRACE) {
    stepping = false;
    registers[REG_EFL] &= ~SINGLE_STEP;
    if (planted) *planted = TRAP;
    return true;
  }
  if (!planted || registers[REG_RIP] != (greg_t)planted + 1) return false;
  *planted = saved;
  registers[REG_RIP]--;
  if (!urdb_inside && anywhere_is_limit((uintptr_t)planted, false, context))
    halt_at(URDB_LIMIT, &(struct place){.context = context}, urdb_goal.limit, 0);
  stepping = true;
  registers[REG_EFL] |= SINGLE_STEP;
  return true;
}
