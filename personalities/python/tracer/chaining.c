/*
 * A thread has one trace function, and history depends on ours. So one that the program sets, as
 * coverage.py does, is kept here and is passed each event. sys.gettrace still gives its object.
 * Where sys.monitoring gives us our events, ours is set only to keep the helper's from the program.
 */
#include <sys/mman.h>
#include <sys/syscall.h>

#include "python.h"

/* The trace function is among the first members of a thread's state. */
#define WORDS_SEARCHED 28
#define JUMP_SIZE 12

typedef void setter(Py_tracefunc *, PyObject *);

/* A function of the C API whose start we have replaced with a jump to our own. */
static struct diverted {
  setter *real, *ours;
  char start[JUMP_SIZE];
} one_thread, all_threads;

/* What the program has set, for one thread or for all. The later setting holds. */
struct choice {
  Py_tracefunc *function;
  uint64_t round;
};
static URDB_THREAD struct choice for_this_thread;
static struct choice for_all_threads;

static size_t function_word;
static builtin *real_settrace, *real_settrace_in_all;
static PyObject *gettrace;
static int (*real_take_lock)(void);
/* By frame: whether the program's function has asked not to hear of its lines. */
static struct table muted;

static void write_jump(const struct diverted *function) {
  write_jump_by_rax(function->real, (uintptr_t)function->ours);
}

/* A symbol of ours would not do: Python's executable comes first in the search. */
static void divert(struct diverted *function, setter *real, setter *ours) {
  uintptr_t page = (uintptr_t)real & ~(URDB_PAGE - 1);
  *function = (struct diverted){.real = real, .ours = ours};
  if (!real) return;
  if (urdb_sys(SYS_mprotect, page, (uintptr_t)real + JUMP_SIZE - page,
               PROT_READ | PROT_WRITE | PROT_EXEC))
    urdb_die("this system does not let a process change its own code");
  copy_bytes(function->start, (void *)real, JUMP_SIZE);
  write_jump(function);
}

static void install_ours(const struct diverted *function, Py_tracefunc *programs,
                         PyObject *object) {
  copy_bytes((void *)function->real, function->start, JUMP_SIZE);
  function->real(programs || trace_gives_events ? trace : NULL, object);
  write_jump(function);
}

static void set_in_this_thread(Py_tracefunc *function, PyObject *object) {
  for_this_thread = (struct choice){function, for_all_threads.round};
  install_ours(&one_thread, function, object);
  if (function) evaluator_retire();
}

static void set_in_all_threads(Py_tracefunc *function, PyObject *object) {
  for_all_threads = (struct choice){function, for_all_threads.round + 1};
  install_ours(&all_threads, function, object);
}

static Py_tracefunc **thread_words(void) { return (Py_tracefunc **)PyThreadState_Get(); }

/* Python's own code may have set or removed the function past the C API. */
static void adopt(setter *set) {
  Py_tracefunc *function = thread_words()[function_word];
  if (function == trace) return;
  PyObject *type, *value, *traceback;
  PyErr_Fetch(&type, &value, &traceback);
  PyObject *object = function ? PyObject_CallObject(gettrace, NULL) : NULL;
  set(function, object == &_Py_NoneStruct ? NULL : object);
  Py_DecRef(object);
  PyErr_Restore(type, value, traceback);
}

static PyObject *settrace(PyObject *module, PyObject *function) {
  PyObject *result = real_settrace(module, function);
  adopt(set_in_this_thread);
  return result;
}

static PyObject *settrace_in_all(PyObject *module, PyObject *function) {
  PyObject *result = real_settrace_in_all(module, function);
  adopt(set_in_all_threads);
  return result;
}

/* A thread that C code has started gets a new state each time that it calls into Python. */
static int take_lock_and_trace(void) {
  int before = real_take_lock();
  if (urdb_debugged && !urdb_inside && urdb_on_timeline && !thread_words()[function_word]) {
    stack_start_thread();
    chaining_start_thread();
  }
  return before;
}

void chaining_start(PyObject *sys) {
  Py_tracefunc *before[WORDS_SEARCHED], **words = thread_words();
  gettrace = PyObject_GetAttrString(sys, "gettrace");
  copy_bytes(before, words, sizeof before);
  PyObject *object = PyObject_CallObject(gettrace, NULL);
  PyEval_SetTrace(trace, object == &_Py_NoneStruct ? NULL : object);
  Py_DecRef(object);
  while (words[function_word] != trace)
    if (++function_word == WORDS_SEARCHED) urdb_die("this Python does not take a trace function");
  for_this_thread.function = before[function_word];
  if (!for_this_thread.function && !trace_gives_events) PyEval_SetTrace(NULL, NULL);
  /* This comes first, since it leaves its page read-only. */
  if (urdb_turns.threads && trace_gives_events)
    real_take_lock = urdb_engine_divert(PyGILState_Ensure, take_lock_and_trace);
  divert(&one_thread, PyEval_SetTrace, set_in_this_thread);
  divert(&all_threads, PyEval_SetTraceAllThreads, set_in_all_threads);
  real_settrace = replace_builtin(sys, "settrace", settrace);
  real_settrace_in_all = replace_builtin(sys, "_settraceallthreads", settrace_in_all);
}

void chaining_start_thread(void) { set_in_this_thread(NULL, NULL); }

Py_tracefunc *chaining_function(void) {
  return for_this_thread.round < for_all_threads.round ? for_all_threads.function
                                                       : for_this_thread.function;
}

/* Python would keep that frame's lines from us too. */
static void keep_lines_coming(PyObject *frame) {
  PyObject *wanted = PyObject_GetAttrString(frame, "f_trace_lines");
  Py_DecRef(wanted);
  if (wanted == &_Py_TrueStruct) return;
  PyObject_SetAttrString(frame, "f_trace_lines", &_Py_TrueStruct);
  bool *is_muted = table_find(&muted, frame);
  *(is_muted ? is_muted : (bool *)table_add(&muted, frame, sizeof *is_muted)) = true;
}

static bool is_helpers(PyObject *frame) {
  return calls_routine_of(frames_code(frames_bare(frame)))->is_helpers;
}

int chaining_pass_on(PyObject *object, PyObject *frame, int what, PyObject *argument) {
  bool *is_muted = table_find(&muted, frame);
  if (is_muted && what == PyTrace_CALL) *is_muted = false;
  if ((is_muted && *is_muted && what == PyTrace_LINE) || is_helpers(frame)) return 0;
  int failed = chaining_function()(object, frame, what, argument);
  adopt(set_in_this_thread);
  if (!failed && trace_gives_events) keep_lines_coming(frame);
  return failed;
}
