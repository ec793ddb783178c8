/*
 * The program's calls are made for real, also in the past. Those that must happen only once are
 * barriers: the program gets a checkpoint on their far side, and no replay comes to them.
 */
#include <sys/stat.h>
#include <unistd.h>

#include "bridge.h"

#define DIGESTED_BYTES 256

bool bridge_has_other_processes;
uint64_t bridge_printed;

bool urdb_engine_others_may_run(void) {
  return bridge_has_other_processes || urdb_engine_saw_threads();
}

static bool happens_once(const struct call *call) {
  struct stat input;
  if (call->number == SYS_read || call->number == SYS_readv)
    return call->arg[0] == 0 && urdb_sys(SYS_fstat, 0, &input) == 0 && !S_ISREG(input.st_mode);
  if (call->number == SYS_getrandom) return !outside_is_mallocs_draw(call);
  return spawn_is_clone(call->number) && !spawn_makes_thread(call);
}

long policy_call(struct call *call) {
  if (urdb_engine_in_copy()) return scratch_call(call);
  bool barrier = happens_once(call) && urdb_engine_can_halt();
  if (barrier) hook_event(URDB_ON_BARRIER, call, NULL);
  while (barrier && urdb_engine_replays())
    hook_event(URDB_ON_DIVERGENCE, call,
               "the replay asked for input or a child, and the program did not");
  bridge_has_other_processes |= spawn_is_clone(call->number);
  long result = direct_call(call);
  if (barrier && result != CLONE_OUTSIDE) hook_event(URDB_ON_BARRIER, call, "over");
  if (call->number == SYS_write && (call->arg[0] == 1 || call->arg[0] == 2) && result > 0)
    bridge_printed = urdb_hash(bridge_printed, (void *)call->arg[1],
                               result < DIGESTED_BYTES ? (size_t)result : DIGESTED_BYTES);
  return result;
}

long policy_unobserved_call(struct call *call) { return direct_call(call); }

bool policy_nudge(const siginfo_t *info, ucontext_t *context) {
  (void)info, (void)context;
  return false;
}

bool policy_defers_signal(int signal) { return (void)signal, false; }

bool policy_take_signal(const struct call *call, enum signal_time when, siginfo_t *info) {
  (void)when;
  if (!signals_take_waiting(info)) return false;
  if (urdb_debugged) hook_event(URDB_ON_SIGNAL, call, NULL);
  return true;
}

void policy_cloned(const struct call *call, long result) { (void)call, (void)result; }

bool policy_spares_mapping(uintptr_t start) { return (void)start, false; }

bool policy_fault(siginfo_t *info, ucontext_t *context) {
  (void)info, (void)context;
  return false;
}

/*
 * Interception must be off while DMTCP takes a checkpoint. A child has no halt at which to turn it
 * off, so there it stays off.
 */
void policy_watch(bool watched) {
  if (!spawning) patch_bypassed = !watched;
}

bool policy_forked(bool may_be_followed) { return (void)may_be_followed, false; }

void policy_let_go(void) {}

void urdb_engine_end_command(void) {}

void policy_confined(void) {}
