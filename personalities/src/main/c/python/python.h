/* The Python tracer: a counting tracer whose stops are the line events of a trace function. */
#ifndef URDB_PYTHON_H
#define URDB_PYTHON_H

#include "../counting/counting.h"
#include "cpython.h"

/* The functions that urdb_runner.py has handed over. */
extern PyObject *helper;

struct routine;

/* module.c */
typedef PyObject *builtin(PyObject *module, PyObject *arguments);
/* Changes what a function of a built-in module does, under any name. Returns what it did. */
builtin *replace_builtin(PyObject *module, const char *name, builtin *ours);

/* clocks.c */
void clocks_start(PyObject *time);

/* calls.c */
void calls_start(void);
struct routine *calls_routine_of(PyObject *code);
bool calls_is_helpers(PyObject *frame);
void calls_enter(PyObject *frame);
/* For a routine that is known, and is no generator. */
void calls_enter_plain(PyObject *frame, struct routine *routine);
void calls_leave(bool raising);
void calls_align(PyObject *frame);
/* Puts back a call that has left by an exception, for the halt at an uncaught one. */
void calls_revive(PyObject *frame);

/* chaining.c */
void chaining_start(PyObject *sys);
void chaining_start_thread(void);
/* The program's own trace function in this thread, or NULL. */
Py_tracefunc *chaining_function(void);
Py_tracefunc chaining_pass_on;

/* threads.c */
/* What to start a thread with, in place of this function. */
builtin threads_traced;
/* The id and the ident of each thread that takes turns. */
builtin threads_list;

/* trace.c */
/* The latest return. Its objects are alive only during the halt that it makes. */
extern URDB_THREAD struct returning {
  PyObject *frame, *value;
} trace_return;
int trace(PyObject *object, PyObject *frame, int what, PyObject *argument);
/* A line event, after the call event if this `opens` a routine. */
void trace_mark(PyObject *frame, struct routine *opens, int line);

/* evaluator.c, which does nothing unless this is Python 3.11: see marked.h. */
void evaluator_start(void);
void evaluator_start_thread(void);
void evaluator_end_thread(void);
/* From here on everything is traced. */
void evaluator_retire(void);
void evaluator_look_for_rivals(void);

/* disguise.c */
PyObject *disguise_original_of(PyObject *code);

/* lives.c */
void lives_start(void);
/* occupant(address, type): a tuple of the object that is there, or an empty one. */
builtin lives_occupant;

/* lock.c */
void lock_start(void);
/* While the helper runs in a thread that has the lock, no other can take it. */
void lock_keep(bool keep);
/* In a halted process, wherever the lock is. */
void lock_run_with(void (*work)(void *), void *argument);

#endif
