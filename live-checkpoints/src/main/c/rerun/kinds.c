/* Sorts system calls by what a copy is to do about them. */
#include <fcntl.h>
#include <linux/futex.h>
#include <sys/ioctl.h>
#include <time.h>

#include "rerun.h"

#define CONTENDED_LOCK 2

/* By descriptor: whether it was opened by name, and only to be read. */
static bool is_only_read[FIRST_SCRATCH_DESCRIPTOR];

bool kinds_is_self_timed;

const char *kinds_path(const struct call *call) {
  const char *path = NULL;
  switch (call->number) {
    case SYS_open: case SYS_stat: case SYS_lstat: case SYS_access: case SYS_readlink:
    case SYS_statfs:
      path = (const char *)call->arg[0];
      break;
    case SYS_openat: case SYS_newfstatat: case SYS_statx: case SYS_faccessat: case SYS_faccessat2:
    case SYS_readlinkat:
      path = (const char *)call->arg[1];
  }
  char first;
  return path && careful_copy(&first, path, 1) && first ? path : NULL;
}

static bool opens(const struct call *call) {
  return call->number == SYS_open || call->number == SYS_openat;
}

static bool opens_to_change(const struct call *call) {
  long flags = call->arg[call->number == SYS_open ? 1 : 2];
  return opens(call) && flags & (O_ACCMODE | O_CREAT | O_TRUNC);
}

static bool is_reader(long descriptor) {
  return (unsigned)descriptor < URDB_COUNT(is_only_read) && is_only_read[(unsigned)descriptor];
}

void kinds_note(const struct call *call, long result) {
  if (opens(call) && (size_t)result < URDB_COUNT(is_only_read))
    is_only_read[result] = !opens_to_change(call);
  if (call->number == SYS_close && is_reader(call->arg[0])) is_only_read[(int)call->arg[0]] = false;
}

bool kinds_reads_clock(long number) {
  return number == SYS_clock_gettime || number == SYS_gettimeofday || number == SYS_time;
}

static bool only_wakes(const struct call *call) {
  int operation = (int)call->arg[1] & FUTEX_CMD_MASK;
  return operation != FUTEX_WAIT && operation != FUTEX_WAIT_BITSET;
}

/* pthread_join waits for the kernel to clear a word that has the thread's id. */
bool kinds_joins_thread(const struct call *call) {
  return call->number == SYS_futex && !only_wakes(call) && !(call->arg[1] & FUTEX_PRIVATE_FLAG) &&
         (uint32_t)call->arg[2] > CONTENDED_LOCK && (uint32_t)call->arg[2] <= FUTEX_TID_MASK;
}

/* A garbage collector times itself, and it runs at other points when the debugger steps. */
static bool is_processor_clock(int clock) {
  return clock < 0 || clock == CLOCK_PROCESS_CPUTIME_ID || clock == CLOCK_THREAD_CPUTIME_ID;
}

enum call_kind kinds_of(const struct call *call) {
  int descriptor = (int)call->arg[0];
  if (kinds_path(call)) return opens_to_change(call) ? ORDERED : opens(call) ? READING : LOOKUP;
  switch (call->number) {
    case SYS_write: case SYS_writev:
      return descriptor == 1 || descriptor == 2 ? OUTPUT : ORDERED;
    case SYS_mmap:
      return mappings_maps_file(call) ? ORDERED : OWN;
    case SYS_futex:
      return only_wakes(call) || kinds_joins_thread(call) ? OWN : LOOKUP;
    case SYS_getrandom:
      return outside_is_mallocs_draw(call) ? LOOKUP : ORDERED;
    case SYS_clock_gettime:
      return is_processor_clock(descriptor) ? OWN : LOOKUP;
    case SYS_gettimeofday:
      return kinds_is_self_timed ? OWN : LOOKUP;
    case SYS_sched_yield: case SYS_getrusage:
      return OWN;
    case SYS_read: case SYS_pread64: case SYS_getdents64: case SYS_close: case SYS_lseek:
    case SYS_fadvise64:
      return is_reader(descriptor) ? READING : ORDERED;
    case SYS_fcntl:
      if (call->arg[1] == F_GETFD || call->arg[1] == F_GETFL) return LOOKUP;
      return is_reader(descriptor) ? LOOKUP : ORDERED;
    case SYS_ioctl:
      if (call->arg[1] == TCGETS || call->arg[1] == TIOCGWINSZ) return LOOKUP;
      return is_reader(descriptor) ? LOOKUP : ORDERED;
    case SYS_time: case SYS_fstat: case SYS_newfstatat: case SYS_statx:
    case SYS_getcwd: case SYS_getuid: case SYS_geteuid:
    case SYS_getgid: case SYS_getegid: case SYS_sysinfo:
      return LOOKUP;
  }
  return calls_treatment(call) == REPEATED ? OWN : ORDERED;
}

uint64_t kinds_key(const struct call *call) {
  const long *arg = call->arg;
  uint64_t key = (uint64_t)call->number;
  const char *path = kinds_path(call);
  if (path) return urdb_hash(key, path, text_length(path));
  char start[CHECKED_BYTES];
  size_t checked = (size_t)arg[2] < sizeof start ? (size_t)arg[2] : sizeof start;
  switch (call->number) {
    case SYS_write: case SYS_pwrite64: case SYS_sendto:
      if (careful_copy(start, (void *)arg[1], checked)) key = urdb_hash(key, start, checked);
      __attribute__((fallthrough));
    case SYS_read: case SYS_pread64: case SYS_recvfrom: case SYS_getdents64:
      return urdb_mix(urdb_mix(key, (uint32_t)arg[0]), (uint64_t)arg[2]);
    case SYS_ioctl: case SYS_fcntl: case SYS_lseek:
      return urdb_mix(urdb_mix(key, (uint32_t)arg[0]), (uint32_t)arg[1]);
    case SYS_futex: /* A sleep has a timeout, and a wait for a lock has none. */
      return urdb_mix(key, arg[3] != 0);
    case SYS_getrandom:
      return urdb_mix(key, (uint64_t)arg[1]);
    case SYS_clock_gettime: case SYS_close: case SYS_fstat: case SYS_newfstatat: case SYS_statx:
      return urdb_mix(key, (uint32_t)arg[0]);
    default:
      return key;
  }
}
