/*
 * Stands between the kernel and the program's signal handlers. A signal that comes during a system
 * call waits for the engine to take it; one that comes elsewhere is reported to the tracer.
 */
#include <linux/audit.h>

#include "intercept.h"

#define SA_RESTORER 0x04000000
/* SYS_USER_DISPATCH, which only newer headers have. */
#define DISPATCHED 2
/* The signal of pthread_cancel. */
#define CANCEL __SIGRTMIN
/* A function may use this much below the stack pointer. */
#define RED_ZONE 128
#define LONGEST_INSTRUCTION 15

struct action {
  void *handler;
  unsigned long flags;
  void (*restorer)(void);
  uint64_t mask;
};

/* What the program believes it has set. */
static struct action actions[NSIG];
static URDB_THREAD stack_t program_stack = {.ss_flags = SS_DISABLE};
URDB_THREAD uint64_t blocked_in_name;

static urdb_handler *nudge_handler;
static URDB_THREAD siginfo_t cancel;

static bool is_fault_signal(int signal) {
  return signal == SIGSEGV || signal == SIGBUS || signal == SIGFPE || signal == SIGILL ||
         signal == SIGTRAP;
}

static bool is_ours(int signal) {
  return is_fault_signal(signal) || signal == SIGSYS || signal == URDB_NUDGE;
}

static bool kills_by_default(int signal) {
  return signal != SIGCHLD && signal != SIGCONT && signal != SIGURG && signal != SIGWINCH &&
         signal != SIGTSTP && signal != SIGTTIN && signal != SIGTTOU;
}

uint64_t signals_without_ours(uint64_t mask) { return mask & ~urdb_own_signals(); }

uint64_t signals_mask(int how, uint64_t mask) {
  uint64_t before;
  urdb_sys(SYS_rt_sigprocmask, how, &mask, &before, sizeof mask);
  return before;
}

static void on_signal(int signal, siginfo_t *info, void *context);

static bool has_handler(int signal) {
  return actions[signal].handler != SIG_DFL && actions[signal].handler != SIG_IGN;
}

static void install(int signal) {
  if (urdb_signal_bit(signal) & urdb_engine.signals) return;
  struct action action = actions[signal];
  if (has_handler(signal) || is_ours(signal) ||
      (action.handler == SIG_DFL && kills_by_default(signal))) {
    action.handler = on_signal;
    action.flags &= SA_RESTART | SA_NOCLDSTOP | SA_NOCLDWAIT;
    action.flags |= SA_SIGINFO | SA_ONSTACK | SA_RESTORER | SA_NODEFER;
    if (signal == URDB_NUDGE) action.flags |= SA_RESTART;
    action.restorer = __restore_rt;
    action.mask = signals_without_ours(~0UL) | urdb_signal_bit(URDB_NUDGE);
  }
  urdb_sys(SYS_rt_sigaction, signal, &action, 0, sizeof action.mask);
}

/*
 * The first process of a PID namespace ignores the signal, so there this returns, and the fault
 * comes again.
 */
static void die_of(int signal) {
  struct action standard = {.handler = SIG_DFL};
  long pid = urdb_sys(SYS_getpid);
  if (urdb_engine_in_copy()) signal = SIGKILL; /* no core file */
  urdb_sys(SYS_rt_sigaction, signal, &standard, 0, sizeof standard.mask);
  signals_mask(SIG_UNBLOCK, urdb_signal_bit(signal));
  do urdb_sys(SYS_tgkill, pid, urdb_sys(SYS_gettid), signal);
  while (pid != 1);
}

/*
 * Whether the handler could have run without URDB, which lends it a stack. After a stack overflow
 * it could only on an alternate stack.
 */
static bool has_room_to_run(const struct action *action, const ucontext_t *context) {
  if (action->flags & SA_ONSTACK && !(program_stack.ss_flags & SS_DISABLE)) return true;
  return urdb_can_read(context->uc_mcontext.gregs[REG_RSP] - RED_ZONE - sizeof *context);
}

static bool is_fatal(int signal, const ucontext_t *context, bool fault) {
  const struct action *action = &actions[signal];
  if (action->handler == SIG_DFL) return kills_by_default(signal);
  return fault && (action->handler == SIG_IGN || blocked_in_name & urdb_signal_bit(signal) ||
                   !has_room_to_run(action, context));
}

/*
 * The handler is shown the address that the instruction has without a tracer's patches. If it skips
 * that instruction, it skips the patched one.
 */
static void call_handler(urdb_handler *handler, siginfo_t *info, ucontext_t *context) {
  greg_t *pc = &context->uc_mcontext.gregs[REG_RIP], patched = *pc;
  greg_t shown = *pc = urdb_tracer_unpatched ? (greg_t)urdb_tracer_unpatched(patched) : patched;
  handler(info->si_signo, info, context);
  if (*pc >= shown && *pc - shown <= LONGEST_INSTRUCTION) *pc += patched - shown;
}

enum origin { FAULT, LOGGED, UNLOGGED };

