/*
 * A tracer for any interpreter: it counts the stops of the threads on the timeline, one tick each.
 * A language reports its calls, stops and lesser events, and provides the `language_` functions.
 * What it does to the interpreter's heap must never depend on the goal, so that a replay allocates
 * exactly as the program did.
 */
#ifndef URDB_COUNTING_H
#define URDB_COUNTING_H

#include "bytes.h"
#include "engine.h"
#include "samples.h"
#include "tracer.h"

#pragma GCC visibility push(hidden)

/* Lines beyond this share a slot, which costs a little time but no exactness. */
#define LINE_SLOTS 65536
#define TABLE_BUCKETS 16384

struct line {
  uint64_t last_tick; /* of its latest stop */
  uint64_t passes;    /* how many stops it has made */
  bool watched;       /* a breakpoint or a condition may be here */
  uint32_t visits;    /* counted under chaos */
};

struct file {
  const char *path;
  struct line *lines;
  struct file *next;
};

/* A function, or the top level of a file. */
struct code {
  struct file *file; /* NULL if it makes no stops */
  const char *name;  /* qualified */
  uint64_t last_opening_tick;
  struct code *next;
  bool judges_tests; /* a test runner learns here that a test has failed */
};

/* A call is known by the tick of its first stop; off the timeline, by a serial number. */
struct activation {
  void *frame; /* the interpreter's */
  struct code *code;
  uint64_t id, last_tick;
  bool in_filter;
  /* Where it is, for interpreters whose frames do not tell. */
  int line;
  void *routine, *statement, *opening;
  size_t results; /* where on the interpreter's stack it leaves them */
  void *remains;  /* what the interpreter keeps of it, once an error has ended it */
};

struct stack {
  struct activation *bottom, *top, *limit;
};

struct place {
  const struct activation *call;
  int line;
  bool at_stop, opens_call, raised;
  uint64_t returned; /* the call that has just returned to this one */
};

/* Records by address. Each follows its entry in memory. */
struct table {
  struct entry {
    const void *key;
    struct entry *next;
  } *buckets[TABLE_BUCKETS];
};

/* A condition that fails counts as true: the adapter then finds the error and shows it. */
bool language_holds(const char *condition, const struct activation *call);
/* Puts the helper's answer. `subject` is what the language passed along with the halt. */
void language_inspect(const char *request, const struct activation *call, void *subject);
/* An evaluation may have run for too long. Called in a signal handler. */
void language_interrupt(void);
/*
 * Optional. Asks for a halt now, since a pause cannot wait for the next event. Called in a signal
 * handler.
 */
void language_hurry(void);
/* These two are optional. The first must call urdb_engine_pass_turn. */
void language_pass_turn(void);
void language_turn_begins(void);
/*
 * Optional: whether steps in a fork ignore the calls that it has inherited. A language that sets it
 * must call filter_note_return in a fork.
 */
extern bool language_ignores_inherited_calls;
/* Optional: as urdb_sampler. */
bool language_sample(uint64_t *recipe, const struct activation *call, struct urdb_sample *sample);
/*
 * Optional, for following an object. `identity` is its address, which can be read, and what the
 * helper has added. The first says who lives there, beside when it was last asked. The second gives
 * a tick after which nothing has died there, or URDB_NEVER.
 */
enum occupant { NOBODY, SAME_OCCUPANT, NEW_OCCUPANT };
enum occupant language_occupant(const uint64_t *identity);
uint64_t language_last_death(const uint64_t *identity);
/* For threads that run freely, the lock that lets one at a time run. no_lock.c does without. */
void language_wait_for_turn(void);
int language_lock(void);
void language_unlock(int lock);
bool language_awaits_lock(void);

/* registry.c */
extern struct code *all_code;
void *table_add(struct table *table, const void *key, size_t size);
struct file *registry_file(const char *path);
/* Whether there are files that the adapter has not been told of, and the answer that lists them. */
bool registry_has_news(void);
void registry_put_news(void);
struct file *registry_file_of(const struct line *line);
/* Once for each piece of code. `path` is real, or empty if the code makes no stops. */
void registry_describe(struct code *code, const char *path, const char *name);

/* stack.c */
extern URDB_THREAD struct stack stack;
void stack_start_thread(void);
/* The stack of that thread if it waits for its turn; else the calling thread's. */
const struct stack *stack_of(uint64_t thread);
/* Visits the calls of all threads that take turns. */
void stack_each_call(void (*visit)(struct activation *call, void *state), void *state);
const struct activation *stack_find(const void *frame);
const struct activation *stack_find_call(uint64_t id);

/* turns.c */
/* From this tick on, another thread may be due. */
extern volatile uint64_t turn_tick;
/* The latest tick that this thread counted before its present turn. */
extern URDB_THREAD uint64_t last_own_tick;
/* Lets the turn end before an event is counted. `line` is that of a stop, or zero. */
void turns_offer(int line);
uint64_t turns_thread_of_last_stop(void);

