/* Halts where any of a list of calls returns, also to a library, as a callback or a thread does. */
#include <sys/mman.h>

#include "native.h"

#define MOST_AWAITED 16384

static struct awaited {
  uint64_t call;
  struct site *site; /* that it returns to; with none, `address` is in a library */
  uint8_t *address, saved;
  bool is_planted, is_wanted, is_gone;
} all[MOST_AWAITED];
static size_t awaited_count;
/* Its trap is out for one instruction. */
static uint8_t *stepping_over;

#define FOR_EACH(each) for (struct awaited *each = all; each < all + awaited_count; each++)

static void take_out_traps(void) {
  FOR_EACH (each) {
    if (each->is_planted) *each->address = each->saved;
    each->is_planted = false;
  }
}

void ends_resume(void) {
  FOR_EACH (each) {
    if (!each->address || each->address == stepping_over || *each->address == TRAP) continue;
    each->saved = *each->address;
    *each->address = TRAP;
    each->is_planted = true;
  }
}

void ends_begin(void) {
  take_out_traps();
  FOR_EACH (each) {
    each->is_wanted = false;
    if (each->site) functions[each->site->function].awaits_call = false;
  }
}

void ends_add(uint64_t call) {
  FOR_EACH (each)
    if (each->call == call) return (void)(each->is_wanted = true);
  if (awaited_count < MOST_AWAITED) all[awaited_count++] = (struct awaited){call, .is_wanted = true};
}

/* Threads that run freely could meet a trap in a library, and would not know what to do. */
static void find_return(struct awaited *each) {
  uintptr_t address = plan_original(frames_return_address(each->call));
  each->site = plan_site_at(address);
  each->is_gone = false;
  bool can_plant = !each->site && !plan_function_at(address) && urdb_engine_in_copy() &&
                   !urdb_sys(SYS_mprotect, address & ~(URDB_PAGE - 1), URDB_PAGE,
                             PROT_READ | PROT_WRITE | PROT_EXEC);
  each->address = can_plant ? (uint8_t *)address : NULL;
}

/* Only a call that is on the stack has a return address to read. */
void ends_find_returns(struct place *place) {
  static uint64_t calls[MOST_CALLS];
  size_t kept = 0, most = 1;
  FOR_EACH (each)
    if (each->is_wanted) all[kept++] = *each;
  awaited_count = kept;
  if (!kept) return;
  FOR_EACH (each)
    if (!each->site && !each->address && each->call != frames_call(place)) most = MOST_CALLS;
  size_t depth = frames_calls(place->context, calls, most);
  FOR_EACH (each) {
    for (size_t i = 0; i < depth; i++)
      if (calls[i] == each->call) find_return(each);
    if (each->site) functions[each->site->function].awaits_call = true;
  }
}

/*
 * After an exception or a longjmp, the caller may go on to the very place that the call would have
 * returned to. But it comes by way of another call's return: that of setjmp, or of beginning a catch.
 */
uint64_t ends_call_at(struct place *place) {
  uint8_t *address = (uint8_t *)registers_of(place->context)[REG_RIP];
  if (place->site && !functions[place->site->function].awaits_call && !place->opens_call) return 0;
  FOR_EACH (each) {
    bool is_its_return = place->site ? each->site == place->site : each->address == address;
    if (!each->is_gone && frames_returned(each->call, place->context)) {
      if (is_its_return) return each->call;
      each->is_gone = true;
    }
    if (place->opens_call && frames_function_of(each->call) == place->site->function &&
        frames_call(place) == each->call)
      return each->call;
  }
  return 0;
}

bool ends_trap(const siginfo_t *info, ucontext_t *context) {
  greg_t *registers = registers_of(context);
  if (stepping_over && info->si_code == TRAP_TRACE) {
    stepping_over = NULL;
    registers[REG_EFL] &= ~SINGLE_STEP;
    ends_resume();
    return true;
  }
  bool is_ours = false;
  FOR_EACH (each) is_ours |= each->is_planted && registers[REG_RIP] == (greg_t)each->address + 1;
  if (!is_ours) return false;
  take_out_traps();
  stepping_over = (uint8_t *)--registers[REG_RIP];
  struct place place = {.context = context};
  place.ended = urdb_inside ? 0 : ends_call_at(&place);
  if (place.ended) halt_in_library(&place);
  registers[REG_EFL] |= SINGLE_STEP;
  return true;
}
