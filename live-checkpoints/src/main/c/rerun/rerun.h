/*
 * The library for a debugger that URDB drives at its prompt. It is engine and tracer in one: it
 * halts the process whenever the debugger waits for a command, and lets a copy run the past again
 * without touching the world. See docs/prompts.md.
 */
#ifndef URDB_RERUN_H
#define URDB_RERUN_H

#include "../live.h"

/* policy.c */
/* Halts a copy for good. */
__attribute__((noreturn)) void rerun_diverge(const char *why);

/* terminal.c */
/* True from a command that only looks or edits, until one that lets the program run. */
extern bool terminal_debugger_has_control;
void terminal_start(const char *folder);
/* Returns whether the call concerned the debugger's terminal, and so has been answered. */
bool terminal_answers(struct call *call, long *result);
/* The same for a child or another thread, where nobody is listening. */
bool terminal_answers_unheard(struct call *call, long *result);
/* Halts, if the debugger has said anything that the adapter has not heard. */
void terminal_flush(void);
bool terminal_command(char *line);

/* inputs.c */
/* Why a copy may differ from the real process. See Rerun.java. */
enum doubt { DOUBT_CLOCK = 1, DOUBT_THREADS = 2 };
extern unsigned inputs_doubts;
extern uint64_t inputs_limit;
/* The one that pauses the debugger, which the past must not repeat. */
extern int inputs_pause_signal;
/* `make` makes the call in the real process. */
long inputs_call(struct call *call, long (*make)(struct call *call));
void inputs_record(const struct call *call, long result, uint32_t capacity);
bool inputs_take_signal(enum signal_time when, siginfo_t *info);

/* kinds.c */
enum call_kind {
  OWN,     /* it concerns the process alone, so a copy makes it too, and it is not logged */
  OUTPUT,  /* to standard output or error, in pieces whose size depends on when the user stopped */
  /* These two change nothing outside, and may be the debugger's as well as the program's. */
  LOOKUP,  /* it asks about a name, the time or the process, or waits for a thread */
  READING, /* it opens, reads or closes a file that is only read */
  ORDERED, /* any other: a copy must make just those that the program did */
};
/* Whether gettimeofday is what the interpreter times itself by, and not the program's clock. */
extern bool kinds_is_self_timed;
enum call_kind kinds_of(const struct call *call);
bool kinds_reads_clock(long number);
bool kinds_joins_thread(const struct call *call);
/* The path that the call is about, or NULL. */
const char *kinds_path(const struct call *call);
/* Equal for two calls that ask the same. */
uint64_t kinds_key(const struct call *call);
/* Must see the outcome of every logged call, in the real process and in a copy. */
void kinds_note(const struct call *call, long result);

#endif
