/*
 * From 3.11 on a call runs in a bare frame, and Python makes a frame object only if someone asks.
 * That is slow, so the tracer knows a call by its bare frame. Before 3.11 the two are the same.
 */
#include "python.h"

/* What we look for is among the first words of a frame, and of a thread's state. */
#define WORDS_SEARCHED 12
/* In a frame object, after its header and its link to the caller. */
#define BARE_FRAME_WORD 3
/* From 3.14 on, the low bits of a reference in a frame are flags. */
#define FLAGS 3UL

extern void *__libc_stack_end;

struct frame_layout frame_layout;

static size_t code_word, caller_word;

static bool find_word(void *const *words, const void *wanted, size_t *index) {
  for (*index = 0; *index < WORDS_SEARCHED; ++*index)
    if (((uintptr_t)words[*index] & ~FLAGS) == (uintptr_t)wanted) return true;
  return false;
}

/* Up to 3.12 the thread's state leads to its frame by way of a structure on the C stack. */
static bool find_current(void *const *state, const void *frame) {
  if (find_word(state, frame, &frame_layout.current_word)) return true;
  for (size_t i = 0; i < WORDS_SEARCHED; i++) {
    void *const *link = state[i];
    frame_layout.link_word = i;
    if (link > (void **)&link && (char *)link < (char *)__libc_stack_end &&
        find_word(link, frame, &frame_layout.current_word))
      return true;
  }
  return false;
}

void frames_start(void) {
  if (!&Py_Version) return;
  PyObject *object = PyEval_GetFrame(), *code = PyFrame_GetCode(object);
  PyObject *caller = PyFrame_GetBack(object);
  void *const *frame = ((void **)object)[BARE_FRAME_WORD];
  frame_layout.is_known = find_word(frame, code, &code_word) &&
                          find_word(frame, ((void **)caller)[BARE_FRAME_WORD], &caller_word) &&
                          find_current((void **)PyThreadState_Get(), frame);
  Py_DecRef(code);
  Py_DecRef(caller);
}

void *frames_bare(PyObject *object) {
  return frame_layout.is_known ? ((void **)object)[BARE_FRAME_WORD] : object;
}

/* Python gives the object only of the current frame, so this one is made that for a moment. */
PyObject *frames_object(void *frame) {
  if (!frame_layout.is_known) return frame;
  void **current = frames_current(), *real = *current;
  *current = frame;
  PyObject *object = PyEval_GetFrame();
  *current = real;
  return object;
}

PyObject *frames_code(void *frame) {
  if (frame_layout.is_known) return (PyObject *)(((uintptr_t *)frame)[code_word] & ~FLAGS);
  PyObject *code = PyFrame_GetCode(frame);
  Py_DecRef(code);
  return code;
}

bool frames_variable(void *frame, uint64_t offset, PyObject **value) {
  if (&Py_Version && !frame_layout.is_known) return false;
  *value = (PyObject *)(*(uintptr_t *)((char *)frame + offset) & ~FLAGS);
  return true;
}

void *frames_caller(void *frame) {
  if (frame_layout.is_known) return ((void **)frame)[caller_word];
  PyObject *caller = PyFrame_GetBack(frame);
  Py_DecRef(caller);
  return caller;
}
