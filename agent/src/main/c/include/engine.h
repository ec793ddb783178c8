/* What a checkpoint engine provides to the agent and the tracers. */
#ifndef URDB_ENGINE_H
#define URDB_ENGINE_H

#include <errno.h>
#include <sys/syscall.h>

#include "agent.h"
#include "turns.h"

typedef void urdb_handler(int, siginfo_t *, void *);

URDB_API extern const struct urdb_engine {
  /*
   * True for DMTCP: a checkpoint holds kernel threads, so in a replay they race again, and do not
   * follow a log.
   */
  bool holds_threads;
  size_t own_threads;
  uint64_t signals; /* which must never be blocked or handled */
  const char *library_prefix; /* of libraries that it brings, whose code makes no stops */
  size_t arena_size;
} urdb_engine;

/* A fault whose signal is blocked would kill the program with no stop. */
static inline uint64_t urdb_own_signals(void) {
  return urdb_signal_bit(SIGSEGV) | urdb_signal_bit(SIGBUS) | urdb_signal_bit(SIGTRAP) |
         urdb_signal_bit(SIGFPE) | urdb_signal_bit(SIGILL) | urdb_signal_bit(SIGSYS) |
         urdb_signal_bit(URDB_NUDGE) | urdb_engine.signals;
}

/* A system call of our own: never logged. Returns -errno on failure. */
URDB_API long urdb_syscall(long number, long a, long b, long c, long d, long e, long f);
#define urdb_sys(...) URDB_SYS_(__VA_ARGS__, 0, 0, 0, 0, 0, 0, 0)
#define URDB_SYS_(n, a, b, c, d, e, f, ...) \
  urdb_syscall(n, (long)(a), (long)(b), (long)(c), (long)(d), (long)(e), (long)(f))

/* Finds out with no fault: the kernel reads the mask before it refuses the unknown operation. */
static inline bool urdb_can_read(uintptr_t address) {
  return urdb_sys(SYS_rt_sigprocmask, -1, address, 0, sizeof(uint64_t)) != -EFAULT;
}

/* Returns why the engine cannot work here, or NULL. */
URDB_API const char *urdb_engine_start(const char *folder, urdb_handler *on_nudge);
/* Like fork, but the child is cut off from the world and is no child of the program. */
URDB_API long urdb_engine_fork(void);
URDB_API bool urdb_engine_in_copy(void);
/* Whether this process is in the past: a copy, or a checkpoint that was restarted. */
URDB_API bool urdb_engine_replays(void);
URDB_API bool urdb_engine_saw_threads(void);
/*
 * Whether other threads or processes of the same checkpoint may run at the same time as this one,
 * as under DMTCP. A replay would then race them again.
 */
URDB_API bool urdb_engine_others_may_run(void);
/* False while this thread is where no checkpoint could be taken. */
URDB_API bool urdb_engine_can_halt(void);
/* The calling thread's id, which is the same in every replay. */
URDB_API uint64_t urdb_engine_thread_id(void);
/* How far the process is through its input from outside. Equal moments have equal progress. */
URDB_API uint64_t urdb_engine_progress(void);
URDB_API void urdb_engine_resume(void);

/* Lets the process run on undebugged. */
URDB_API void urdb_engine_let_go(void);
/*
 * Sends every call of a library's function to ours, also calls that pass by the symbol table.
 * Returns where to call the original, or NULL if it cannot be done.
 */
URDB_API void *urdb_engine_divert(void *function, void *ours);
/* Moves a descriptor out of the program's way, and keeps the program from closing it. */
URDB_API int urdb_engine_keep(int descriptor);
URDB_API bool urdb_engine_command(char *line);
/*
 * Called after each answer. The engine may do long work here, but must stop when
 * urdb_command_is_waiting.
 */
URDB_API void urdb_engine_end_command(void);
/* What expressions in a copy have wanted of the world outside. In the order of Outside.java. */
URDB_API extern struct urdb_outside {
  enum urdb_contact { URDB_NO_CONTACT, URDB_ASKED_SYSTEM, URDB_READ_FILE, URDB_CUT_OFF } contact;
  char path[256];
  int helper_at_work; /* while nonzero, calls are no expression's, and are not noted */
  bool only_wall_clock; /* for an interpreter that reads the other clocks for its own ends */
} urdb_outside;

static inline void urdb_put_outside(void) {
  urdb_put_number(urdb_outside.contact);
  urdb_put_text(urdb_outside.contact ? urdb_outside.path : "");
}

/* The lower end of the signal stack, on which handlers and intercepted system calls run. */
URDB_API extern URDB_THREAD char *urdb_stack_bottom;
URDB_API extern URDB_THREAD char *urdb_stack_top;

#endif
