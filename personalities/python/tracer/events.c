/* Turns Python's events into stops, whether a trace function or sys.monitoring has heard them. */
#include "python.h"

URDB_THREAD struct returning events_last_return;
bool events_skip_library;

void urdb_tracer_start(void) {}

static bool ends_iteration(PyObject *details) {
  PyObject *type = PyTuple_GetItem(details, 0);
  return type == PyExc_StopIteration || type == PyExc_StopAsyncIteration ||
         type == PyExc_GeneratorExit;
}

static URDB_THREAD struct {
  PyObject *exception;
  uint64_t call;
} last_raise;

/* Only the first of the program's frames that an exception meets counts as where it was raised. */
static bool is_newly_raised(PyObject *details) {
  PyObject *exception = PyTuple_GetItem(details, 1);
  bool passing_through = exception == last_raise.exception && stack.top->id < last_raise.call;
  last_raise.exception = exception;
  last_raise.call = stack.top->id;
  return !passing_through && stack.top->code->file && !ends_iteration(details);
}

/*
 * Python itself goes to another thread only at a call or a jump backwards, and some programs count
 * on that. So unless chaos is wanted, a turn that is over goes on to such a place.
 */
static __attribute__((noinline)) void offer_turn(void *frame, int line) {
  static struct {
    void *frame;
    int line;
  } last;
  bool loops = frame == last.frame && line <= last.line;
  last.frame = frame;
  last.line = line;
  if (!line || loops || urdb_engine_replays() || (urdb_turns.chaos && stack.top->code->file))
    turns_offer(line), last.frame = NULL;
}

/* Returns false if the process is no longer debugged when this thread goes on. */
static inline bool keeps_turn(void *frame, int line) {
  if (!turn_is_due()) return true;
  offer_turn(frame, line);
  return urdb_debugged;
}

/* The helper halts if a test has failed. `outcome` is what was returned, or what was raised. */
static __attribute__((noinline)) void judge_test(void *frame, PyObject *outcome) {
  PyObject *type, *value, *traceback;
  PyErr_Fetch(&type, &value, &traceback);
  Py_DecRef(PyObject_CallMethod(helper, "judge", "OO", frames_object(frame), outcome));
  PyErr_Restore(type, value, traceback);
}

static inline void be_in(void *frame) {
  if (__builtin_expect(stack.top->frame != frame, false)) calls_align(frame);
}

void events_call(void *frame, struct routine *routine, bool resumes) {
  calls_enter(frame, routine, resumes);
  if (keeps_turn(frame, 0)) count_event(0, NULL, false);
}

void events_line(void *frame, int line) {
  bool is_new = stack.top->frame != frame && calls_align(frame);
  if ((is_new && !keeps_turn(frame, 0)) || !keeps_turn(frame, line)) return;
  if (stack.top->code->file) count_stop(line, false);
  else count_event(0, NULL, false);
}

void events_return(void *frame, PyObject *value) {
  be_in(frame);
  if (stack.top->code->judges_tests && value) judge_test(frame, value);
  uint64_t id = stack.top->id;
  bool is_heard = value && id && (stack_return_is_awaited() || calls_has_own_caller(frame));
  events_last_return = (struct returning){frame, value};
  /* A traceback may show a call after it has left by an exception, so that is remembered. */
  calls_leave(value || !stack.top->code->file ? NULL : frames_object(frame));
  count_event(is_heard ? id : 0, NULL, false);
}

void events_raise(void *frame, PyObject *details) {
  be_in(frame);
  if (stack.top->code->judges_tests) judge_test(frame, details);
  count_event(0, is_newly_raised(details) ? details : NULL, false);
}

void events_raise_in_library(void) { last_raise.call = 0; }

void events_in_library(void) {
  if (keeps_turn(NULL, 0)) count_event(0, NULL, false);
}
