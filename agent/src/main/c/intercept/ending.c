/* The calls at which a process's timeline ends. */
#include <linux/nsfs.h>
#include <linux/sched.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <unistd.h>

#include "follow.h"
#include "intercept.h"

URDB_THREAD bool ending_child_is_traced;

static bool execs(const struct call *call) {
  if (call->number == SYS_execve) return urdb_sys(SYS_access, call->arg[0], X_OK) == 0;
  return call->number == SYS_execveat &&
         !urdb_sys(SYS_faccessat2, call->arg[0], call->arg[1], X_OK, call->arg[4]);
}

static bool exits(const struct call *call) {
  bool is_last = urdb_turns.threads ? !urdb_turns.threads->next : urdb_main_thread;
  return call->number == SYS_exit_group || (call->number == SYS_exit && is_last);
}

/* A checkpoint is a fork, and would take the place of the namespace's first process. */
static bool changes_pid_namespace(const struct call *call) {
  if (call->number == SYS_unshare) return call->arg[0] & CLONE_NEWPID;
  if (call->number != SYS_setns) return false;
  return call->arg[1] & CLONE_NEWPID ||
         urdb_sys(SYS_ioctl, call->arg[0], NS_GET_NSTYPE) == CLONE_NEWPID;
}

static bool asks_to_be_traced(const struct call *call) {
  return call->number == SYS_ptrace && call->arg[0] == PTRACE_TRACEME && !urdb_engine_in_copy();
}

/* Returns NULL if the timeline goes on. Endings.java turns the other results into messages. */
static const char *reason_to_end(const struct call *call) {
  if (exits(call)) return "";
  if (execs(call)) return "exec";
  if (asks_to_be_traced(call)) return "traced";
  return changes_pid_namespace(call) ? "namespace" : NULL;
}

void urdb_engine_let_go(void) {
  descriptors_close_ours();
  urdb_debugged = false;
  policy_let_go();
}

void ending_step_aside(void) {
  if (urdb_tracer_set_traps) urdb_tracer_set_traps(false);
  urdb_stop_timer();
  *follow_folder = '\0';
  urdb_sys(SYS_prctl, PR_SET_SYSCALL_USER_DISPATCH, PR_SYS_DISPATCH_OFF);
  policy_watch(false);
  signals_step_aside();
  patch_bypassed = true;
}

void ending_consider(const struct call *call) {
  const char *reason = urdb_debugged && !urdb_inside ? reason_to_end(call) : NULL;
  if (reason) {
    urdb_inside++;
    if (!urdb_awaits_adoption) hook_event(URDB_ON_EXIT, call, reason);
    /* Under DMTCP other threads may still be on their way to a halt. */
    if (urdb_engine.holds_threads) urdb_debugged = false;
    else urdb_engine_let_go();
    urdb_inside--;
  }
  if (!asks_to_be_traced(call)) return;
  if (spawning && urdb_tracer_set_traps) urdb_tracer_set_traps(false);
  if (spawning) ending_child_is_traced = true;
  else if (!urdb_debugged) ending_step_aside();
}
