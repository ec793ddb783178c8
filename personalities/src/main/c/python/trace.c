/* The trace function, which turns Python's events into stops. */
#include "python.h"

URDB_THREAD struct returning trace_return;

void urdb_tracer_start(void) {}

static bool ends_iteration(PyObject *details) {
  PyObject *type = PyTuple_GetItem(details, 0);
  return type == PyExc_StopIteration || type == PyExc_StopAsyncIteration ||
         type == PyExc_GeneratorExit;
}

/* Only the first of the program's frames that an exception meets counts as where it was raised. */
static bool is_newly_raised(PyObject *details) {
  static URDB_THREAD PyObject *last_exception;
  static URDB_THREAD uint64_t last_call;
  PyObject *exception = PyTuple_GetItem(details, 1);
  bool passing_through = exception == last_exception && stack.top->id < last_call;
  last_exception = exception;
  last_call = stack.top->id;
  return !passing_through && stack.top->code->file && !ends_iteration(details);
}

/*
 * Python itself goes to another thread only at a call or a jump backwards, and some programs count
 * on that. So unless chaos is wanted, a turn that is over goes on to such a place.
 */
static __attribute__((noinline)) void offer_turn(PyObject *frame, int line) {
  static struct {
    PyObject *frame;
    int line;
  } last;
  bool loops = frame == last.frame && line <= last.line;
  last.frame = frame;
  last.line = line;
  if (!line || loops || urdb_engine_replays() || (urdb_turns.chaos && stack.top->code->file))
    turns_offer(line), last.frame = NULL;
}

/* The helper halts if a test has failed. `outcome` is what was returned, or what was raised. */
static __attribute__((noinline)) void judge_test(PyObject *frame, PyObject *outcome) {
  PyObject *type, *value, *traceback;
  PyErr_Fetch(&type, &value, &traceback);
  Py_DecRef(PyObject_CallMethod(helper, "judge", "OO", frame, outcome));
  PyErr_Restore(type, value, traceback);
}

int trace(PyObject *object, PyObject *frame, int what, PyObject *argument) {
  if (urdb_inside) return 0;
  if (chaining_function() && chaining_pass_on(object, frame, what, argument)) return -1;
  if (!urdb_debugged || !stack.bottom || what == PyTrace_OPCODE) return 0;
  bool counts = urdb_on_timeline;
  if (!counts) {
    language_wait_for_turn();
    halts_note_other_thread();
  }
  uint64_t returned = 0;
  if (what == PyTrace_CALL) calls_enter(frame);
  else if (stack.top->frame != frame) calls_align(frame);
  if (turn_is_due() && (what == PyTrace_CALL || what == PyTrace_LINE)) {
    offer_turn(frame, what == PyTrace_LINE ? PyFrame_GetLineNumber(frame) : 0);
    if (!urdb_debugged) return 0;
  }
  if (what == PyTrace_LINE && stack.top->code->file) {
    count_stop(PyFrame_GetLineNumber(frame), counts);
    return 0;
  }
  if (stack.top->code->judges_tests && argument && what != PyTrace_CALL && what != PyTrace_LINE)
    judge_test(frame, argument);
  if (what == PyTrace_RETURN) {
    trace_return = (struct returning){frame, argument};
    if (argument) returned = stack_returning();
    calls_leave(!argument);
  }
  bool raised = what == PyTrace_EXCEPTION && is_newly_raised(argument);
  count_event(returned, raised ? argument : NULL, counts);
  return 0;
}

void trace_mark(PyObject *frame, struct routine *opens, int line) {
  if (!urdb_debugged || urdb_inside) return;
  if (opens) {
    calls_enter_plain(frame, opens);
    if (turn_is_due()) offer_turn(frame, 0);
    if (urdb_debugged) count_event(0, NULL, true);
  } else if (stack.top->frame != frame) {
    calls_align(frame);
  }
  if (turn_is_due()) offer_turn(frame, line);
  if (!urdb_debugged) return;
  if (stack.top->code->file) count_stop(line, true);
  else count_event(0, NULL, true);
}
