/* Calls that the debugger or the user's expressions make in a copy: they may look, not touch. */
#include <fcntl.h>
#include <linux/futex.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "intercept.h"

/* An expression that yields this often is spinning for another thread, as OpenBLAS does. */
#define MOST_YIELDS 100000

static int yields;

static long as_given(const struct call *call) {
  const long *arg = call->arg;
  return urdb_syscall(call->number, arg[0], arg[1], arg[2], arg[3], arg[4], arg[5]);
}

/* Even a read can take something from a pipe or a device. */
static long open_to_read(long folder, long path, long flags) {
  if (flags & (O_ACCMODE | O_CREAT | O_TRUNC)) return -EROFS;
  struct stat file;
  long failed = urdb_sys(SYS_newfstatat, folder, path, &file, 0);
  if (failed) return failed;
  if (!S_ISREG(file.st_mode) && !S_ISDIR(file.st_mode)) return -EPERM;
  long low = urdb_sys(SYS_openat, folder, path, flags);
  if (low < 0) return low;
  long high = urdb_sys(SYS_fcntl, low, F_DUPFD, FIRST_SCRATCH_DESCRIPTOR);
  urdb_sys(SYS_close, low);
  return high;
}

static __attribute__((noreturn)) void give_up_waiting(void) {
  urdb_give_up("It waits for another thread, or for a lock that one holds, and the other threads "
               "stand still. Nothing was changed.");
}

static long futex_alone(const struct call *call) {
  int operation = (int)call->arg[1] & FUTEX_CMD_MASK;
  if (operation != FUTEX_WAIT && operation != FUTEX_WAIT_BITSET) return 0;
  if (!call->arg[3] && *(uint32_t *)call->arg[0] == (uint32_t)call->arg[2]) give_up_waiting();
  return as_given(call);
}

static long confined_call(struct call *call) {
  long *arg = call->arg;
  switch (call->number) {
    case SYS_open:
      return open_to_read(AT_FDCWD, arg[0], arg[1]);
    case SYS_openat:
      return open_to_read(arg[0], arg[1], arg[2]);
    case SYS_write:
      return arg[0] == 1 || arg[0] == 2 ? arg[2] : -EPERM;
    case SYS_mmap: {
      long private = (arg[3] & ~MAP_TYPE) | MAP_PRIVATE;
      return urdb_syscall(SYS_mmap, arg[0], arg[1], arg[2], private, arg[4], arg[5]);
    }
    case SYS_futex:
      return futex_alone(call);
    case SYS_sched_yield:
      if (++yields == MOST_YIELDS) give_up_waiting();
      return 0;
    case SYS_fcntl:
      return arg[1] == F_GETFD || arg[1] == F_SETFD || arg[1] == F_GETFL ? as_given(call) : -EPERM;
    case SYS_ioctl:
      return -ENOTTY;
    case SYS_rt_sigaction:
      return signals_set_action(call);
    case SYS_rt_sigprocmask:
      if (arg[2]) *(uint64_t *)arg[2] = 0;
      return 0;
    case SYS_read: case SYS_pread64: case SYS_lseek: case SYS_close: case SYS_getdents64:
      return descriptors_ours(arg[0]) ? -EBADF : as_given(call);
    case SYS_brk:
      return recorded_root ? recorded_move_heap_end((uintptr_t)arg[0]) : as_given(call);
    case SYS_munmap: case SYS_mprotect: case SYS_mremap: case SYS_madvise:
    case SYS_stat: case SYS_lstat: case SYS_fstat: case SYS_newfstatat: case SYS_statx:
    case SYS_access: case SYS_faccessat: case SYS_faccessat2: case SYS_readlink:
    case SYS_readlinkat: case SYS_getcwd: case SYS_uname: case SYS_sysinfo: case SYS_getrandom:
    case SYS_clock_gettime: case SYS_clock_getres: case SYS_gettimeofday: case SYS_time:
    case SYS_nanosleep: case SYS_clock_nanosleep: case SYS_sched_getaffinity:
    case SYS_getuid: case SYS_geteuid: case SYS_getgid: case SYS_getegid: case SYS_getpid:
    case SYS_gettid: case SYS_exit: case SYS_exit_group:
      return as_given(call);
    default:
      return -EPERM;
  }
}

long scratch_call(struct call *call) {
  long result = recorded_root ? recorded_use_files(call, confined_call) : confined_call(call);
  outside_note(call, result);
  return result;
}
