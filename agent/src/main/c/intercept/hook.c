/* Decides, for each system call, whether it is the engine's to handle or is just made. */
#include "intercept.h"

/* Not a system call: see urdb_engine_announce. */
#define ANNOUNCEMENT 0x7ffd

void hook_context(const struct call *call, ucontext_t *context) {
  static const int arguments[] = {REG_RDI, REG_RSI, REG_RDX, REG_R10, REG_R8, REG_R9};
  *context = (ucontext_t){0};
  greg_t *registers = context->uc_mcontext.gregs;
  for (size_t i = 0; i < URDB_COUNT(arguments); i++) registers[arguments[i]] = call->arg[i];
  registers[REG_RBX] = call->rbx;
  registers[REG_RBP] = call->rbp;
  registers[REG_R12] = call->r12;
  registers[REG_R13] = call->r13;
  registers[REG_R14] = call->r14;
  registers[REG_R15] = call->r15;
  registers[REG_RIP] = (greg_t)call->resume;
  registers[REG_RSP] = (greg_t)call->stack;
}

/* A halt may run code that uses the vector registers, which a system call must leave alone. */
void hook_event(enum urdb_event event, const struct call *call, const char *detail) {
  struct vectors vectors = {0};
  ucontext_t context;
  hook_context(call, &context);
  context.uc_mcontext.fpregs = (void *)&vectors;
  save_vectors(&vectors);
  urdb_tracer_event(event, &context, call->number, detail);
  load_vectors(&vectors);
}

static URDB_THREAD struct {
  enum urdb_event event;
  const char *detail;
} announced;

/*
 * Poses as a system call, because hook_entry saves the program's registers, and the halt needs
 * those to show a stack.
 */
void urdb_engine_announce(enum urdb_event event, const char *detail) {
  if (!urdb_debugged || urdb_inside) return;
  announced.event = event;
  announced.detail = detail;
  long number = ANNOUNCEMENT;
  __asm__ volatile("lea 1f(%%rip), %%rcx; jmp %P1; 1:"
                   : "+a"(number)
                   : "X"(hook_entry)
                   : "rcx", "r11", "memory", "cc");
}

static long unobserved_call(struct call *call) {
  if (urdb_engine_in_copy()) return scratch_call(call);
  if (urdb_debugged && !urdb_on_timeline) signals_give_thread_a_stack();
  long result;
  direct_start_call();
  do {
    interrupted = false;
    signals_repeat_cancel(call);
    result = policy_unobserved_call(call);
  } while (result == RETRY);
  return result;
}

/*
 * malloc makes these calls under its lock. A pause there would leave the helper unable to allocate.
 */
static bool may_hold_mallocs_lock(const struct call *call) {
  long number = call->number;
  return number == SYS_brk || number == SYS_mmap || number == SYS_munmap || number == SYS_mremap ||
         number == SYS_mprotect || number == SYS_madvise || spawn_is_clone(number);
}

/*
 * The process may halt and be copied at any event in this loop. The copy then goes round again, and
 * replays the call that the real process makes.
 */
static long program_call(struct call *call) {
  direct_start_call();
  for (;;) {
    interrupted = false;
    signals_deliver(call, NULL);
    if (!urdb_debugged) return unobserved_call(call);
    if (urdb_tracer_awaits(call->number)) hook_event(URDB_ON_AWAITED_CALL, call, NULL);
    bool pauses_first = urdb_pause_at_call && !may_hold_mallocs_lock(call);
    long result = pauses_first ? (interrupted = true, RETRY) : policy_call(call);
    if (result != RETRY) return result;
    bool pauses = interrupted && urdb_attention >= URDB_AT_NEXT_STOP && !signals_waiting();
    if (pauses) urdb_pause_at_call = false;
    if (pauses && urdb_debugged && urdb_engine_can_halt())
      hook_event(URDB_ON_PAUSED_CALL, call, NULL);
  }
}

static void leave(struct call *call, long result) {
  if (result == CLONE_OUTSIDE) call->resume = patch_clone_stub(call->resume);
  else call->number = result;
}

void hook_finish(struct call *call, long result) {
  if (result != CLONE_OUTSIDE) {
    do {
      urdb_inside = 1;
      signals_deliver(call, &result);
      urdb_inside = 0;
    } while (signals_waiting());
  }
  leave(call, result);
}

void hook(struct call *call) {
  if ((uint32_t)call->number == CLONE_RETURNED) {
    long result;
    if (!spawn_returned(call, &result)) return leave(call, result);
    policy_cloned(call, result);
    return hook_finish(call, result);
  }
  call->number = (int)call->number;
  spawn_notice_helpers_end();
  if (call->number == ANNOUNCEMENT) {
    urdb_inside++;
    hook_event(announced.event, call, announced.detail);
    urdb_inside--;
    return;
  }
  ending_consider(call);
  if (!urdb_on_timeline || !urdb_debugged || urdb_inside) return leave(call, unobserved_call(call));
  urdb_inside = 1;
  hook_finish(call, program_call(call));
}
