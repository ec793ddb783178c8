/*
 * In the real process, threads are the kernel's and take turns; the log says who ran next. A copy
 * has one kernel thread, and runs the program's as fibers. docs/threads.md tells the whole.
 *
 * Only the thread that has the turn writes the log, the program's memory or the list of threads.
 */
#ifndef URDB_THREADS_H
#define URDB_THREADS_H

#include "../live.h"
#include "nanoseconds.h"

#define MOST_THREADS 4096
#define ROOM_SIZE (4UL << 20)
/* The most buffers that one call can fill, and the records that list them. */
#define MOST_LOANS (1024 + 8)
#define STORAGE_BELOW (128L << 10)
/* A SWITCH that follows no system call has this for its number. */
#define NO_CALL 0xffff

/* It lies just above the thread's runtime stack, and is used again when the thread has ended. */
struct thread {
  struct urdb_thread shown;
  long tid;
  uint32_t *tid_to_clear;
  void *robust_list;

  /* All that a copy needs to go on from where the thread gave up the turn. */
  void *fiber;
  uint64_t mask;
  const struct call *call; /* that it waits in, or NULL */
  ucontext_t context;
  struct vectors vectors;
  struct call first_registers;
  uint64_t first_blocked_in_name;

  /* Only the real process uses the rest. turns.c's lock guards the queues and the waits. */
  volatile uint32_t has_turn;
  struct thread *next_queued;
  uint32_t *futex, futex_bits; /* that it waits on */
  long futex_result;
  bool waits_forever, deadlock_told;
  bool is_starter;
  uint64_t priority, new_places; /* for chaos */
  int timer;

  /* room.c */
  size_t room_used, loan_count;
  struct loan {
    char *ours, *programs;
    size_t size;
  } loans[MOST_LOANS];
  char room[ROOM_SIZE];

  /* For a thread that the program has given no thread-local storage. */
  _Alignas(URDB_PAGE) char storage[STORAGE_BELOW + 3 * URDB_PAGE];
};

#define EACH_THREAD(each) \
  for (struct thread *each = (void *)urdb_turns.threads; each; each = (void *)each->shown.next)

/* registry.c */
extern URDB_THREAD struct thread *self;
extern size_t thread_count;
void registry_start(void);
/* In a new child, whose one thread becomes its main one. */
void registry_start_afresh(void);
/* A cleared record with its stack, or NULL. A copy says where the real process had it. */
struct thread *registry_take(struct thread *wanted);
void registry_give_back(struct thread *thread);
void registry_add(struct thread *thread);
void registry_remove(struct thread *thread);
/* Follows what the program tells the kernel about its threads. */
void registry_note(const struct call *call, long result);
void registry_put_all(void);

static inline char *stack_of(struct thread *thread) { return (char *)thread - RUNTIME_STACK_SIZE; }

/* switch.S */
/* Leaves a fiber at `*fiber`, which goes on by returning from here, and calls `work`. */
void switch_park(void **fiber, void (*work)(void *), void *argument);
__attribute__((noreturn)) void switch_resume(void *fiber);

/* fibers.c */
void fibers_start(void);
/*
 * Calls `wait`, which gives up the turn and gets it back. A copy that is made meanwhile returns
 * from here when the log says so. The thread stands in `call`, or else at `context`.
 */
void fibers_wait(const struct call *call, ucontext_t *context, void (*wait)(void *),
                 void *argument);
bool fibers_has_turn(void);
void fibers_end_turn(long call_number);
void fibers_begin_turn(void);
/* In a copy, the log's next entry is a SWITCH. Returns false if it is not for this place. */
bool fibers_follow_log(const struct call *call, ucontext_t *context);
/* The same for a thread that ends here. It returns only if the log disagrees. */
void fibers_follow_log_for_good(void);

/* turns.c */
extern volatile bool turns_are_over;
void turns_start(void);
void turns_lock(void);
void turns_unlock(void);
/* These two need the lock. The first is for the thread that has the turn. */
void turns_hand_on(void);
void turns_make_ready(struct thread *thread);
void turns_ask(void);
void turns_await(void);
/* Lets those that are ready go first. With a stall, waits up to that long for others too. */
void turns_yield(uint64_t stall_ns);
__attribute__((noreturn)) void turns_exit(long status);
struct thread *turns_holder(void);
bool turns_are_wanted(void);
/* The debugging has ended, so all run freely. */
void turns_end(void);

/* futex.c */
extern size_t futex_endless_waiters;
/* Set once a child process shares all of our memory, and so may use any futex. */
extern bool futex_child_shares_memory;
void futex_start_afresh(void);
/* Whether it is one that only the kernel can serve, since another process may take part. */
bool futex_needs_kernel(const struct call *call);
bool futex_only_wakes(const struct call *call);
long futex_call(const struct call *call);
long futex_wake(uint32_t *word, long most, uint32_t bits, bool shared);
/* Has a thread that waits on a futex make its call again. Needs the lock. */
void futex_make_retry(struct thread *thread);

/* deadlock.c */
/* The thread that holds the mutex that this one waits for, or NULL. */
struct thread *deadlock_awaited(const struct thread *thread);
/* Whether this thread's wait can never end, as things stand. Needs the lock. */
bool deadlock_suspected(const struct thread *thread);
/* How long a suspicion must last, or zero if a signal is still to come. */
uint64_t deadlock_grace(const struct thread *thread);
void deadlock_start_afresh(void);
void deadlock_note(const struct call *call, long result);

/* waits.c */
bool waits_may_block(const struct call *call);
/* Makes the call without the turn. It is `overtaken` if others ran while it had no room lent. */
long waits_call(struct call *call, bool is_barrier, bool *overtaken);
/* Whether a wait that was cut short is to go on, since the nudge was for another thread. */
bool waits_goes_on(long result);

/* room.c */
/* Points the call's outputs at this thread's room. Returns whether that could be done. */
bool room_lend(struct call *call);
long room_pay_back(const struct call *lent, long result, uint32_t capacity);

/* life.c */
bool life_is_birth(const struct call *call);
/* Gives a child process that is to share our memory its own thread-local storage. */
void life_set_apart(struct call *call);
long life_record_birth(const struct call *call);
long life_start_thread(const struct call *call);
/* `progress` is where the call's entry was in the log. */
bool life_replay_birth(const struct call *call, long tid, uint64_t progress);
/* Returns only in a copy, if the log does not go on with another thread. */
void life_end(long status);

/* preempt.c */
void preempt_start_timer(void);
bool preempt_on_timer(const siginfo_t *info, ucontext_t *context);
void preempt_begin_turn(void);
/* Whether others have waited so long for a tick that a system call must do. */
bool preempt_is_overdue(void);
/* A copy looks ahead in the log, to end the turn where the real process did. */
void preempt_foresee(void);

/* chaos.c */
void chaos_start(uint64_t seed);
uint64_t chaos_priority(const struct thread *thread);
bool chaos_strikes(uint64_t visits);
/* In ticks, or URDB_NEVER. */
uint64_t chaos_turn_length(void);
uint64_t chaos_stall(void);
void chaos_note_stall(uint64_t ns);

#endif
