/* A deadlock is a ring of threads that wait for each other's mutexes, or all threads waiting. */
#include <linux/futex.h>
#include <pthread.h>
#include <sys/time.h>
#include <sys/wait.h>

#include "threads.h"

/*
 * How long a deadlock must last before it is reported, since a signal's handler can still end a
 * wait. A child's signal gets longer to come.
 */
#define GRACE_NS (200 * NS_PER_MS)
#define GRACE_FOR_CHILDREN_NS (2 * NS_PER_SECOND)
/* What a plain mutex's word is while threads wait for it. */
#define CONTENDED 2

static long program_timers;

void deadlock_start_afresh(void) { program_timers = 0; }

void deadlock_note(const struct call *call, long result) {
  if (result == 0)
    program_timers += (call->number == SYS_timer_create) - (call->number == SYS_timer_delete);
}

struct thread *deadlock_awaited(const struct thread *thread) {
  const struct call *call = thread->call;
  struct __pthread_mutex_s mutex;
  if (!call || call->number != SYS_futex) return NULL;
  if (!careful_copy(&mutex, (void *)call->arg[0], offsetof(struct __pthread_mutex_s, __nusers)))
    return NULL;
  uint32_t word = (uint32_t)mutex.__lock;
  bool is_mutex = word == CONTENDED || word == (FUTEX_WAITERS | (uint32_t)mutex.__owner);
  if (is_mutex && mutex.__owner)
    EACH_THREAD (each)
      if (each->tid == mutex.__owner) return each;
  return NULL;
}

static bool is_in_ring(const struct thread *thread) {
  const struct thread *next = thread;
  for (size_t length = 1; next && next->waits_forever && length <= thread_count; length++)
    if ((next = deadlock_awaited(next)) == thread) return length > 1;
  return false;
}

bool deadlock_suspected(const struct thread *thread) {
  return futex_endless_waiters == thread_count || is_in_ring(thread);
}

uint64_t deadlock_grace(const struct thread *thread) {
  if (is_in_ring(thread)) return GRACE_NS;
  struct itimerval alarm;
  urdb_sys(SYS_getitimer, ITIMER_REAL, &alarm);
  if (program_timers || timerisset(&alarm.it_value)) return 0;
  siginfo_t child;
  /* A child that waits for good may well be waiting for its parent to end it. */
  if (!copy_parent_is_keeper || urdb_awaits_adoption) return 0;
  bool has_children = !urdb_sys(SYS_waitid, P_ALL, 0, &child, WEXITED | WNOHANG | WNOWAIT, NULL);
  return has_children ? GRACE_FOR_CHILDREN_NS : GRACE_NS;
}
