/* The Python tracer: a counting tracer whose stops are Python's line events. */
#ifndef URDB_PYTHON_H
#define URDB_PYTHON_H

#include "counting.h"
#include "cpython.h"

/* The functions that urdb_runner.py has handed over. */
extern PyObject *helper;

#define NOT_STARTED INT32_MAX

/* A code object. */
struct routine {
  struct code code;
  bool resumable, is_helpers;
  bool is_monitored; /* its lines and returns are reported */
  long start_offset; /* where a call that has not run yet stands */
};

static inline bool is_followed(const struct routine *routine) {
  return routine->code.file || routine->code.judges_tests;
}

/* module.c */
typedef PyObject *builtin(PyObject *module, PyObject *arguments);
/* Changes what a function of a built-in module does, under any name. Returns what it did. */
builtin *replace_builtin(PyObject *module, const char *name, builtin *ours);

/* clocks.c */
void clocks_start(PyObject *time);

/* frames.c. Here and below, a `frame` is a bare one, and an `object` is a frame object. */
extern struct frame_layout {
  bool is_known;
  size_t link_word, current_word; /* in a thread's state. With no link, the first is zero */
} frame_layout;
void frames_start(void);
void *frames_bare(PyObject *object);
/* These give no new reference. */
PyObject *frames_object(void *frame);
PyObject *frames_code(void *frame);
void *frames_caller(void *frame);
/* Says whether it could be read. The offset is in the bare frame. */
bool frames_variable(void *frame, uint64_t offset, PyObject **value);

/* Where this thread keeps its innermost frame. The layout must be known. */
static inline void **frames_current(void) {
  void **words = (void **)PyThreadState_Get();
  if (frame_layout.link_word) words = words[frame_layout.link_word];
  return words + frame_layout.current_word;
}

/* calls.c */
struct routine *calls_routine_of(PyObject *code);
void calls_enter(void *frame, struct routine *routine, bool resumes);
/* `remains` is the call's frame object, if an exception has ended it. */
void calls_leave(PyObject *remains);
/*
 * Makes this the innermost call, and says whether it is a new one. Not all calls are reported,
 * events go missing at the recursion limit, and greenlets switch stacks without any.
 */
bool calls_align(void *frame);
bool calls_has_own_caller(void *frame);
/* The call on any thread's stack that this is the frame object of, or NULL. */
const struct activation *calls_find(PyObject *object);
/* Puts back a call that has left by an exception, for the halt at an uncaught one. */
void calls_revive(PyObject *object);
PyObject *calls_object_of(const struct activation *call);
/* Of a call that is known to exist, maybe off the stack. It will have had that object. */
PyObject *calls_object_at(uint64_t id, void *frame, PyObject *object);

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

/* events.c */
/* The latest return. It can be looked at only during the halt that it makes. */
extern URDB_THREAD struct returning {
  void *frame;
  PyObject *value;
} events_last_return;
/* Whether library code may run for any time without an event. */
extern bool events_skip_library;
void events_call(void *frame, struct routine *routine, bool resumes);
void events_line(void *frame, int line);
/* With no value, an exception has ended the call. */
void events_return(void *frame, PyObject *value);
/* `details` is as sys.exc_info gives it. */
void events_raise(void *frame, PyObject *details);
/* These two are for code that is not on the shadow stack. */
void events_raise_in_library(void);
void events_in_library(void);

/* Comes before each event. A thread that runs freely waits here during a halt. */
static inline bool events_are_wanted(void) {
  if (urdb_debugged && !urdb_on_timeline) {
    language_wait_for_turn();
    halts_note_other_thread();
  }
  return urdb_debugged;
}

/* monitoring.c. Says whether this Python has sys.monitoring, which it then uses. */
bool monitoring_start(PyObject *tool);

/* library.c. Counts a hit of that place, and says whether it is to fall silent. */
bool library_is_busy(PyObject *code, long offset);

/* trace.c */
extern bool trace_gives_events;
void trace_start(PyObject *sys, bool gives_events);
Py_tracefunc trace;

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
