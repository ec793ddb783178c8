/* The module _urdb, through which the helper and the tracer call each other. */
#include <pthread.h>

#include "python.h"

PyObject *helper;

static volatile bool inspecting, timeout_sent;

static PyObject *none(void) { return Py_BuildValue(""); }

builtin *replace_builtin(PyObject *module, const char *name, builtin *ours) {
  PyObject *function = PyObject_GetAttrString(module, name);
  Py_DecRef(function);
  PyErr_Clear();
  if (!function || function->type != &PyCFunction_Type) return NULL;
  PyMethodDef *definition = ((struct py_function *)function)->definition;
  if (definition->flags & ~(METH_VARARGS | METH_NOARGS | METH_O)) return NULL;
  builtin *real = definition->function;
  definition->function = ours;
  return real;
}

static PyObject *start(PyObject *module, PyObject *arguments) {
  (void)module;
  PyObject *sys, *time, *tool;
  if (!PyArg_ParseTuple(arguments, "OOOO", &helper, &sys, &time, &tool)) return NULL;
  Py_IncRef(helper);
  frames_start();
  lives_start();
  lock_start();
  stack_start_thread();
  clocks_start(time);
  trace_start(sys, !monitoring_start(tool));
  return PyErr_Occurred() ? NULL : none();
}

/* halt(cause, subject, frames): `frames` have left by an exception, and count as on the stack. */
static PyObject *halt(PyObject *module, PyObject *arguments) {
  (void)module;
  int cause;
  PyObject *subject, *frames;
  if (!PyArg_ParseTuple(arguments, "iOO", &cause, &subject, &frames)) return NULL;
  struct activation *top = stack.top;
  for (ssize_t i = 0; i < PyTuple_Size(frames); i++) calls_revive(PyTuple_GetItem(frames, i));
  halts_demand((enum urdb_cause)cause, subject, NULL);
  stack.top = top;
  return none();
}

static PyObject *detach(PyObject *module, PyObject *arguments) {
  (void)module, (void)arguments;
  urdb_debugged = false;
  evaluator_retire();
  return none();
}

/* call_of(frame): the number of its call, and the address by which frame_at finds it. */
static PyObject *call_of(PyObject *module, PyObject *arguments) {
  (void)module;
  PyObject *frame;
  if (!PyArg_ParseTuple(arguments, "O", &frame)) return NULL;
  const struct activation *call = calls_find(frame);
  return Py_BuildValue("KK", call ? call->id : 0, call ? call->frame : frames_bare(frame));
}

static PyObject *current_tick(PyObject *module, PyObject *arguments) {
  (void)module, (void)arguments;
  return Py_BuildValue("K", tick);
}

static PyObject *returned(PyObject *module, PyObject *arguments) {
  (void)module, (void)arguments;
  return Py_BuildValue("OO", frames_object(events_last_return.frame), events_last_return.value);
}

/* frame_at(call, address, id of its frame object) */
static PyObject *frame_at(PyObject *module, PyObject *arguments) {
  (void)module;
  unsigned long long call, frame, object;
  if (!PyArg_ParseTuple(arguments, "KKK", &call, &frame, &object)) return NULL;
  return Py_BuildValue("O", calls_object_at(call, (void *)frame, (PyObject *)object));
}

static PyObject *store_locals(PyObject *module, PyObject *arguments) {
  (void)module;
  PyObject *frame;
  if (!PyArg_ParseTuple(arguments, "O", &frame)) return NULL;
  if (PyFrame_LocalsToFast) PyFrame_LocalsToFast(frame, 0);
  return none();
}

/* own_work(1) and own_work(-1) go around what is no part of the user's expression. */
static PyObject *own_work(PyObject *module, PyObject *arguments) {
  (void)module;
  int change;
  if (!PyArg_ParseTuple(arguments, "i", &change)) return NULL;
  urdb_outside.helper_at_work += change;
  return none();
}

URDB_API PyObject *PyInit__urdb(void);

PyObject *PyInit__urdb(void) {
  static PyMethodDef methods[] = {
      {"start", start, METH_VARARGS, NULL},
      {"traced", threads_traced, METH_O, NULL},
      {"threads", threads_list, METH_NOARGS, NULL},
      {"halt", halt, METH_VARARGS, NULL},
      {"detach", detach, METH_VARARGS, NULL},
      {"call_of", call_of, METH_VARARGS, NULL},
      {"tick", current_tick, METH_VARARGS, NULL},
      {"returned", returned, METH_NOARGS, NULL},
      {"frame_at", frame_at, METH_VARARGS, NULL},
      {"occupant", lives_occupant, METH_VARARGS, NULL},
      {"store_locals", store_locals, METH_VARARGS, NULL},
      {"own_work", own_work, METH_VARARGS, NULL},
      {NULL, NULL, 0, NULL},
  };
  static PyModuleDef definition = {
      .references = 1, .name = "_urdb", .size = -1, .methods = methods};
  return PyModule_Create2(&definition, PYTHON_API_VERSION);
}

bool language_holds(const char *condition, const struct activation *call) {
  lock_keep(urdb_inside);
  PyObject *verdict = PyObject_CallMethod(helper, "holds", "sO", condition, calls_object_of(call));
  lock_keep(false);
  bool result = !verdict || PyObject_IsTrue(verdict);
  if (!verdict) PyErr_Clear();
  Py_DecRef(verdict);
  return result;
}

struct question {
  const char *request;
  const struct activation *call;
  PyObject *subject;
};

/* If it came as the helper was finishing, the program would get it. */
static void use_up_timeout(void) {
  timeout_sent = false;
  PyErr_Clear();
  Py_DecRef(PyObject_CallMethod(helper, "idle", NULL));
  PyErr_Clear();
}

static void ask_helper(void *argument) {
  const struct question *question = argument;
  PyObject *subject = question->subject, *type, *value, *traceback, *nothing = none();
  PyErr_Fetch(&type, &value, &traceback);
  PyObject *frame = calls_object_of(question->call);
  /* The program may be at its recursion limit. */
  int limit = Py_GetRecursionLimit();
  Py_SetRecursionLimit(limit + 200);
  inspecting = true;
  PyObject *answer = PyObject_CallMethod(helper, "inspect", "sOO", question->request,
                                         frame ? frame : nothing, subject ? subject : nothing);
  inspecting = false;
  if (timeout_sent) use_up_timeout();
  Py_SetRecursionLimit(limit);
  urdb_put_text(answer ? PyUnicode_AsUTF8(answer) : "{\"error\": \"Python cannot answer here.\"}");
  Py_DecRef(answer);
  Py_DecRef(nothing);
  PyErr_Restore(type, value, traceback);
}

void language_inspect(const char *request, const struct activation *call, void *subject) {
  lock_run_with(ask_helper, &(struct question){request, call, subject});
}

static int time_out(void *unused) {
  (void)unused;
  if (!inspecting) return 0;
  PyErr_SetString(PyExc_TimeoutError, "it took too long");
  return -1;
}

/* Only the main thread makes pending calls. */
void language_interrupt(void) {
  if (!inspecting) return;
  if (urdb_main_thread) Py_AddPendingCall(time_out, NULL);
  else if (PyGILState_Check())
    timeout_sent = PyThreadState_SetAsyncExc(pthread_self(), PyExc_TimeoutError);
}
