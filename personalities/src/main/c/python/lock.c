/*
 * Stands in front of the condition variables that Python's global lock is made of. A copy holds one
 * thread, but its memory may say that others wait for the lock; handing it to them would hang.
 */
#include <dlfcn.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <time.h>

#include "python.h"

/* Asked for no version, glibc before 2.36 gives one for condition variables of another layout. */
#define CURRENT_VERSION "GLIBC_2.3.2"

bool lock_is_orphaned;
static URDB_THREAD volatile int lock_waits;

static int (*real_wait)(pthread_cond_t *, pthread_mutex_t *);
static int (*real_timed_wait)(pthread_cond_t *, pthread_mutex_t *, const struct timespec *);
static int (*real_signal)(pthread_cond_t *);

static __attribute__((constructor)) void find_real_functions(void) {
  real_wait = dlvsym(RTLD_NEXT, "pthread_cond_wait", CURRENT_VERSION);
  real_timed_wait = dlvsym(RTLD_NEXT, "pthread_cond_timedwait", CURRENT_VERSION);
  real_signal = dlvsym(RTLD_NEXT, "pthread_cond_signal", CURRENT_VERSION);
}

URDB_API int pthread_cond_wait(pthread_cond_t *condition, pthread_mutex_t *mutex) {
  if (lock_is_orphaned) return 0;
  if (!real_wait) find_real_functions();
  lock_waits++;
  int result = real_wait(condition, mutex);
  lock_waits--;
  return result;
}

URDB_API int pthread_cond_timedwait(pthread_cond_t *condition, pthread_mutex_t *mutex,
                                    const struct timespec *deadline) {
  if (!real_timed_wait) find_real_functions();
  lock_waits++;
  int result = real_timed_wait(condition, mutex, deadline);
  lock_waits--;
  return result;
}

URDB_API int pthread_cond_signal(pthread_cond_t *condition) {
  if (!real_signal) find_real_functions();
  return lock_is_orphaned ? 0 : real_signal(condition);
}

void language_wait_for_turn(void) {
  struct timespec nap = {0, 1000000};
  while (urdb_halted) {
    void *state = PyEval_SaveThread();
    urdb_sys(SYS_nanosleep, &nap, 0);
    PyEval_RestoreThread(state);
  }
}

int language_lock(void) { return PyGILState_Ensure(); }
void language_unlock(int lock) { PyGILState_Release(lock); }
bool language_awaits_lock(void) { return lock_waits; }
