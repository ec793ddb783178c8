/* New processes and threads. Only the real process starts any. */
#include <linux/sched.h>
#include <sys/prctl.h>

#include "follow.h"
#include "intercept.h"

/* A vfork child works in its parent's stack, and posix_spawn's leaves its errno there. */
#define STACK_BELOW 2048
#define STACK_ABOVE 1024

/* While set, a vfork child may be running with this thread's variables. */
URDB_THREAD bool spawning;

URDB_THREAD bool spawn_is_apart;
bool spawn_saw_threads;

static URDB_THREAD struct {
  long number, leak_helper;
  bool recorded, kept_to_programs_stack;
  char *stack_top;
} outside;

bool urdb_engine_saw_threads(void) { return spawn_saw_threads; }

bool spawn_is_clone(long number) {
  return number == SYS_clone || number == SYS_clone3 || number == SYS_fork || number == SYS_vfork;
}

static uint64_t flags_of(const struct call *call) {
  if (call->number == SYS_clone) return (uint64_t)call->arg[0];
  if (call->number == SYS_clone3 && call->arg[0]) return ((struct clone_args *)call->arg[0])->flags;
  return call->number == SYS_vfork ? CLONE_VM | CLONE_VFORK : 0;
}

static bool has_own_stack(const struct call *call) {
  if (call->number == SYS_clone3 && call->arg[0]) return ((struct clone_args *)call->arg[0])->stack;
  return call->number == SYS_clone && call->arg[1];
}

bool spawn_forks(const struct call *call) {
  return spawn_is_clone(call->number) && !(flags_of(call) & CLONE_VM);
}

bool spawn_makes_thread(const struct call *call) {
  return (flags_of(call) & (CLONE_VM | CLONE_VFORK)) == CLONE_VM;
}

static bool in_handler(const struct call *call) {
  return call->stack - (uintptr_t)urdb_stack_bottom < RUNTIME_STACK_SIZE;
}

static bool may_be_followed(const struct call *call) {
  uint64_t obstacles = CLONE_FILES | CLONE_NEWPID | CLONE_PTRACE | CLONE_SETTLS;
  return urdb_follows_children && urdb_tracer_start_afresh && urdb_debugged && urdb_on_timeline &&
         !urdb_halted && !(flags_of(call) & obstacles);
}

static void begin_child(const struct call *call) {
  signals_forget_waiting();
  if (policy_forked(may_be_followed(call))) return urdb_start_afresh();
  if (!urdb_follows_children) *follow_folder = '\0';
  /* With one table of descriptors for both, closing ours would close the parent's. */
  if (flags_of(call) & CLONE_FILES) urdb_debugged = false;
  urdb_engine_let_go();
  policy_watch(false);
  if (urdb_traces_children) ending_step_aside();
}

/*
 * LeakSanitizer's helper is about to read this thread's stack, from wherever its stack pointer is.
 * Starting it was a barrier, so no replay needs the calls that go unseen meanwhile.
 */
static void keep_to_programs_stack(void) {
  urdb_sys(SYS_prctl, PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_OFF);
  outside.kept_to_programs_stack = true;
  urdb_stack_top = NULL;
}

void spawn_watch_again(void) {
  if (!outside.kept_to_programs_stack) return;
  outside.kept_to_programs_stack = false;
  outside.leak_helper = 0;
  urdb_stack_top = urdb_stack_bottom + RUNTIME_STACK_SIZE;
  patch_catch_the_rest();
}

/*
 * LeakSanitizer's report forks a symbolizer. If that fork went unseen, the child would act as the
 * program.
 */
void spawn_notice_helpers_end(void) {
  if (!outside.leak_helper || urdb_sys(SYS_kill, outside.leak_helper, 0) != -ESRCH) return;
  signals_take_over_mask();
  spawn_watch_again();
}

long spawn(struct call *call) {
  if (!(flags_of(call) & CLONE_VM) && !has_own_stack(call)) {
    const long *arg = call->arg;
    long child = urdb_syscall(call->number, arg[0], arg[1], arg[2], arg[3], arg[4], 0);
    if (child == 0) begin_child(call);
    return child;
  }
  /* The child starts on a stack that is not the hook's, so the call is made from a stub. */
  outside.number = call->number;
  outside.recorded = urdb_on_timeline && urdb_debugged && urdb_inside && !urdb_halted;
  if (spawn_makes_thread(call)) {
    spawn_saw_threads = true;
    if (flags_of(call) & CLONE_UNTRACED) keep_to_programs_stack();
  } else {
    spawning = true;
    urdb_inside++;
    outside.stack_top = urdb_stack_top;
    if (in_handler(call)) urdb_stack_top = NULL; /* it is in use, so the child must keep off it */
  }
  return CLONE_OUTSIDE;
}

bool spawn_returned(struct call *call, long *result) {
  *result = call->number >> 32;
  call->number = outside.number;
  if (outside.kept_to_programs_stack && !spawning && *result > 0) outside.leak_helper = *result;
  if (spawning) {
    if (ending_child_is_traced && urdb_tracer_set_traps) urdb_tracer_set_traps(true);
    spawning = ending_child_is_traced = false;
    urdb_inside--;
    urdb_stack_top = outside.stack_top;
  }
  return outside.recorded;
}

void spawn_transfer(const struct call *call, transfer *move) {
  if ((flags_of(call) & CLONE_VFORK) && !in_handler(call))
    move((char *)call->stack - STACK_BELOW, STACK_BELOW + STACK_ABOVE);
}
