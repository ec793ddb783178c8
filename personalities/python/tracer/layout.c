/* Checks cpython311.h against what the public API says of the running interpreter. */
#include "marked.h"

static bool has_number(PyObject *object, const char *name, long expected) {
  PyObject *number = PyObject_GetAttrString(object, name);
  bool same = number && PyLong_AsLong(number) == expected;
  Py_DecRef(number);
  PyErr_Clear();
  return same;
}

static bool is_code(struct py_code *code, PyObject *object) {
  return (PyObject *)code == object &&
         has_number(object->type, "__basicsize__", offsetof(struct py_code, units)) &&
         has_number(object, "co_flags", code->flags) &&
         has_number(object, "co_argcount", code->arguments) &&
         has_number(object, "co_kwonlyargcount", code->keyword_only) &&
         has_number(object, "co_stacksize", code->stack_size) &&
         has_number(object, "co_firstlineno", code->first_line);
}

/* No pointer is followed before the fields around it have been found right. */
bool layout_is_known(void) {
  if (!frame_layout.is_known || Py_Version >> 16 != 0x030b || !_PyInterpreterState_SetEvalFrameFunc)
    return false;
  struct py_thread *thread = PyThreadState_Get();
  if (thread->interpreter != PyInterpreterState_Get() || thread->trace != trace ||
      thread->profile || thread->tracing || thread->loop->mode != TRACED)
    return false;
  PyObject *object = PyEval_GetFrame();
  struct py_frame *frame = thread->loop->frame;
  return frame == frames_bare(object) && frame->object == object &&
         is_code(frame->code, frames_code(frame)) &&
         (char *)frame->instruction - (char *)frame->code->units == PyFrame_GetLasti(object) &&
         thread->frames_top == frame->slots + frame->code->variables + frame->code->stack_size &&
         thread->frames_top <= thread->frames_limit;
}
