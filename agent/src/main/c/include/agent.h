/*
 * The agent lives in the debugged process, between two preloaded peers: a tracer, which knows the
 * language's stops (tracer.h), and an engine, which makes copies (engine.h). It holds the process
 * still and takes the adapter's commands. docs/architecture.md describes the protocol.
 *
 * All three keep off malloc, errno and the vector registers: those belong to the program, and must
 * look the same on every visit.
 */
#ifndef URDB_AGENT_H
#define URDB_AGENT_H

#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <ucontext.h>

#define URDB_API __attribute__((visibility("default")))
#define URDB_THREAD __thread __attribute__((tls_model("initial-exec")))
#define URDB_PAGE 4096UL
#define URDB_COUNT(array) (sizeof(array) / sizeof((array)[0]))

/*
 * A nudge is the signal that asks a running process to halt. Linux defines this one but never sends
 * it, so programs leave it alone.
 */
#define URDB_NUDGE SIGSTKFLT
#define URDB_MAIN_THREAD 1

/* In the order of Halt.Cause. */
enum urdb_cause {
  URDB_MATCH,
  URDB_LIMIT,
  URDB_SLICE,
  URDB_PAUSE,
  URDB_ASKED,
  URDB_FATAL,
  URDB_EXIT,
  URDB_DIVERGED,
  URDB_TROUBLE,
  URDB_TEST_FAILED,
};

enum urdb_flag {
  URDB_AT_STOP = 1,
  URDB_OPENS_CALL = 2, /* the first stop of its call */
  URDB_SEAM = 4,       /* a replay cannot produce this state */
  URDB_SHARED = 8,     /* another thread or process has worked since the last halt */
  URDB_NEW_CODE = 16,  /* code has been loaded that the adapter does not know yet */
  URDB_THREADED = 32,  /* the engine has more to tell of threads than that there is a main one */
  URDB_ENDS_CALL = 64, /* `call` is one whose end was awaited */
};

/*
 * How soon a running process is to halt. Nudges raise it. URDB_CALM means that no halt is wanted.
 */
enum urdb_attention { URDB_CALM, URDB_AT_NEXT_TICK, URDB_AT_NEXT_STOP, URDB_AT_ONCE };

/* Kinds from URDB_LANDMARK up are the tracer's own, and opaque to the adapter. */
enum { URDB_NOWHERE, URDB_MOMENT, URDB_LANDMARK };

struct urdb_position {
  uint64_t kind, tick;
  union {
    struct {
      uint64_t stop, after;
    };
    uint64_t event[3];
  };
};

struct urdb_goal {
  struct urdb_position limit;
  uint64_t thread; /* whose steps count */
  uint64_t slice_ns, patience_ns;
  bool scouting; /* this copy is to be thrown away, so it may evaluate conditions */
  uint64_t to_pass_over, passed_over; /* hits of breakpoints that are counted and make no halt */
};

struct urdb_halt {
  enum urdb_cause cause;
  unsigned flags;
  struct urdb_position at;
  struct urdb_position approach; /* the furthest that a replay can come towards `at` */
  uint64_t call, thread;
  const char *detail;
};

URDB_API extern struct urdb_goal urdb_goal;
URDB_API extern volatile enum urdb_attention urdb_attention;
URDB_API extern volatile bool urdb_halted;
/* False in children that are not followed, and once the program has ended. */
URDB_API extern bool urdb_debugged;
URDB_API extern bool urdb_follows_children;
/* The program may attach to its forks at any time, so they must bear no trace of us. */
URDB_API extern bool urdb_traces_children;
/*
 * The process has no connection to the adapter yet. It opens one at its first halt, if it ever
 * halts.
 */
