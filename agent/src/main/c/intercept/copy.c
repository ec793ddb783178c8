/* Makes copies that are cut off from the world. */
#include <linux/sched.h>
#include <sys/prctl.h>
#include <sys/wait.h>

#include "intercept.h"

static bool in_copy;
bool copy_parent_is_keeper = true;

bool urdb_engine_in_copy(void) { return in_copy; }

static void cut_off_from_world(void) {
  in_copy = true;
  urdb_sys(SYS_setpgid, 0, 0); /* away from the terminal's signals */
  policy_confined();
  private_take_all();
  descriptors_close_programs();
}

/*
 * A copy of a child must not be the child of a process of the program's, whose `wait` would see it.
 * So it is made by a go-between that ends at once, and the keeper adopts the orphan.
 */
static long fork_orphan(void) {
  volatile long child = -EAGAIN;
  long go_between = fork_by_go_between(&child);
  if (go_between < 0) return go_between;
  if (go_between > 0) {
    while (urdb_sys(SYS_wait4, go_between, NULL, __WCLONE, NULL) == -EINTR) continue;
    return child;
  }
  /*
   * In the copy, `child` is the go-between's pid. Wait for it to end, or its end would set off the
   * parent-death signal that the copy asks for next.
   */
  while (urdb_sys(SYS_getppid) == child) urdb_sys(SYS_sched_yield);
  return 0;
}

/* A raw clone runs no fork handlers, so the copy's memory is exactly the original's. */
long urdb_engine_fork(void) {
  bool is_keepers_child = in_copy || copy_parent_is_keeper;
  long child =
      is_keepers_child ? urdb_sys(SYS_clone, CLONE_PARENT | SIGCHLD, 0, 0, 0, 0) : fork_orphan();
  if (child != 0) return child;
  urdb_sys(SYS_prctl, PR_SET_PDEATHSIG, SIGKILL);
  if (patch_catch_the_rest() < 0) urdb_die("cannot confine a copy of the program");
  if (!in_copy) cut_off_from_world();
  return 0;
}
