/*
 * From 3.12 on, Python reports its events to sys.monitoring's callbacks. They need no frame object,
 * and library code can be left to run at full speed. The stops are those of a trace function.
 */
#include "python.h"

#define ONE_POSITIVE_DIGIT 8
#define IMMORTAL 4UL

/* urdb_monitoring.py's, by which local events are set. */
static PyObject *tool, *disable;
/* By the address of a jump: the line that it repeats. */
static struct table loops;

static PyObject *go_on(void) { return &_Py_NoneStruct; }

/*
 * Switches the event off at this place. Neither result needs a new reference: from 3.12 on, both
 * are immortal.
 */
static PyObject *unwanted(void) { return urdb_inside ? go_on() : disable; }

/* From 3.12 on, a small number has a count of its digits, and then the first of them. */
static inline int line_in(PyObject *number) {
  const struct {
    PyObject header;
    uintptr_t digits;
    uint32_t first;
  } *fields = (void *)number;
  return (fields->digits & ~IMMORTAL) == ONE_POSITIVE_DIGIT ? (int)fields->first
                                                            : (int)PyLong_AsLong(number);
}

static inline bool is_wanted(void) {
  if (urdb_inside || !events_are_wanted()) return false;
  if (__builtin_expect(!stack.bottom, false)) stack_start_thread();
  return true;
}

static __attribute__((noinline)) void listen_to(PyObject *code, struct routine *routine) {
  routine->is_monitored = true;
  Py_DecRef(PyObject_CallMethod(tool, "listen_to", "O", code));
  PyErr_Clear();
}

static inline void enter(PyObject *code, struct routine *routine, bool resumes) {
  if (!routine->is_monitored) listen_to(code, routine);
  events_call(*frames_current(), routine, resumes);
}

static PyObject *pass_in_library(PyObject *const *arguments) {
  events_in_library();
  return library_is_busy(arguments[0], PyLong_AsLong(arguments[1])) ? disable : go_on();
}

/* The arguments begin with the code, and with an offset in it or a line. */
#define CALLBACK(name)                                                               \
  static PyObject *name(__attribute__((unused)) PyObject *callback,                  \
                        PyObject *const *arguments, __attribute__((unused)) size_t count, \
                        __attribute__((unused)) PyObject *keywords)

CALLBACK(on_start) {
  if (!is_wanted()) return unwanted();
  struct routine *routine = calls_routine_of(arguments[0]);
  if (!is_followed(routine)) return pass_in_library(arguments);
  if (routine->start_offset == NOT_STARTED) routine->start_offset = PyLong_AsLong(arguments[1]);
  enter(arguments[0], routine, false);
  /* A line in a new frame tells of a call too. Only a generator's could be an old call. */
  return routine->code.file && !routine->resumable ? disable : go_on();
}

CALLBACK(on_resume) {
  if (!is_wanted()) return unwanted();
  struct routine *routine = calls_routine_of(arguments[0]);
  if (!is_followed(routine)) return disable;
  enter(arguments[0], routine, true);
  return go_on();
}

CALLBACK(on_line) {
  if (!is_wanted()) return unwanted();
  events_line(*frames_current(), line_in(arguments[1]));
  return go_on();
}

/* A jump back within one line is a line event for a trace function, but not for sys.monitoring. */
CALLBACK(on_jump) {
  long from = PyLong_AsLong(arguments[1]), to = PyLong_AsLong(arguments[2]);
  if (urdb_inside) return go_on();
  if (to > from || !is_wanted()) return disable;
  PyObject *code = arguments[0];
  int *line = table_find(&loops, (char *)code + from);
  if (!line) {
    if (!calls_routine_of(code)->code.file) return pass_in_library(arguments);
    int target = PyCode_Addr2Line(code, (int)to);
    if (target < 0 || target != PyCode_Addr2Line(code, (int)from)) return disable;
    *(line = table_add(&loops, (char *)code + from, sizeof *line)) = target;
  }
  events_line(*frames_current(), *line);
  return go_on();
}

CALLBACK(on_return) {
  if (!is_wanted()) return unwanted();
  events_return(*frames_current(), arguments[2]);
  return go_on();
}

/* The last three cannot be switched off. */
static struct routine *followed(PyObject *code) {
  struct routine *routine = is_wanted() ? calls_routine_of(code) : NULL;
  return routine && is_followed(routine) ? routine : NULL;
}

CALLBACK(on_throw) {
  struct routine *routine = followed(arguments[0]);
  if (routine) enter(arguments[0], routine, PyLong_AsLong(arguments[1]) > routine->start_offset);
  return go_on();
}

CALLBACK(on_unwind) {
  if (followed(arguments[0])) events_return(*frames_current(), NULL);
  return go_on();
}

CALLBACK(on_raise) {
  if (!followed(arguments[0])) {
    if (!urdb_inside) events_raise_in_library();
    return go_on();
  }
  PyObject *error = arguments[2], *traceback = PyException_GetTraceback(error);
  PyObject *details = PyTuple_Pack(3, error->type, error, traceback ? traceback : go_on());
  if (details) events_raise(*frames_current(), details);
  Py_DecRef(details);
  Py_DecRef(traceback);
  PyErr_Clear();
  return go_on();
}

/* A function's own way of being called would count as recursion, and fail at the limit. */
static PyObject *callback(py_vectorcall *function) {
  static PyMethodDef definition = {"callback", NULL, METH_O, NULL};
  struct py_function *made = (struct py_function *)PyCFunction_NewEx(&definition, NULL, NULL);
  made->call = function;
  return &made->header;
}

bool monitoring_start(PyObject *new_tool) {
  if (new_tool == &_Py_NoneStruct || !frame_layout.is_known) return false;
  Py_IncRef(tool = new_tool);
  disable = PyObject_GetAttrString(tool, "DISABLE");
  Py_DecRef(PyObject_CallMethod(
      tool, "start", "{sNsNsNsNsNsN}{sNsNsN}", "PY_START", callback(on_start), "PY_RESUME",
      callback(on_resume), "JUMP", callback(on_jump), "PY_THROW", callback(on_throw), "PY_UNWIND",
      callback(on_unwind), "RAISE", callback(on_raise), "LINE", callback(on_line), "PY_RETURN",
      callback(on_return), "PY_YIELD", callback(on_return)));
  return events_skip_library = true;
}
