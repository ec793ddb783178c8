/*
 * Stands between the kernel and the program's signal handlers. A signal that comes during a system
 * call waits for the engine to take it; one that comes elsewhere is reported to the tracer.
 */
#include <sys/mman.h>

#include "intercept.h"

#define SA_RESTORER 0x04000000
/* SYS_USER_DISPATCH, which only newer headers have. */
#define DISPATCHED 2
/* The signal of pthread_cancel. */
#define CANCEL __SIGRTMIN
/* A function may use this much below the stack pointer. */
#define RED_ZONE 128

struct action {
  void *handler;
  unsigned long flags;
  void (*restorer)(void);
  uint64_t mask;
};

URDB_THREAD char *urdb_stack_bottom, *urdb_stack_top;

/* What the program believes it has set. */
static struct action actions[NSIG];
static URDB_THREAD stack_t program_stack = {.ss_flags = SS_DISABLE};
/* Those of our own signals that it has blocked. We never let the kernel block them. */
static URDB_THREAD uint64_t blocked_in_name;

static urdb_handler *nudge_handler;
static URDB_THREAD siginfo_t cancel;
static siginfo_t waiting[64];
static volatile unsigned first_waiting, end_waiting;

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

static uint64_t set_mask(int how, uint64_t mask) {
  uint64_t before;
  urdb_sys(SYS_rt_sigprocmask, how, &mask, &before, sizeof mask);
  return before;
}

static void on_signal(int signal, siginfo_t *info, void *context);

static void install(int signal) {
  if (urdb_signal_bit(signal) & urdb_engine.signals) return;
  struct action action = actions[signal];
  bool handled = action.handler != SIG_DFL && action.handler != SIG_IGN;
  if (handled || is_ours(signal) || (action.handler == SIG_DFL && kills_by_default(signal))) {
    action.handler = on_signal;
    action.flags &= SA_RESTART | SA_NOCLDSTOP | SA_NOCLDWAIT;
    action.flags |= SA_SIGINFO | SA_ONSTACK | SA_RESTORER | SA_NODEFER;
    if (signal == URDB_NUDGE) action.flags |= SA_RESTART;
    action.restorer = __restore_rt;
    action.mask = signals_without_ours(~0UL) | urdb_signal_bit(URDB_NUDGE);
  }
  urdb_sys(SYS_rt_sigaction, signal, &action, 0, sizeof action.mask);
}

static __attribute__((noreturn)) void die_of(int signal) {
  struct action standard = {.handler = SIG_DFL};
  if (urdb_engine_in_copy()) signal = SIGKILL; /* no core file */
  urdb_sys(SYS_rt_sigaction, signal, &standard, 0, sizeof standard.mask);
  set_mask(SIG_UNBLOCK, urdb_signal_bit(signal));
  for (;;) urdb_sys(SYS_tgkill, urdb_sys(SYS_getpid), urdb_sys(SYS_gettid), signal);
}

/* The kernel reads the mask before it refuses the unknown operation. */
static bool is_readable(greg_t address) {
  return urdb_sys(SYS_rt_sigprocmask, -1, address, 0, sizeof(uint64_t)) != -EFAULT;
}

/* Without our stack, a handler needs room on the program's, or a stack of its own. */
static bool has_room_to_run(const struct action *action, const ucontext_t *context) {
  if (action->flags & SA_ONSTACK && !(program_stack.ss_flags & SS_DISABLE)) return true;
  return is_readable(context->uc_mcontext.gregs[REG_RSP] - RED_ZONE - (greg_t)sizeof *context);
}

static bool is_fatal(int signal, const ucontext_t *context, bool fault) {
  const struct action *action = &actions[signal];
  if (action->handler == SIG_DFL) return kills_by_default(signal);
  return fault && (action->handler == SIG_IGN || blocked_in_name & urdb_signal_bit(signal) ||
                   !has_room_to_run(action, context));
}

/* Does what the program asked for. `call` is the system call that it is at, if any. */
static void act(siginfo_t *info, ucontext_t *context, const struct call *call, bool fault) {
  int signal = info->si_signo;
  struct action action = actions[signal];
  if (is_fatal(signal, context, fault)) {
    char number[8];
    append_decimal(number, number + sizeof number, (uint64_t)signal);
    if (urdb_debugged && call) hook_event(URDB_ON_FATAL, call, number);
    else if (urdb_debugged && !spawning)
      urdb_tracer_event(fault ? URDB_ON_FATAL : URDB_ON_FATAL_FROM_OUTSIDE, context, -1, number);
    die_of(signal);
  }
  if (action.handler == SIG_DFL || action.handler == SIG_IGN) return;
  if (urdb_debugged && !call && !fault && !spawning)
    urdb_tracer_event(URDB_ON_SIGNAL, context, -1, NULL);
  if (action.flags & SA_RESETHAND) {
    actions[signal].handler = SIG_DFL;
    install(signal);
  }
  uint64_t mask = *(uint64_t *)&context->uc_sigmask | action.mask;
  if (!(action.flags & SA_NODEFER)) mask |= urdb_signal_bit(signal);
  int inside = urdb_inside;
  uint64_t blocked_before = blocked_in_name;
  urdb_inside = spawning;
  blocked_in_name |= mask & urdb_own_signals();
  set_mask(SIG_SETMASK, signals_without_ours(mask));
  ((urdb_handler *)action.handler)(signal, info, context);
  blocked_in_name = blocked_before;
  urdb_inside = inside;
}

