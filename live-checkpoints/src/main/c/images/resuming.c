/* Makes a loaded image a copy like any other. */
#include <asm/prctl.h>
#include <limits.h>
#include <sys/resource.h>

#include "../live.h"
#include "image.h"

/* All that a halted copy keeps in the kernel, but for its signal handlers. */
static struct {
  struct vectors vectors;
  uintptr_t thread_pointer, other_pointer, heap_end;
  uint64_t mask;
  stack_t signal_stack;
  struct rlimit stack_limit;
} kept;

/* From ImageLoader.java. Each is text that ends with a null byte. */
struct handover {
  char folder[PATH_MAX], log[PATH_MAX], root[PATH_MAX], cwd[PATH_MAX];
};

void resuming_prepare(void) {
  kept.mask = signals_mask(SIG_SETMASK, ~0UL);
  save_vectors(&kept.vectors);
  urdb_sys(SYS_arch_prctl, ARCH_GET_FS, &kept.thread_pointer);
  urdb_sys(SYS_arch_prctl, ARCH_GET_GS, &kept.other_pointer);
  urdb_sys(SYS_sigaltstack, NULL, &kept.signal_stack);
  urdb_sys(SYS_getrlimit, RLIMIT_STACK, &kept.stack_limit);
  kept.heap_end = (uintptr_t)urdb_sys(SYS_brk, 0);
}

static void restore_stacks(void) {
  struct rlimit limit;
  urdb_sys(SYS_getrlimit, RLIMIT_STACK, &limit);
  bool is_allowed = kept.stack_limit.rlim_cur < limit.rlim_max;
  limit.rlim_cur = is_allowed ? kept.stack_limit.rlim_cur : limit.rlim_max;
  urdb_sys(SYS_setrlimit, RLIMIT_STACK, &limit);
  kept.signal_stack.ss_flags &= SS_DISABLE;
  urdb_sys(SYS_sigaltstack, &kept.signal_stack, NULL);
}

/*
 * Not inlined, or the compiler might read a thread-local variable before the thread pointer is set.
 */
static __attribute__((noinline)) void take_over(void) {
  static struct handover given;
  receive_all(HANDOVER, &given, sizeof given);
  restore_stacks();
  signals_install_all();
  policy_watch(true);
  if (patch_catch_the_rest() < 0) urdb_die("cannot confine a copy of the program");
  descriptors_close_programs();
  if (!log_open(given.log)) urdb_die("cannot open the log of the recording");
  urdb_sys(SYS_chdir, given.root);
  urdb_sys(SYS_chdir, given.cwd);
  recorded_start(given.root, kept.heap_end);
  urdb_rejoin(given.folder);
}

void resuming_finish(void) {
  urdb_sys(SYS_arch_prctl, ARCH_SET_FS, kept.thread_pointer);
  urdb_sys(SYS_arch_prctl, ARCH_SET_GS, kept.other_pointer);
  signals_mask(SIG_SETMASK, ~0UL);
  take_over();
  load_vectors(&kept.vectors);
  signals_mask(SIG_SETMASK, kept.mask);
}