/* Does what the program asked for. `call` is the system call that it is at, if any. */
static void act(siginfo_t *info, ucontext_t *context, const struct call *call, enum origin origin) {
  bool fault = origin == FAULT || (info->si_signo == SIGSYS && info->si_code > 0);
  if (origin == FAULT && has_handler(info->si_signo) &&
      !has_room_to_run(&actions[info->si_signo], context))
    *info = (siginfo_t){.si_signo = SIGSEGV, .si_code = SI_KERNEL};
  int signal = info->si_signo;
  /*
   * SIGBUS comes from reading past the end of a mapped file. A copy maps no files, so it would not
   * get it.
   */
  bool unrepeatable = origin == UNLOGGED || (origin == FAULT && signal == SIGBUS);
  struct action action = actions[signal];
  if (is_fatal(signal, context, fault)) {
    if (spawn_is_apart) return die_of(signal);
    char number[8];
    append_decimal(number, number + sizeof number, (uint64_t)signal);
    bool heard = urdb_debugged && !urdb_awaits_adoption;
    if (heard && call) hook_event(URDB_ON_FATAL, call, number);
    else if (heard && !spawning)
      urdb_tracer_event(unrepeatable ? URDB_ON_FATAL_FROM_OUTSIDE : URDB_ON_FATAL, context,
                        -1, number);
    if (!spawning && !urdb_engine_in_copy()) policy_let_go();
    return die_of(signal);
  }
  if (!has_handler(signal)) return;
  if (urdb_debugged && unrepeatable && !spawning)
    urdb_tracer_event(URDB_ON_SIGNAL, context, -1, NULL);
  if (action.flags & SA_RESETHAND) {
    actions[signal].handler = SIG_DFL;
    install(signal);
  }
  uint64_t mask = *(uint64_t *)&context->uc_sigmask;
  if (call && context->uc_mcontext.gregs[REG_RAX] == -EINTR) direct_waiting_mask(call, &mask);
  mask |= action.mask;
  if (!(action.flags & SA_NODEFER)) mask |= urdb_signal_bit(signal);
  int inside = urdb_inside;
  uint64_t blocked_before = blocked_in_name;
  urdb_inside = spawning;
  blocked_in_name |= mask & urdb_own_signals();
  signals_mask(SIG_SETMASK, signals_without_ours(mask));
  uint64_t *mask_after = (uint64_t *)&context->uc_sigmask, unblocked = ~*mask_after;
  call_handler(action.handler, info, context);
  uint64_t blocked_by_handler = *mask_after & unblocked & urdb_own_signals();
  *mask_after &= ~blocked_by_handler;
  blocked_in_name = blocked_before | blocked_by_handler;
  urdb_inside = inside;
}

static void interrupt_call(greg_t *registers) {
  interrupted = true;
  char *at = (char *)registers[REG_RIP];
  if (at >= interruptible_start && at < interruptible_end)
    registers[REG_RIP] = (greg_t)interrupted_exit;
}

/* A replay ignores signals from outside, since the past cannot change. */
static bool is_unheard(void) {
  return urdb_engine_in_copy() || (urdb_engine_replays() && urdb_on_timeline && urdb_debugged);
}

/* A tracer may put a hlt over the first byte of a syscall instruction in the program's own code. */
static bool is_marked_call(const siginfo_t *info, const greg_t *registers) {
  return info->si_signo == SIGSEGV && info->si_code == SI_KERNEL &&
         after_prefix((const char *)registers[REG_RIP], "\xf4\x05");
}

static void on_signal(int signal, siginfo_t *info, void *context) {
  greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
  bool marked = is_marked_call(info, registers);
  bool dispatched = signal == SIGSYS && info->si_code == DISPATCHED;
  if (dispatched && info->si_arch != AUDIT_ARCH_X86_64) {
    registers[REG_RAX] = -ENOSYS; /* `int $0x80` has other numbers */
  } else if (marked || dispatched) {
    if (marked) registers[REG_RIP] += SYSCALL_SIZE;
    registers[REG_RCX] = registers[REG_RIP];
    registers[REG_RIP] = (greg_t)hook_entry;
  } else if (signal == URDB_NUDGE) {
    interrupt_call(registers);
    if (!policy_nudge(info, context) && urdb_debugged) nudge_handler(signal, info, context);
  } else if (is_fault_signal(signal) && info->si_code > 0) {
    if (policy_fault(info, context)) return;
    if (registers[REG_RIP] == (greg_t)careful_access) registers[REG_RIP] = (greg_t)careful_failure;
    else if (!urdb_tracer_trap(info->si_signo, info, context)) act(info, context, NULL, FAULT);
  } else if (!is_unheard()) {
    signalled = true;
    bool ours_to_log = urdb_on_timeline && urdb_debugged && !spawning;
    if (ours_to_log && (urdb_inside || policy_defers_signal(signal))) {
      interrupt_call(registers);
      signals_keep_waiting(info);
    } else {
      if (signal == CANCEL) cancel = *info, interrupt_call(registers);
      act(info, context, NULL, UNLOGGED);
    }
  }
}