static void interrupt_call(greg_t *registers) {
  interrupted = true;
  char *at = (char *)registers[REG_RIP];
  if (at >= interruptible_start && at < interruptible_end)
    registers[REG_RIP] = (greg_t)interrupted_exit;
}

/* The past has had its signals. */
static bool is_unheard(void) {
  return urdb_engine_in_copy() || (urdb_engine_replays() && urdb_main_thread && urdb_debugged);
}

/* A tracer may put a hlt over the first byte of a syscall instruction in the program's own code. */
static bool is_marked_call(const siginfo_t *info, const greg_t *registers) {
  return info->si_signo == SIGSEGV && info->si_code == SI_KERNEL &&
         after_prefix((const char *)registers[REG_RIP], "\xf4\x05");
}

static void on_signal(int signal, siginfo_t *info, void *context) {
  greg_t *registers = ((ucontext_t *)context)->uc_mcontext.gregs;
  bool marked = is_marked_call(info, registers);
  if (marked || (signal == SIGSYS && info->si_code == DISPATCHED)) {
    if (marked) registers[REG_RIP] += SYSCALL_SIZE;
    registers[REG_RCX] = registers[REG_RIP];
    registers[REG_RIP] = (greg_t)hook_entry;
  } else if (signal == URDB_NUDGE) {
    interrupt_call(registers);
    if (urdb_debugged) nudge_handler(signal, info, context);
  } else if (is_fault_signal(signal) && info->si_code > 0) {
    if (!policy_fault(info, context) && !urdb_tracer_trap(signal, info, context))
      act(info, context, NULL, true);
  } else if (!is_unheard()) {
    signalled = true;
    if (urdb_main_thread && urdb_debugged && urdb_inside && !spawning) {
      interrupt_call(registers);
      if (end_waiting - first_waiting < URDB_COUNT(waiting))
        waiting[end_waiting++ % URDB_COUNT(waiting)] = *info;
    } else {
      if (signal == CANCEL) cancel = *info, interrupt_call(registers);
      act(info, context, NULL, false);
    }
  }
}

bool signals_waiting(void) { return first_waiting != end_waiting && !urdb_engine_replays(); }

bool signals_take_waiting(siginfo_t *info) {
  if (!signals_waiting()) return false;
  *info = waiting[first_waiting % URDB_COUNT(waiting)];
  first_waiting++;
  return true;
}

/* As from the kernel, a call that is still to be made shows as about to be. */
static void act_at_call(siginfo_t *info, const struct call *call, enum signal_time when) {
  ucontext_t context;
  hook_context(call, &context);
  if (when == BEFORE_CALL) context.uc_mcontext.gregs[REG_RIP] -= SYSCALL_SIZE;
  *(uint64_t *)&context.uc_sigmask = set_mask(SIG_BLOCK, 0);
  act(info, &context, call, false);
  set_mask(SIG_SETMASK, signals_without_ours(*(uint64_t *)&context.uc_sigmask));
}

void signals_deliver(const struct call *call, enum signal_time when) {
  for (siginfo_t info; policy_take_signal(call, when, &info);) act_at_call(&info, call, when);
}

/* From 2.41, glibc's handler cancels a waiting thread only if it finds that in glibc's own code. */
void signals_repeat_cancel(const struct call *call) {
  if (!cancel.si_signo) return;
  siginfo_t info = cancel;
  cancel.si_signo = 0;
  act_at_call(&info, call, BEFORE_CALL);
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
  blocked_in_name = set_mask(SIG_UNBLOCK, urdb_own_signals()) & urdb_own_signals();
}

/* Every handler runs on the runtime stack, so the program's own is only remembered. */
long signals_set_stack(const struct call *call) {
  stack_t before = program_stack;
  if (call->arg[0]) program_stack = *(stack_t *)call->arg[0];
  if (call->arg[1]) *(stack_t *)call->arg[1] = before;
  return 0;
}

void signals_give_thread_a_stack(void) {
  if (urdb_stack_bottom) return;
  long memory = urdb_sys(SYS_mmap, 0, RUNTIME_STACK_SIZE, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK, -1, 0);
  if (memory < 0) return;
  urdb_sys(SYS_mprotect, memory, URDB_PAGE, PROT_NONE);
  stack_t stack = {.ss_sp = (void *)memory, .ss_size = RUNTIME_STACK_SIZE};
  urdb_sys(SYS_sigaltstack, &stack, 0);
  urdb_stack_bottom = stack.ss_sp;
  urdb_stack_top = urdb_stack_bottom + RUNTIME_STACK_SIZE;
}

void signals_exit_thread(long status) {
  set_mask(SIG_SETMASK, ~0UL);
  bool own_stack = urdb_stack_bottom && !spawning;
  unmap_and_exit(urdb_stack_bottom, own_stack ? RUNTIME_STACK_SIZE : 0, status);
}

void signals_start(urdb_handler *on_nudge) {
  nudge_handler = on_nudge;
  signals_give_thread_a_stack();
  for (int signal = 1; signal < NSIG; signal++) {
    if (signal == SIGKILL || signal == SIGSTOP) continue;
    urdb_sys(SYS_rt_sigaction, signal, 0, &actions[signal], sizeof(uint64_t));
    install(signal);
  }
}
