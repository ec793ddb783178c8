/*
 * On the live engine threads take turns: only the one that has the turn runs the program's code, so
 * all can be on one timeline. This is what a tracer sees of that. Under DMTCP they run freely,
 * `urdb_turns.threads` is empty, and none of these functions is called.
 */
#ifndef URDB_TURNS_H
#define URDB_TURNS_H

#include "agent.h"

#define URDB_ANY_THREAD 0
#define URDB_NEVER UINT64_MAX
#define URDB_OPTIONAL URDB_API __attribute__((weak))

struct urdb_thread {
  uint64_t id;         /* they are numbered as they start, and no number is used again */
  uintptr_t pointer;   /* to its thread-local storage; also its pthread_t */
  uintptr_t stack_top; /* where its stack began */
  ucontext_t *context; /* where it waits for the turn */
  uint64_t last_tick;  /* at the end of its latest turn */
  struct {
    uint64_t thread, call, tick, progress;
  } birth;
  char name[16];
  struct urdb_thread *next;
};

URDB_API extern struct urdb_turns {
  struct urdb_thread *threads; /* those alive, oldest first */
  struct urdb_thread *running;
  uint64_t last_id;
  uint64_t count; /* how often the turn has gone from one thread to another */
  /* From this tick on, the tracer is to call urdb_engine_ends_turn. A replay knows the step too. */
  volatile uint64_t end_tick, end_step;
  bool chaos; /* it is to call that wherever it can afford to */
} urdb_turns;

/*
 * Whether the turn ends here. If so the tracer must call urdb_engine_pass_turn. `step` tells this
 * place from the others in its tick. `visits` is how often the program has come to it, or
 * URDB_NEVER if that is unknown.
 */
URDB_OPTIONAL bool urdb_engine_ends_turn(uint64_t step, uint64_t visits);
/* Returns once this thread has the turn again. `context` is where the program stands, or NULL. */
URDB_OPTIONAL void urdb_engine_pass_turn(ucontext_t *context);
/* In a halted process: runs `work` with another thread's thread-local storage. */
URDB_OPTIONAL void urdb_engine_act_as(const struct urdb_thread *thread, void (*work)(void *),
                                      void *argument);

/* A tracer may provide these. The first two are called in the thread whose turn it is. */
URDB_OPTIONAL void urdb_tracer_turn_begins(void);
URDB_OPTIONAL void urdb_tracer_turn_ends(void);
/* `end_tick` has changed, or under chaos a thread has started. May run in a signal handler. */
URDB_OPTIONAL void urdb_tracer_plan_turn(void);
/* The innermost call that makes stops in the running thread, or zero. */
URDB_OPTIONAL uint64_t urdb_tracer_innermost_call(ucontext_t *context);

static inline struct urdb_thread *urdb_find_thread(uint64_t id) {
  struct urdb_thread *thread = urdb_turns.threads;
  while (thread && thread->id != id) thread = thread->next;
  return thread;
}

/* The thread with this id, unless it is the running one. */
static inline struct urdb_thread *urdb_waiting_thread(uint64_t id) {
  struct urdb_thread *thread = urdb_find_thread(id);
  return thread == urdb_turns.running ? NULL : thread;
}

static inline bool urdb_thread_has_ended(uint64_t id) {
  return id != URDB_ANY_THREAD && id <= urdb_turns.last_id && !urdb_find_thread(id);
}

/* Whether the goal's steps concern the calling thread. */
static inline bool urdb_goal_is_for_this_thread(void) {
  return urdb_goal.thread == URDB_ANY_THREAD || urdb_goal.thread == urdb_thread_id();
}

/* Another thread's copy of one of our thread-local variables. */
#define URDB_IN_THREAD(thread, variable)                                                  \
  (*(__typeof__(&(variable)))((thread)->pointer + urdb_local_offset((void *)&(variable))))

/* Left to fold this, gcc 14 loads half of the offset, by an instruction that cannot be linked. */
static inline uintptr_t urdb_local_offset(void *variable) {
  volatile uintptr_t address = (uintptr_t)variable;
  return address - (uintptr_t)__builtin_thread_pointer();
}

#endif
