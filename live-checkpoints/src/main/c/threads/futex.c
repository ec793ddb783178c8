/*
 * Futexes among the program's own threads, in place of the kernel's. So a thread is ready as soon
 * as another wakes it, a lock's word changes only under the turn, and we know who waits for what.
 */
#include <limits.h>
#include <linux/futex.h>

#include "threads.h"

#define BUCKETS 256
/* Not a result: the thread has waited in a deadlock for long enough. */
#define DEADLOCKED (-4002)
/* Only newer headers have it. */
#define LOCK_PI2 13

struct wait {
  uint32_t *word, bits;
  uint64_t deadline; /* or URDB_NEVER */
  clockid_t clock;
  long result;
};

size_t futex_endless_waiters;
bool futex_child_shares_memory;

static struct thread *buckets[BUCKETS];

void futex_start_afresh(void) {
  futex_endless_waiters = futex_child_shares_memory = 0;
  for (size_t i = 0; i < BUCKETS; i++) buckets[i] = NULL;
}

static struct thread **bucket_of(const uint32_t *word) {
  return &buckets[urdb_mix(0, (uintptr_t)word) % BUCKETS];
}

static int operation_of(const struct call *call) { return (int)call->arg[1] & FUTEX_CMD_MASK; }

static bool is_private(const struct call *call) { return call->arg[1] & FUTEX_PRIVATE_FLAG; }

bool futex_only_wakes(const struct call *call) {
  return operation_of(call) == FUTEX_WAKE || operation_of(call) == FUTEX_WAKE_BITSET;
}

bool futex_needs_kernel(const struct call *call) {
  return !is_private(call) && !futex_only_wakes(call) &&
         (futex_child_shares_memory || mappings_may_be_shared(call->arg[0]));
}

static void queue_on(uint32_t *word, struct thread *thread) {
  struct thread **link = bucket_of(word);
  while (*link) link = &(*link)->next_queued;
  *link = thread;
  thread->next_queued = NULL;
  thread->futex = word;
}

static void unqueue(struct thread *thread) {
  struct thread **link = bucket_of(thread->futex);
  while (*link != thread) link = &(*link)->next_queued;
  *link = thread->next_queued;
}

static void join_waiters(const struct wait *wait) {
  queue_on(wait->word, self);
  self->futex_bits = wait->bits;
  self->waits_forever = wait->deadline == URDB_NEVER;
  futex_endless_waiters += self->waits_forever;
}

static void leave_waiters(struct thread *thread, long result) {
  unqueue(thread);
  futex_endless_waiters -= thread->waits_forever;
  thread->futex = NULL;
  thread->waits_forever = false;
  thread->futex_result = result;
  turns_make_ready(thread);
}

void futex_make_retry(struct thread *thread) { leave_waiters(thread, RETRY); }

long futex_wake(uint32_t *word, long most, uint32_t bits, bool shared) {
  long woken = 0;
  turns_lock();
  for (struct thread *each = *bucket_of(word), *next; each && (woken < most || !woken);
       each = next) {
    next = each->next_queued;
    if (each->futex == word && (each->futex_bits & bits)) leave_waiters(each, 0), woken++;
  }
  turns_unlock();
  if (!shared || (woken && woken >= most)) return woken;
  long elsewhere = urdb_sys(SYS_futex, word, FUTEX_WAKE_BITSET, most - woken, 0, 0, bits);
  return elsewhere < 0 && woken ? woken : woken + elsewhere;
}

static long sleep_until(uint64_t deadline, clockid_t clock) {
  struct timespec time = as_timespec(deadline);
  long operation = FUTEX_WAIT_BITSET_PRIVATE | (clock == CLOCK_REALTIME ? FUTEX_CLOCK_REALTIME : 0);
  const long arg[6] = {(long)&self->has_turn,
                       operation,
                       false,
                       deadline == URDB_NEVER ? 0 : (long)&time,
                       0,
                       FUTEX_BITSET_MATCH_ANY};
  while (!self->has_turn) {
    long result = interruptible_syscall(&interrupted, SYS_futex, arg);
    if (result == -ETIMEDOUT) return result;
    if (interrupted && !waits_goes_on(RETRY)) break;
  }
  return RETRY;
}

static long sleep_in_suspected_deadlock(void) {
  for (uint64_t grace; (grace = deadlock_grace(self));) {
    uint64_t turns = urdb_turns.count;
    long result = sleep_until(read_clock(CLOCK_MONOTONIC) + grace, CLOCK_MONOTONIC);
    if (result != -ETIMEDOUT) return result;
    turns_lock();
    bool holds = deadlock_suspected(self), quiet = turns == urdb_turns.count;
    turns_unlock();
    if (!holds) break;
    if (quiet || deadlock_awaited(self)) return DEADLOCKED;
  }
  return sleep_until(URDB_NEVER, CLOCK_MONOTONIC);
}

static void wait_without_turn(void *argument) {
  struct wait *wait = argument;
  turns_lock();
  join_waiters(wait);
  bool suspected = !self->deadlock_told && deadlock_suspected(self);
  turns_hand_on();
  turns_unlock();
  long result =
      suspected ? sleep_in_suspected_deadlock() : sleep_until(wait->deadline, wait->clock);
  /* As in the kernel, a handler ends a wait that has a time limit, whatever its flags. */
  bool ends = wait->deadline == URDB_NEVER ? !signals_restart_call() : signals_waiting();
  turns_lock();
  if (self->futex) leave_waiters(self, result == RETRY && ends ? -EINTR : result);
  turns_unlock();
  turns_await();
  wait->result = self->futex_result;
}