bool signals_restart_call(void) {
  return !signals_waiting() || actions[signals_first_waiting()].flags & SA_RESTART;
}

/*
 * Runs a handler at a system call. With no `result` the call is still to be made, so the context
 * points at the syscall instruction, as the kernel's would.
 */
static void act_at_call(siginfo_t *info, struct call *call, long *result) {
  struct vectors vectors = {0};
  ucontext_t context;
  greg_t *registers = context.uc_mcontext.gregs;
  save_vectors(&vectors);
  hook_context(call, &context);
  context.uc_mcontext.fpregs = (void *)&vectors;
  registers[REG_RAX] = result ? *result : call->number;
  if (info->si_signo == SIGSYS && info->si_code > 0) info->si_call_addr = (void *)call->resume;
  if (!result) registers[REG_RIP] -= SYSCALL_SIZE;
  *(uint64_t *)&context.uc_sigmask = signals_mask(SIG_BLOCK, 0);
  act(info, &context, call, LOGGED);
  signals_mask(SIG_SETMASK, signals_without_ours(*(uint64_t *)&context.uc_sigmask));
  if (result) *result = registers[REG_RAX];
  load_vectors(&vectors);
}

void signals_deliver(struct call *call, long *result) {
  for (siginfo_t info; policy_take_signal(call, result ? AFTER_CALL : BEFORE_CALL, &info);)
    act_at_call(&info, call, result);
}

void signals_deliver_at(ucontext_t *context) {
  for (siginfo_t info; policy_take_signal(NULL, AFTER_CALL, &info);) {
    act(&info, context, NULL, LOGGED);
    signals_mask(SIG_SETMASK, signals_without_ours(*(uint64_t *)&context->uc_sigmask));
  }
}

/* From 2.41, glibc's handler cancels a waiting thread only if it finds that in glibc's own code. */
void signals_repeat_cancel(struct call *call) {
  if (!cancel.si_signo) return;
  siginfo_t info = cancel;
  cancel.si_signo = 0;
  act_at_call(&info, call, NULL);
}

long signals_set_action(const struct call *call) {
  int signal = (int)call->arg[0];
  struct action *wanted = (struct action *)call->arg[1], *old = (struct action *)call->arg[2];
  if (signal < 1 || signal >= NSIG || (wanted && (signal == SIGKILL || signal == SIGSTOP)))
    return -EINVAL;
  struct action before = actions[signal];
  if (wanted) {
    actions[signal] = *wanted;
    install(signal);
  }
  if (old) *old = before;
  return 0;
}

long signals_set_mask(const struct call *call) {
  long how = (int)call->arg[0];
  uint64_t *given = (uint64_t *)call->arg[1], *old = (uint64_t *)call->arg[2];
  uint64_t wanted = given ? *given : 0, allowed = signals_without_ours(wanted);
  long result = urdb_sys(SYS_rt_sigprocmask, how, given ? &allowed : NULL, old, call->arg[3]);
  /* A child that is being spawned shares our memory, but not our mask. */
  if (result < 0 || spawning) return result;
  if (old) *old |= blocked_in_name;
  if (given && how == SIG_SETMASK) blocked_in_name = 0;
  if (how == SIG_UNBLOCK) blocked_in_name &= ~wanted;
  else blocked_in_name |= wanted & ~allowed;
  return 0;
}

void signals_take_over_mask(void) {
  blocked_in_name = signals_mask(SIG_UNBLOCK, urdb_own_signals()) & urdb_own_signals();
}

/* Every handler runs on the runtime stack, so the program's own is only remembered. */
long signals_set_stack(const struct call *call) {
  stack_t before = program_stack;
  if (call->arg[0]) program_stack = *(stack_t *)call->arg[0];
  if (call->arg[1]) *(stack_t *)call->arg[1] = before;
  return 0;
}

void signals_step_aside(void) {
  for (int signal = 1; signal < NSIG; signal++)
    if (signal != URDB_NUDGE && !(urdb_signal_bit(signal) & urdb_engine.signals))
      urdb_sys(SYS_rt_sigaction, signal, &actions[signal], 0, sizeof(uint64_t));
  signals_mask(SIG_BLOCK, blocked_in_name | (urdb_was_nudged ? urdb_signal_bit(URDB_NUDGE) : 0));
}

void signals_ignore_nudges(void) {
  struct action ignore = {.handler = SIG_IGN};
  urdb_sys(SYS_rt_sigaction, URDB_NUDGE, &ignore, 0, sizeof ignore.mask);
}

void signals_install_all(void) {
  for (int signal = 1; signal < NSIG; signal++)
    if (signal != SIGKILL && signal != SIGSTOP) install(signal);
}

void signals_start(urdb_handler *on_nudge) {
  nudge_handler = on_nudge;
  signals_give_thread_a_stack();
  for (int signal = 1; signal < NSIG; signal++)
    urdb_sys(SYS_rt_sigaction, signal, 0, &actions[signal], sizeof(uint64_t));
  signals_install_all();
}
