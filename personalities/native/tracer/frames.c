/* Walks the stack. A call is known by its function and its frame's address. */
#include <unwind.h>

#include "native.h"

#define ADDRESS_BITS 44
#define CHAIN_LENGTH 64

struct walk {
  const greg_t *registers;
  uintptr_t pc, sp;
  bool reached; /* whether our own frames are behind us */
  struct function *inner;
  uint64_t *calls, chain, own_chain;
  size_t count, most, frames_left, own_left;
};

static uint64_t address_bits(uint64_t word) { return word & ((1UL << ADDRESS_BITS) - 1); }

uint32_t frames_function_of(uint64_t call) { return (uint32_t)(call >> ADDRESS_BITS); }

uintptr_t frames_return_address(uint64_t call) {
  return ((const uintptr_t *)(address_bits(call) << 3))[-1];
}

bool frames_returned(uint64_t call, const ucontext_t *context) {
  return address_bits(call) == address_bits((uint64_t)context->uc_mcontext.gregs[REG_RSP] >> 3);
}

/* What libgcc calls a frame's CFA is its stack pointer, which is the address of the frame inside.
 */
static _Unwind_Reason_Code visit(struct _Unwind_Context *frame, void *state) {
  struct walk *walk = state;
  int exact;
  uintptr_t pc = _Unwind_GetIPInfo(frame, &exact), sp = _Unwind_GetCFA(frame);
  walk->reached |= pc == walk->pc && sp == walk->sp;
  if (!walk->reached) return _URC_NO_REASON;
  if (walk->inner && walk->calls)
    walk->calls[walk->count++] =
        (uint64_t)(walk->inner - functions) << ADDRESS_BITS | address_bits(sp >> 3);
  walk->inner = plan_function_at(exact ? pc : pc - 1);
  walk->chain = urdb_mix(walk->chain, pc);
  if (walk->inner && walk->own_left) {
    walk->own_chain = urdb_mix(urdb_mix(walk->own_chain, pc), sp);
    walk->own_left--;
  }
  return walk->count == walk->most || !--walk->frames_left ? _URC_END_OF_STACK : _URC_NO_REASON;
}

void unwind_from(const greg_t *registers, void (*work)(void *), void *argument);

static void unwind(void *walk) { _Unwind_Backtrace(visit, walk); }

static void unwind_context(void *walk) {
  unwind_from(((struct walk *)walk)->registers, unwind, walk);
}

/* The unwinder knows nothing of our patches. */
static void walk_from(ucontext_t *context, struct walk *walk) {
  greg_t *registers = registers_of(context), pc = registers[REG_RIP];
  registers[REG_RIP] = (greg_t)(walk->pc = plan_original((uintptr_t)pc));
  walk->registers = registers;
  walk->chain = walk->sp = (uintptr_t)registers[REG_RSP];
  urdb_inside++;
  access_guarded(unwind_context, walk);
  urdb_inside--;
  registers[REG_RIP] = pc;
}

size_t frames_calls(ucontext_t *context, uint64_t *calls, size_t most) {
  struct walk walk = {.calls = calls, .most = most, .frames_left = 16 * MOST_CALLS};
  walk_from(context, &walk);
  return walk.count;
}

uint64_t frames_call(struct place *place) {
  if (!place->call) frames_calls(place->context, &place->call, 1);
  return place->call;
}

/* Tells apart the visits to one instruction within a tick. */
uint64_t frames_chain(ucontext_t *context) {
  struct walk walk = {.most = 1, .frames_left = CHAIN_LENGTH};
  walk_from(context, &walk);
  return walk.chain;
}

/* Leaves out the libraries' frames, which depend on how threads race. */
uint64_t frames_own_chain(ucontext_t *context) {
  struct walk walk = {.most = 1, .own_left = CHAIN_LENGTH, .frames_left = 16 * CHAIN_LENGTH};
  walk_from(context, &walk);
  return walk.own_chain;
}
