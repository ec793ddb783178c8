/* What a language's tracer provides to the agent and the engine. */
#ifndef URDB_TRACER_H
#define URDB_TRACER_H

#include "agent.h"

enum urdb_event {
  URDB_ON_AWAITED_CALL, /* before the system call that urdb_tracer_awaits asked for */
  URDB_ON_PAUSED_CALL,  /* a pause found the program in a system call */
  URDB_ON_BARRIER,      /* before a call that no replay can repeat; with a detail, after it */
  URDB_ON_SIGNAL,       /* before the handler of a signal from outside */
  URDB_ON_FATAL,        /* `detail` is the number of the signal, or a sanitizer's report */
  URDB_ON_FATAL_FROM_OUTSIDE,
  URDB_ON_EXIT,
  URDB_ON_DIVERGENCE,
  URDB_ON_TROUBLE, /* before a call; `detail` is a word that Trouble.java knows */
  URDB_ON_TEST_FAILED, /* `detail` is the test runner's message */
  URDB_ON_THROW,       /* `detail` is the linker's name for the type of a C++ exception */
};

URDB_API void urdb_tracer_start(void);
URDB_API uint64_t urdb_tracer_tick(void);
URDB_API bool urdb_tracer_awaits(long call);
/* `call` is the number of the system call that the thread is at, if any. */
URDB_API void urdb_tracer_event(enum urdb_event event, ucontext_t *context, long call,
                                const char *detail);
/*
 * The tracer sees each trap and fault before the program does. Returns whether it was the tracer's
 * own.
 */
URDB_API bool urdb_tracer_trap(int signal, siginfo_t *info, ucontext_t *context);
/* urdb_attention may have risen. Runs in a signal handler, also while the process is halted. */
URDB_API void urdb_tracer_nudge(ucontext_t *context);
URDB_API bool urdb_tracer_command(char *line);
/* Optional, for a tracer that moves the program's instructions: where this one came from. */
URDB_API __attribute__((weak)) uintptr_t urdb_tracer_unpatched(uintptr_t address);

/*
 * Optional: without it, forks are not followed. This is a new child, whose one thread is now the
 * main one. It is to halt at its next stop, whatever its parent's goal and filter were.
 */
URDB_API __attribute__((weak)) void urdb_tracer_start_afresh(void);

/* Optional. Takes the tracer's traps out for another debugger, or puts them back. */
URDB_API __attribute__((weak)) void urdb_tracer_set_traps(bool planted);

/* Provided by the engine: brings about urdb_tracer_event, where there is no system call. */
URDB_API void urdb_engine_announce(enum urdb_event event, const char *detail);

#endif
