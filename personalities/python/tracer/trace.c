/* The trace function, by which Pythons before 3.12 report their events. */
#include "python.h"

bool trace_gives_events;

static PyObject *offset_attribute;

void trace_start(PyObject *sys, bool gives_events) {
  trace_gives_events = gives_events;
  offset_attribute = PyUnicode_InternFromString("f_lasti");
  chaining_start(sys);
  if (gives_events && !chaining_function()) evaluator_start();
}

/* A generator's first call event is where it starts. */
static bool resumes(PyObject *object, struct routine *routine) {
  if (!routine->resumable) return false;
  PyObject *number = PyObject_GetAttr(object, offset_attribute);
  long offset = PyLong_AsLong(number);
  Py_DecRef(number);
  if (routine->start_offset == NOT_STARTED) routine->start_offset = offset;
  return offset > routine->start_offset;
}

int trace(PyObject *tracer, PyObject *object, int what, PyObject *argument) {
  if (urdb_inside) return 0;
  if (chaining_function() && chaining_pass_on(tracer, object, what, argument)) return -1;
  if (!trace_gives_events || !stack.bottom || what == PyTrace_OPCODE || !events_are_wanted())
    return 0;
  void *frame = frames_bare(object);
  struct routine *routine = what != PyTrace_CALL && frame == stack.top->frame
                                ? (struct routine *)stack.top->code
                                : calls_routine_of(frames_code(frame));
  if (!is_followed(routine)) {
    if (what == PyTrace_EXCEPTION) events_raise_in_library();
    else if (what == PyTrace_CALL || what == PyTrace_LINE) events_in_library();
  } else if (what == PyTrace_CALL) {
    events_call(frame, routine, resumes(object, routine));
  } else if (what == PyTrace_LINE) {
    events_line(frame, PyFrame_GetLineNumber(object));
  } else if (what == PyTrace_RETURN) {
    events_return(frame, argument);
  } else {
    events_raise(frame, argument);
  }
  return 0;
}
