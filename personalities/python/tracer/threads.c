/* Has the threads that Python starts traced, with no frame of ours for the program to notice. */
#include "python.h"

/* Python would name our function in the report, and not the program's. */
static PyObject *report_error(PyObject *function) {
  if (PyErr_ExceptionMatches(PyExc_SystemExit)) return NULL;
  if (PyErr_FormatUnraisable)
    PyErr_FormatUnraisable("Exception ignored in thread started by %R", function);
  else _PyErr_WriteUnraisableMsg("in thread started by", function);
  return Py_BuildValue("");
}

static PyObject *run_traced(PyObject *function, PyObject *arguments, PyObject *keywords) {
  stack_start_thread();
  chaining_start_thread();
  evaluator_start_thread();
  PyObject *result = PyObject_Call(function, arguments, keywords);
  evaluator_end_thread();
  return result ? result : report_error(function);
}

PyObject *threads_traced(PyObject *module, PyObject *function) {
  static PyMethodDef definition = {"run_traced", (builtin *)(void (*)(void))run_traced,
                                   METH_VARARGS | METH_KEYWORDS, NULL};
  (void)module;
  if (!trace_gives_events) return Py_BuildValue("O", function);
  /* All threads share one evaluator, which can follow them only if they take turns. */
  if (urdb_engine.holds_threads) evaluator_retire();
  return PyCFunction_NewEx(&definition, function, NULL);
}

PyObject *threads_list(PyObject *module, PyObject *unused) {
  (void)module, (void)unused;
  PyObject *list = PyList_New(0);
  for (const struct urdb_thread *each = urdb_turns.threads; list && each; each = each->next) {
    PyObject *pair = Py_BuildValue("KK", each->id, each->pointer);
    if (pair) PyList_Append(list, pair);
    Py_DecRef(pair);
  }
  return list;
}
