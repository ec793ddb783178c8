/* Who has the turn in the real process, and who is next. */
#include <linux/futex.h>

#include "threads.h"

#define SPINS_BEFORE_YIELDING 100
/* Without a limit, threads that spin could pass the turn around for ever under chaos. */
#define MOST_OVERTAKES 32

struct queue {
  struct thread *first, *last;
  size_t length;
  int overtakes; /* of the first, in a row */
};

volatile bool turns_are_over;

static bool locked;
static struct thread *volatile holder, *to_wake;
/* Chaos holds the stalled ones back for as long as any other thread may still do something. */
static struct queue ready, stalled;
/* The main thread, if it has ended before the others. */
static struct thread *departed;

/* A child calls it again, and may have been forked while another thread had the lock. */
void turns_start(void) {
  locked = false;
  ready = stalled = (struct queue){0};
  to_wake = departed = NULL;
  holder = self;
  self->has_turn = true;
}

static void wake(struct thread *thread) {
  __atomic_store_n(&thread->has_turn, true, __ATOMIC_RELEASE);
  if (thread != self) urdb_sys(SYS_futex, &thread->has_turn, FUTEX_WAKE_PRIVATE, 1);
}

void turns_lock(void) {
  for (int spins = 0; __atomic_test_and_set(&locked, __ATOMIC_ACQUIRE); spins++)
    if (spins > SPINS_BEFORE_YIELDING) urdb_sys(SYS_sched_yield);
}

static struct thread *take_to_wake(void) {
  struct thread *next = to_wake;
  to_wake = NULL;
  return next;
}

void turns_unlock(void) {
  struct thread *next = take_to_wake();
  __atomic_clear(&locked, __ATOMIC_RELEASE);
  if (next) wake(next);
}

static void enqueue(struct queue *queue, struct thread *thread) {
  thread->next_queued = NULL;
  *(queue->first ? &queue->last->next_queued : &queue->first) = thread;
  queue->last = thread;
  queue->length++;
}

static bool dequeue(struct queue *queue, struct thread *thread) {
  struct thread **link = &queue->first, *before = NULL;
  for (; *link && *link != thread; link = &before->next_queued) before = *link;
  if (!*link) return false;
  *link = thread->next_queued;
  if (queue->last == thread) queue->last = before;
  queue->length--;
  return true;
}

static struct thread *take_next(struct queue *queue) {
  struct thread *best = queue->first;
  bool by_priority = urdb_turns.chaos && queue->overtakes < MOST_OVERTAKES;
  for (struct thread *each = best; by_priority && each; each = each->next_queued)
    if (each->priority > best->priority) best = each;
  queue->overtakes = best == queue->first ? 0 : queue->overtakes + 1;
  if (best) dequeue(queue, best);
  return best;
}

void turns_hand_on(void) {
  self->has_turn = false;
  bool only_stalled = futex_endless_waiters + stalled.length == thread_count;
  holder = to_wake = take_next(only_stalled ? &stalled : &ready);
}

void turns_make_ready(struct thread *thread) {
  if (turns_are_over) to_wake = thread;
  else if (holder) enqueue(&ready, thread);
  else holder = to_wake = thread;
}

void turns_await(void) {
  while (!__atomic_load_n(&self->has_turn, __ATOMIC_ACQUIRE))
    urdb_sys(SYS_futex, &self->has_turn, FUTEX_WAIT_PRIVATE, false, NULL);
}

void turns_ask(void) {
  turns_lock();
  turns_make_ready(self);
  turns_unlock();
  turns_await();
}

static void stall(uint64_t ns) {
  struct timespec deadline = as_timespec(read_clock(CLOCK_MONOTONIC) + ns);
  while (!self->has_turn && urdb_sys(SYS_futex, &self->has_turn, FUTEX_WAIT_BITSET_PRIVATE, false,
                                     &deadline, 0, FUTEX_BITSET_MATCH_ANY) != -ETIMEDOUT)
    continue;
  turns_lock();
  if (dequeue(&stalled, self)) turns_make_ready(self);
  turns_unlock();
}

void turns_yield(uint64_t stall_ns) {
  turns_lock();
  if (stall_ns) enqueue(&stalled, self);
  turns_hand_on();
  if (!stall_ns) turns_make_ready(self);
  turns_unlock();
  if (stall_ns) stall(stall_ns);
  turns_await();
}

/* The adapter's nudges go to the main thread, and /proc/self is of little use without it. */
static __attribute__((noreturn)) void stay_to_pass_on_nudges(long status) {
  departed = self;
  turns_unlock();
  signals_mask(SIG_UNBLOCK, urdb_signal_bit(URDB_NUDGE));
  turns_await();
  exit_waking(NULL, &(bool){0}, status);
}

void turns_exit(long status) {
  turns_lock();
  registry_remove(self);
  /* Those that are left may now be in a deadlock, which one of them must find. */
  if (futex_endless_waiters == thread_count) futex_make_retry((struct thread *)urdb_turns.threads);
  turns_hand_on();
  if (urdb_main_thread) stay_to_pass_on_nudges(status);
  /* Once the lock is free, a new thread may get this one's stack. */
  struct thread *next = take_to_wake();
  exit_waking(next ? &next->has_turn : NULL, &locked, status);
}

struct thread *turns_holder(void) { return holder; }

bool turns_are_wanted(void) { return __atomic_load_n(&ready.length, __ATOMIC_RELAXED); }

void turns_end(void) {
  shared_give_back_all();
  turns_are_over = true;
  turns_lock();
  EACH_THREAD (each) wake(each);
  if (departed) wake(departed);
  turns_unlock();
}