static long wait_on(const struct call *call, struct wait wait) {
  fibers_wait(call, NULL, wait_without_turn, &wait);
  if (urdb_engine_in_copy() || turns_are_over) return RETRY;
  if (wait.result != RETRY) self->deadlock_told = wait.result == DEADLOCKED;
  if (wait.result != DEADLOCKED) return wait.result;
  self->call = call;
  bool all_wait = futex_endless_waiters + 1 == thread_count;
  hook_event(URDB_ON_TROUBLE, call, all_wait ? "all wait" : "ring");
  self->call = NULL;
  return RETRY;
}

static long take_deadline(const struct call *call, struct wait *wait) {
  struct timespec time;
  bool by_wall = (call->arg[1] & FUTEX_CLOCK_REALTIME) || operation_of(call) == FUTEX_LOCK_PI;
  wait->clock = by_wall ? CLOCK_REALTIME : CLOCK_MONOTONIC;
  wait->deadline = URDB_NEVER;
  if (!call->arg[3]) return 0;
  if (!careful_copy(&time, (void *)call->arg[3], sizeof time)) return -EFAULT;
  if (time.tv_sec < 0 || (unsigned long)time.tv_nsec >= NS_PER_SECOND) return -EINVAL;
  uint64_t seconds = time.tv_sec < UINT32_MAX ? (uint64_t)time.tv_sec : UINT32_MAX;
  wait->deadline = seconds * NS_PER_SECOND + (uint64_t)time.tv_nsec;
  if (operation_of(call) == FUTEX_WAIT) wait->deadline += read_clock(wait->clock);
  return 0;
}

static long wait_if_unchanged(const struct call *call, uint32_t value, uint32_t bits) {
  struct wait wait = {.word = (uint32_t *)call->arg[0], .bits = bits};
  long failed = bits ? take_deadline(call, &wait) : -EINVAL;
  if (failed) return failed;
  return value == (uint32_t)call->arg[2] ? wait_on(call, wait) : -EAGAIN;
}

/* A lock that passes on priority holds its owner's id. Taking turns has no priorities. */
static long lock_owned(const struct call *call, uint32_t value) {
  struct wait wait = {.word = (uint32_t *)call->arg[0], .bits = FUTEX_BITSET_MATCH_ANY};
  uint32_t owner = value & FUTEX_TID_MASK;
  if (owner == self->tid) return -EDEADLK;
  /* With this bit set, the owner comes here to unlock it. */
  record_store(wait.word, value | FUTEX_WAITERS | (owner ? 0 : (uint32_t)self->tid));
  if (!owner) return 0;
  long result = operation_of(call) == FUTEX_TRYLOCK_PI ? -EAGAIN : take_deadline(call, &wait);
  if (!result) result = wait_on(call, wait);
  return result == 0 || result == -EINTR ? RETRY : result;
}

static long unlock_owned(uint32_t *word, uint32_t value) {
  if ((value & FUTEX_TID_MASK) != self->tid) return -EPERM;
  record_store(word, 0);
  futex_wake(word, INT_MAX, FUTEX_BITSET_MATCH_ANY, false);
  return 0;
}

static long requeue(uint32_t *from, int most_woken, uint32_t *to, int most_moved) {
  long woken = most_woken ? futex_wake(from, most_woken, FUTEX_BITSET_MATCH_ANY, false) : 0;
  long moved = 0;
  turns_lock();
  for (struct thread *each = *bucket_of(from), *next; each && moved < most_moved; each = next) {
    next = each->next_queued;
    if (each->futex != from) continue;
    if (to != from) unqueue(each), queue_on(to, each);
    moved++;
  }
  turns_unlock();
  return woken + moved;
}

/* The kernel changes the second word. Whoever waits on that must check it anyway. */
static long wake_and_change(const struct call *call) {
  const long *arg = call->arg;
  long result = urdb_syscall(SYS_futex, arg[0], arg[1], arg[2], arg[3], arg[4], arg[5]);
  if (result < 0) return result;
  record_store((uint32_t *)arg[4], *(uint32_t *)arg[4]);
  return result + futex_wake((uint32_t *)arg[0], (int)arg[2], FUTEX_BITSET_MATCH_ANY, false) +
         futex_wake((uint32_t *)arg[4], (int)arg[3], FUTEX_BITSET_MATCH_ANY, false);
}

long futex_call(const struct call *call) {
  const long *arg = call->arg;
  uint32_t *word = (uint32_t *)arg[0], value, bits = FUTEX_BITSET_MATCH_ANY;
  int operation = operation_of(call);
  if (operation == FUTEX_WAIT_BITSET || operation == FUTEX_WAKE_BITSET) bits = (uint32_t)arg[5];
  if (arg[0] % sizeof value) return -EINVAL;
  if (futex_only_wakes(call))
    return bits ? futex_wake(word, (int)arg[2], bits, !is_private(call)) : -EINVAL;
  if (!careful_copy(&value, word, sizeof value)) return -EFAULT;
  switch (operation) {
    case FUTEX_WAIT:
    case FUTEX_WAIT_BITSET:
      return wait_if_unchanged(call, value, bits);
    case FUTEX_CMP_REQUEUE:
    case FUTEX_REQUEUE:
      if (operation == FUTEX_CMP_REQUEUE && value != (uint32_t)arg[5]) return -EAGAIN;
      return requeue(word, (int)arg[2], (uint32_t *)arg[4], (int)arg[3]);
    case FUTEX_WAKE_OP:
      return wake_and_change(call);
    case FUTEX_LOCK_PI:
    case LOCK_PI2:
    case FUTEX_TRYLOCK_PI:
      return lock_owned(call, value);
    case FUTEX_UNLOCK_PI:
      return unlock_owned(word, value);
    default:
      return -ENOSYS;
  }
}