URDB_API extern bool urdb_awaits_adoption;
/* The program has made this process or an ancestor a subreaper, which would get our copies. */
URDB_API extern bool urdb_adopts_orphans;
/* A pause is to be made at the next system call too, if that comes before the next stop. */
URDB_API extern volatile bool urdb_pause_at_call;
/* Whether the adapter has ever nudged this process, so that another nudge may be on its way. */
URDB_API extern volatile bool urdb_was_nudged;
URDB_API extern URDB_THREAD bool urdb_main_thread;
/* Whether this thread's stops have moments. Under DMTCP only the main thread's do. */
URDB_API extern URDB_THREAD bool urdb_on_timeline;
/* Nonzero while this thread runs our code, whose system calls are not the program's. */
URDB_API extern URDB_THREAD volatile int urdb_inside;

/* Takes charge of the process, unless that has been done. */
URDB_API void urdb_start(void);
/* Reports the halt and serves commands until one resumes this process, or a copy of it. */
URDB_API void urdb_halt(const struct urdb_halt *halt);
/* Connects a halted copy to the adapter, in the given working folder or with NULL the same one. */
URDB_API void urdb_rejoin(const char *folder);
/* This is a child that the program has just forked, and is to have a timeline of its own. */
URDB_API void urdb_start_afresh(void);

/* Blocks the program's signals and lets ours through. Returns the mask to go back to. */
URDB_API uint64_t urdb_hold_signals(void);
URDB_API void urdb_release_signals(uint64_t mask);
URDB_API uint64_t urdb_thread_id(void);
/* The processor time of the threads on the timeline, in nanoseconds. */
URDB_API uint64_t urdb_processor_time(void);
/* Raises urdb_attention to the level that the nudge asks for. */
URDB_API void urdb_raise_attention(const siginfo_t *nudge);
/* Ends the nudges that mark the end of a slice. */
URDB_API void urdb_stop_timer(void);

/* Asks for a halt if the slice is over. Its timer counts only the main thread's time. */
URDB_API void urdb_check_slice(void);
URDB_API __attribute__((noreturn)) void urdb_die(const char *why);
/* Ends a copy that cannot finish its command, and tells the adapter why in place of an answer. */
URDB_API __attribute__((noreturn)) void urdb_give_up(const char *why);

/* A command is a line of words: hexadecimal numbers, and text as hexadecimal bytes. */
URDB_API bool urdb_verb(char **line, const char *verb);
URDB_API bool urdb_command_is_waiting(void);
URDB_API uint64_t urdb_take_number(char **line);
URDB_API char *urdb_take_text(char **line);
URDB_API void urdb_put_number(uint64_t number);
URDB_API void urdb_put_bytes(const void *bytes, size_t size);
URDB_API void urdb_put_text(const char *text);
URDB_API void urdb_put_position(struct urdb_position position);
/*
 * Asks Tracer.answer as the process runs, and returns its command. No other thread may be running,
 * and the process must not await adoption.
 */
URDB_API char *urdb_ask(const uint64_t *numbers, size_t count);

/* Zeroed memory that is never freed, from a range that the program's mappings cannot meet. */
URDB_API void *urdb_allocate(size_t size);
URDB_API uintptr_t urdb_arena_start(void);
/* Passes on the start of each line of /proc/self/maps. */
URDB_API void urdb_each_mapping(void (*visit)(char *line, void *state), void *state);
URDB_API uint64_t urdb_hash(uint64_t hash, const void *bytes, size_t size);

static inline struct urdb_position urdb_moment(uint64_t tick, uint64_t stop, uint64_t after) {
  return (struct urdb_position){URDB_MOMENT, tick, .event = {stop, after}};
}

/* For a hit that would make a halt: whether it is only to be counted. */
static inline bool urdb_passes_over(void) {
  return urdb_goal.passed_over < urdb_goal.to_pass_over && ++urdb_goal.passed_over;
}

static inline uint64_t urdb_mix(uint64_t hash, uint64_t word) {
  hash = (hash ^ word) * 0x9e3779b97f4a7c15;
  return hash ^ (hash >> 32);
}

static inline uint64_t urdb_signal_bit(int signal) { return 1UL << (signal - 1); }

static inline size_t urdb_whole_pages(size_t size) {
  return (size + URDB_PAGE - 1) & ~(URDB_PAGE - 1);
}

#endif
