/* Frames and tracebacks show the program its own code and offsets, never a marked copy's. */
#include "marked.h"

static struct table copies;
static PyObject *real_traceback_offset;

void disguise_add(const struct copy *copy) {
  *(const struct copy **)table_add(&copies, copy->code, sizeof copy) = copy;
}

static PyObject *code_of(PyObject *frame) { return frames_code(frames_bare(frame)); }

static const struct copy *copy_run_by(PyObject *frame) {
  const struct copy **found = table_find(&copies, code_of(frame));
  return found ? *found : NULL;
}

PyObject *disguise_original_of(PyObject *code) {
  const struct copy **found = table_find(&copies, code);
  return found ? (*found)->original : code;
}

static PyObject *original_offset(PyObject *frame, long offset) {
  const struct copy *copy = copy_run_by(frame);
  long size = sizeof(struct unit);
  bool inside = copy && offset >= 0 && offset / size < copy->code->length;
  return PyLong_FromLong(inside ? copy->origins[offset / size] * size : offset);
}

static PyObject *frame_code(PyObject *frame, void *unused) {
  (void)unused;
  PyObject *original = disguise_original_of(code_of(frame));
  Py_IncRef(original);
  return original;
}

static PyObject *frame_offset(PyObject *frame, void *unused) {
  return (void)unused, original_offset(frame, PyFrame_GetLasti(frame));
}

static long number_from(PyObject *object) {
  long number = object ? PyLong_AsLong(object) : -1;
  Py_DecRef(object);
  return number;
}

/* The program may have made it, from an offset that it was shown. Then its line will not fit. */
static PyObject *traceback_offset(PyObject *traceback, void *unused) {
  (void)unused;
  long offset = number_from(PyObject_CallMethod(real_traceback_offset, "__get__", "O", traceback));
  long line = number_from(PyObject_GetAttrString(traceback, "tb_lineno"));
  PyObject *frame = PyObject_GetAttrString(traceback, "tb_frame"), *code = code_of(frame);
  Py_DecRef(frame);
  if (PyErr_Occurred()) return NULL;
  bool fits = PyCode_Addr2Line(code, (int)offset) == line;
  return fits ? original_offset(frame, offset) : PyLong_FromLong(offset);
}

static void override(PyObject *type, PyGetSetDef *attribute) {
  PyObject *members = PyObject_GenericGetDict(type, NULL);
  PyObject *descriptor = PyDescr_NewGetSet(type, attribute);
  PyDict_SetItemString(members, attribute->name, descriptor);
  PyType_Modified(type);
  Py_DecRef(descriptor);
  Py_DecRef(members);
}

void disguise_start(void) {
  static PyGetSetDef code = {.name = "f_code", .get = frame_code};
  static PyGetSetDef offset = {.name = "f_lasti", .get = frame_offset};
  static PyGetSetDef offset_in_traceback = {.name = "tb_lasti", .get = traceback_offset};
  real_traceback_offset = PyObject_GetAttrString(&PyTraceBack_Type, "tb_lasti");
  override(&PyFrame_Type, &code);
  override(&PyFrame_Type, &offset);
  override(&PyTraceBack_Type, &offset_in_traceback);
}
