/* A system call that may block is made without the turn, so that the other threads can go on. */
#include <fcntl.h>
#include <sys/stat.h>

#include "threads.h"

/* /dev/null, /dev/zero and /dev/urandom are of this kind. */
#define MEMORY_DEVICES 1

struct blocking {
  struct call call;
  long result;
};

static bool is_slow(const struct stat *file) {
  if (S_ISCHR(file->st_mode)) return file->st_rdev >> 8 != MEMORY_DEVICES;
  return !S_ISREG(file->st_mode) && !S_ISDIR(file->st_mode) && !S_ISBLK(file->st_mode);
}

static bool is_slow_descriptor(long descriptor) {
  struct stat file;
  return !urdb_sys(SYS_fstat, descriptor, &file) && is_slow(&file);
}

static bool is_slow_path(long folder, long path) {
  struct stat file;
  return !urdb_sys(SYS_newfstatat, folder, path, &file, 0) && is_slow(&file);
}

bool waits_may_block(const struct call *call) {
  const long *arg = call->arg;
  switch (call->number) {
    case SYS_read: case SYS_readv: case SYS_preadv2: case SYS_write: case SYS_writev:
    case SYS_pwritev2:
      return is_slow_descriptor(arg[0]);
    case SYS_open: case SYS_creat:
      return is_slow_path(AT_FDCWD, arg[0]);
    case SYS_openat: case SYS_openat2:
      return is_slow_path(arg[0], arg[1]);
    case SYS_fcntl:
      return (int)arg[1] == F_SETLKW || (int)arg[1] == F_OFD_SETLKW;
    case SYS_flock: case SYS_sendfile: case SYS_splice: case SYS_tee: case SYS_connect:
    case SYS_accept: case SYS_accept4: case SYS_sendto: case SYS_sendmsg: case SYS_sendmmsg:
    case SYS_recvfrom: case SYS_recvmsg: case SYS_poll: case SYS_ppoll: case SYS_select:
    case SYS_pselect6: case SYS_epoll_wait: case SYS_epoll_pwait: case SYS_epoll_pwait2:
    case SYS_nanosleep: case SYS_clock_nanosleep: case SYS_wait4: case SYS_waitid: case SYS_pause:
    case SYS_rt_sigsuspend: case SYS_rt_sigtimedwait: case SYS_futex: case SYS_msgsnd:
    case SYS_semop: case SYS_semtimedop: case SYS_mq_timedsend:
      return true;
    default:
      return calls_treatment(call) == UNKNOWN;
  }
}

bool waits_goes_on(long result) {
  /* With no thread running, a pause must be made in one that waits. */
  if (result != RETRY || (urdb_attention >= URDB_AT_NEXT_STOP && !turns_holder())) return false;
  interrupted = false;
  return !signals_waiting();
}

static void call_without_turn(void *argument) {
  struct blocking *blocking = argument;
  turns_lock();
  turns_hand_on();
  turns_unlock();
  do blocking->result = direct_call(&blocking->call);
  while (waits_goes_on(blocking->result));
  turns_ask();
}

long waits_call(struct call *call, bool is_barrier, bool *overtaken) {
  struct blocking blocking = {.call = *call};
  uint32_t capacity = calls_capacity(call);
  uint64_t turns = urdb_turns.count;
  bool lent = !is_barrier && room_lend(&blocking.call);
  if (!lent) blocking.call = *call;
  fibers_wait(call, NULL, call_without_turn, &blocking);
  if (urdb_engine_in_copy()) return RETRY;
  *overtaken = !lent && turns != urdb_turns.count && blocking.result != RETRY;
  return lent ? room_pay_back(&blocking.call, blocking.result, capacity) : blocking.result;
}
