/*
 * Early releases of 3.11 specialise a subscript so that it calls __getitem__ past any evaluator,
 * where the user's code would run unseen. They do that only for a function whose version, a serial
 * number, fits in 16 bits. So those numbers are used up before the program starts.
 */
#include "marked.h"

#define SOURCE "lambda box: box[0], type('Box', (), {'__getitem__': lambda box, key: key})()"
#define VERSIONS 0x10000

/* Has the subscript specialised once more, for a function that needs a new version. */
static bool specialises(PyObject *subscribe, struct unit *subscript, PyObject *box, PyObject *get) {
  PyFunction_SetDefaults(get, &_Py_NoneStruct);
  subscript[0].opcode = BINARY_SUBSCR_ADAPTIVE;
  subscript[1] = (struct unit){0}; /* the wait before it tries */
  Py_DecRef(PyObject_CallOneArg(subscribe, box));
  return subscript->opcode != BINARY_SUBSCR_ADAPTIVE;
}

static bool use_up_versions(PyObject *subscribe, PyObject *box) {
  struct py_code *code = (struct py_code *)PyFunction_GetCode(subscribe);
  struct unit *subscript = code->units;
  while (subscript->opcode != BINARY_SUBSCR)
    if (++subscript == code->units + code->length) return false;
  PyObject *get = PyObject_GetAttrString(box->type, "__getitem__");
  bool is_open = true;
  for (int i = 0; is_open && i <= VERSIONS; i++)
    is_open = specialises(subscribe, subscript, box, get);
  Py_DecRef(get);
  return !is_open;
}

bool subscripts_keep_from_inlining(void) {
  struct py_thread *thread = PyThreadState_Get();
  thread->tracing++;
  thread->loop->mode = UNTRACED;
  PyObject *globals = PyDict_New();
  PyObject *pair = PyRun_StringFlags(SOURCE, Py_eval_input, globals, globals, NULL);
  bool is_kept = pair && use_up_versions(PyTuple_GetItem(pair, 0), PyTuple_GetItem(pair, 1));
  Py_DecRef(pair);
  Py_DecRef(globals);
  PyErr_Clear();
  thread->loop->mode = TRACED;
  thread->tracing--;
  return is_kept;
}
