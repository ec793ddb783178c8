/*
 * A semaphore that processes share, as Python's multiprocessing has them, changes with no system
 * call. So each use of one goes through a call of our own, which is logged like any other.
 */
#include <dlfcn.h>
#include <limits.h>
#include <linux/futex.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

#include "threads/threads.h"

/* As glibc has it. The count's upper half is the number of waiters. */
struct semaphore {
  uint64_t count;
  int shared;
};
#define WAITER (1UL << 32)

enum use { TAKE, GIVE, READ, BEGIN_WAIT, END_WAIT };

long semaphores_call(const struct call *call) {
  uint64_t *count = (uint64_t *)call->arg[0], seen = __atomic_load_n(count, __ATOMIC_SEQ_CST);
  switch ((enum use)call->arg[1]) {
    case TAKE:
      while ((uint32_t)seen && !__sync_bool_compare_and_swap(count, seen, seen - 1)) seen = *count;
      return (uint32_t)seen ? 0 : -EAGAIN;
    case GIVE:
      if ((uint32_t)seen == INT_MAX) return -EOVERFLOW;
      if (__atomic_fetch_add(count, 1, __ATOMIC_SEQ_CST) >= WAITER)
        futex_wake((uint32_t *)count, 1, FUTEX_BITSET_MATCH_ANY, true);
      return 0;
    case READ:
      return (uint32_t)seen;
    case BEGIN_WAIT:
    case END_WAIT:
      __atomic_fetch_add(count, call->arg[1] == BEGIN_WAIT ? WAITER : -WAITER, __ATOMIC_SEQ_CST);
  }
  return 0;
}

static bool is_logged(const sem_t *semaphore) {
  return ((struct semaphore *)semaphore)->shared && urdb_debugged && urdb_on_timeline &&
         !urdb_inside;
}

static int use(sem_t *semaphore, enum use how) {
  return (int)syscall(SYS_semaphore, semaphore, how);
}

static int sleep_while_empty(sem_t *semaphore, clockid_t clock, const struct timespec *deadline) {
  int operation = FUTEX_WAIT_BITSET | (clock == CLOCK_REALTIME ? FUTEX_CLOCK_REALTIME : 0), before;
  pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, &before);
  long failed = syscall(SYS_futex, semaphore, operation, 0, deadline, 0, FUTEX_BITSET_MATCH_ANY);
  pthread_setcanceltype(before, NULL);
  return failed && errno != EAGAIN ? -1 : 0;
}

static int take(sem_t *semaphore, clockid_t clock, const struct timespec *deadline) {
  int error = errno, failed = 0;
  if (use(semaphore, TAKE)) {
    use(semaphore, BEGIN_WAIT);
    while (!failed && use(semaphore, TAKE)) failed = sleep_while_empty(semaphore, clock, deadline);
    use(semaphore, END_WAIT);
  }
  if (!failed) errno = error;
  return failed;
}

static int read_count(sem_t *semaphore, int *count) { return *count = use(semaphore, READ), 0; }

/* The real one is found early, since sem_post may be called in a signal handler. */
#define STAND_IN(name, parameters, arguments, logged)           \
  static __typeof__(name) *real_##name;                         \
  static __attribute__((constructor)) void find_##name(void) {  \
    if (!real_##name) real_##name = dlsym(RTLD_NEXT, #name);    \
  }                                                             \
  URDB_API int name parameters {                                \
    find_##name();                                              \
    return is_logged(semaphore) ? logged : real_##name arguments; \
  }

STAND_IN(sem_post, (sem_t * semaphore), (semaphore), use(semaphore, GIVE))
STAND_IN(sem_trywait, (sem_t * semaphore), (semaphore), use(semaphore, TAKE))
STAND_IN(sem_wait, (sem_t * semaphore), (semaphore), take(semaphore, CLOCK_MONOTONIC, NULL))
STAND_IN(sem_timedwait, (sem_t * semaphore, const struct timespec *deadline), (semaphore, deadline),
         take(semaphore, CLOCK_REALTIME, deadline))
STAND_IN(sem_clockwait, (sem_t * semaphore, clockid_t clock, const struct timespec *deadline),
         (semaphore, clock, deadline), take(semaphore, clock, deadline))
STAND_IN(sem_getvalue, (sem_t * semaphore, int *count), (semaphore, count),
         read_count(semaphore, count))
