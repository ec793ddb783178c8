/* Makes a call for real, keeping our signals and descriptors out of the program's reach. */
#include <sys/mman.h>
#include <time.h>

#include "follow.h"
#include "intercept.h"

URDB_THREAD volatile bool interrupted, signalled;

/* What is left of a sleep that one of our nudges cut short. */
static URDB_THREAD struct timespec sleep_left;
static URDB_THREAD bool sleep_resumed;

void direct_start_call(void) { sleep_resumed = false; }

/* Inlined, since each return that follows a system call is a slow one. */
static inline __attribute__((always_inline)) long plain_call(long number, const long arg[6]) {
  long result;
  if (policy_answers(number, arg, &result)) return result;
  signalled = false;
  result = interruptible_syscall(&interrupted, number, arg);
  return result == -EINTR && interrupted && !signalled ? RETRY : result;
}

static long sleep_call(long number, long arg[6], int duration) {
  struct timespec left = {-1, 0}, *reported = (struct timespec *)arg[duration + 1];
  if (sleep_resumed) arg[duration] = (long)&sleep_left;
  arg[duration + 1] = (long)&left;
  long result = plain_call(number, arg);
  if (result == -EINTR && reported && left.tv_sec >= 0) *reported = left;
  if (result == RETRY && left.tv_sec >= 0) {
    sleep_left = left;
    sleep_resumed = true;
  }
  return result;
}

/* Which argument names signals to block or to wait for, or -1. */
static int mask_argument(long number) {
  if (number == SYS_rt_sigsuspend || number == SYS_rt_sigtimedwait) return 0;
  if (number == SYS_epoll_pwait || number == SYS_epoll_pwait2) return 4;
  return number == SYS_ppoll ? 3 : number == SYS_pselect6 ? 5 : -1;
}

/* pselect has no argument left for the mask's size, so it takes a pointer to both. */
struct sized_mask {
  const uint64_t *mask;
  size_t size;
};

static bool read_mask(const struct call *call, struct sized_mask *given, uint64_t *mask) {
  int index = mask_argument(call->number);
  if (index < 0 || !call->arg[index]) return false;
  given->mask = (const uint64_t *)call->arg[index];
  if (call->number == SYS_pselect6 && !careful_copy(given, given->mask, sizeof *given))
    return false;
  return given->mask && careful_copy(mask, given->mask, sizeof *mask);
}

bool direct_waiting_mask(const struct call *call, uint64_t *mask) {
  return call->number != SYS_rt_sigtimedwait && read_mask(call, &(struct sized_mask){0}, mask);
}

static long masked_call(const struct call *call, long arg[6]) {
  struct sized_mask given;
  uint64_t mask;
  if (read_mask(call, &given, &mask)) {
    mask = signals_without_ours(mask);
    given.mask = &mask;
    arg[mask_argument(call->number)] = call->number == SYS_pselect6 ? (long)&given : (long)&mask;
  }
  return plain_call(call->number, arg);
}

static long exec_plainly(long number, const long arg[6]) { return plain_call(number, arg); }

static long exec_call(long number, const long arg[6]) {
  policy_watch(false);
  /* The next program inherits the mask that this one believes it has. */
  uint64_t mask = signals_mask(SIG_BLOCK, spawning ? 0 : blocked_in_name);
  /* A nudge that is still on its way would kill the next program. */
  if (urdb_was_nudged && !urdb_debugged && !spawning) signals_ignore_nudges();
  /*
   * A program that the user's console input starts is not followed: it must not stop and wait for
   * the user.
   */
  bool followed = !urdb_halted && (!spawning || (urdb_follows_children && !ending_child_is_traced));
  long result = followed ? follow_exec(number, arg, exec_plainly) : plain_call(number, arg);
  signals_mask(SIG_SETMASK, mask);
  if (urdb_debugged && !spawning) policy_watch(true);
  return result;
}

long direct_call(struct call *call) {
  long number = call->number, arg[6];
  for (size_t i = 0; i < URDB_COUNT(arg); i++) arg[i] = call->arg[i];
  if (spawn_is_clone(number)) return spawn(call);
  if (seccomp_sets_filter(call)) return seccomp_set_filter(call);
  if (mask_argument(number) >= 0) return masked_call(call, arg);
  switch (number) {
    case SYS_rt_sigaction:
      if (!spawning) return signals_set_action(call);
      break;
    case SYS_brk:
      if (recorded_root) return recorded_move_heap_end((uintptr_t)arg[0]);
      break;
    case SYS_sigaltstack:
      return signals_set_stack(call);
    case SYS_rt_sigprocmask:
      return signals_set_mask(call);
    case SYS_nanosleep:
      return sleep_call(number, arg, 0);
    case SYS_clock_nanosleep:
      return sleep_call(number, arg, 2);
    case SYS_execve:
    case SYS_execveat:
      return exec_call(number, arg);
    case SYS_exit:
      signals_exit_thread(arg[0]);
    case SYS_close:
      if (descriptors_ours(arg[0])) return -EBADF;
      break;
    case SYS_dup2:
    case SYS_dup3:
      if (descriptors_ours(arg[1])) return -EBADF;
      break;
    case SYS_getdents64:
      return descriptors_list_folder(arg[0], (char *)arg[1], (size_t)arg[2]);
    case SYS_close_range:
      return descriptors_close_range((unsigned)arg[0], (unsigned)arg[1], arg[2]);
    case SYS_madvise:
      /*
       * A checkpoint is a fork, and must get all of memory. Libraries that ask for a wipe have a
       * fallback for old kernels.
       */
      if (arg[2] == MADV_WIPEONFORK) return -EINVAL;
      if (arg[2] == MADV_DONTFORK) return 0;
      break;
    case SYS_mmap: case SYS_mremap: case SYS_munmap: case SYS_shmat: {
      long result = plain_call(number, arg);
      mappings_note(call, result);
      return result;
    }
  }
  return plain_call(number, arg);
}