/* filter.c */
extern bool filter_checks_every_stop, filter_checks_openings, filter_checks_events;
extern uint64_t filter_last_raise_tick;
bool filter_command(char *line, const struct place *place);
void filter_resume(void);
/* Forgets the filter and the standing conditions. */
void filter_start_afresh(void);
/* Another thread has got the turn. */
void filter_follow_turn(void);
bool filter_names_call(uint64_t id);
bool filter_awaits_end_of(uint64_t call);
/* For a thread that runs one task after another: a step out of one goes on to the next. */
void filter_note_return(const struct activation *call);
void filter_judge_standing(const struct place *place);
bool filter_matches(const struct place *place);

/* questions.c */
extern const struct line *last_stop;
extern bool questions_track_object;
void questions_check_object(void);
bool questions_sample_differs(const struct place *place);
bool questions_command(char *line, const struct place *place);

/* halts.c. The first three are the moment; `after` counts events since the stop. */
extern uint64_t tick, stop, after, path_hash, thread_calls;
extern uint64_t events_at_last_raise;
/* The tick at which this process was forked, or zero. */
extern uint64_t fork_tick;
/*
 * From this tick on, each event goes to halts_consider. It is the limit's tick, or zero while a
 * halt is wanted at the very next event.
 */
extern volatile uint64_t alarm_tick;
/* Halts here if the goal, the filter or a nudge asks for it. */
void halts_consider(struct place place, void *subject);
/* Halts whatever the goal, at a point that a replay passes too. */
void halts_demand(enum urdb_cause cause, void *subject, const char *detail);
/* Halts for a pause, at a point that no replay can find. */
void halts_pause_anywhere(void);
/* Notes that something is happening that no replay can repeat, so the next halt is a seam. */
void halts_disturb(void);
/* A thread that is off the timeline is running the program's code. */
void halts_note_other_thread(void);
/* The futex that a pause has found this thread waiting on, or zero. */
extern uintptr_t halts_awaited_word;

#pragma GCC visibility pop

static inline struct entry **table_bucket(struct table *table, const void *key) {
  return &table->buckets[((uintptr_t)key >> 4) % TABLE_BUCKETS];
}

static inline void *table_find(struct table *table, const void *key) {
  struct entry *entry = *table_bucket(table, key);
  while (entry && entry->key != key) entry = entry->next;
  return entry ? entry + 1 : NULL;
}

static inline void stack_push(void *frame, struct code *code) {
  if (stack.top == stack.limit) urdb_die("the program's calls nest too deeply to follow");
  *++stack.top = (struct activation){.frame = frame, .code = code};
}

static inline bool stack_return_is_awaited(void) {
  return filter_checks_events && filter_awaits_end_of(stack.top->id);
}

/* The innermost call, if its caller makes stops or its end is awaited; else zero. */
static inline uint64_t stack_returning(void) {
  return stack.top[-1].code->file || stack_return_is_awaited() ? stack.top->id : 0;
}

/* A worker of a pool never returns to the calls that it has from its parent. Steps ignore those. */
static inline bool stack_has_stopped_in(const struct activation *call, bool is_innermost) {
  return call->id && (is_innermost || call->id > fork_tick || call->last_tick > fork_tick);
}

static inline bool turn_is_due(void) { return __builtin_expect(tick >= turn_tick, false); }

/*
 * The innermost call, whose code has a file, is about to run this line. A caller that knows
 * that its thread is `on_timeline` saves a look at that.
 */
static inline __attribute__((always_inline)) void count_stop(int number, bool on_timeline) {
  on_timeline = on_timeline || urdb_on_timeline;
  struct activation *call = stack.top;
  struct line *line = &call->code->file->lines[(unsigned)number % LINE_SLOTS];
  bool opens = !call->id;
  if (on_timeline) {
    tick++;
    stop = 1;
    after = 0;
    path_hash = path_hash * 31 + (uint64_t)number;
  }
  if (opens) {
    call->id = on_timeline ? tick : thread_calls++;
    call->in_filter = filter_names_call(call->id);
  }
  if (tick >= alarm_tick || line->watched || call->in_filter || filter_checks_every_stop ||
      (opens && filter_checks_openings))
    halts_consider((struct place){call, number, true, opens, false, 0}, NULL);
  if (!on_timeline) return;
  line->last_tick = call->last_tick = tick;
  line->passes++;
  last_stop = line;
  if (opens) call->code->last_opening_tick = tick;
}

/* A point between two stops at which the process can halt, maybe after a return or a raise. */
static inline void count_event(uint64_t returned, void *raised, bool on_timeline) {
  if (on_timeline || urdb_on_timeline) after++;
  if (raised) filter_last_raise_tick = tick, events_at_last_raise = after;
  if (tick >= alarm_tick || (filter_checks_events && (returned || raised)))
    halts_consider((struct place){stack.top, 0, false, false, raised != NULL, returned}, raised);
}

#endif
