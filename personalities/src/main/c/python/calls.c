/* Follows Python's calls on the shadow stack, generators included. The GIL guards the tables. */
#include "python.h"

struct routine {
  struct code code;
  bool resumable, is_helpers;
  long fresh_offset;
};

static struct table routines, parked_calls;
static PyObject *offset_attribute;

void calls_start(void) { offset_attribute = PyUnicode_InternFromString("f_lasti"); }

static __attribute__((noinline)) struct routine *describe(PyObject *object) {
  PyObject *type, *value, *traceback;
  PyErr_Fetch(&type, &value, &traceback);
  PyObject *answer = PyObject_CallMethod(helper, "describe", "O", object);
  const char *path, *name;
  int resumable, is_helpers = false, judges = false;
  bool known =
      answer && PyArg_ParseTuple(answer, "ysppp", &path, &name, &resumable, &is_helpers, &judges);
  bool stops = known && *path;
  struct routine *routine = table_add(&routines, object, sizeof *routine);
  registry_describe(&routine->code, stops ? path : "", stops ? name : "");
  routine->resumable = stops && resumable;
  routine->is_helpers = is_helpers;
  routine->code.judges_tests = judges;
  routine->fresh_offset = -2;
  Py_DecRef(answer);
  evaluator_look_for_rivals();
  PyErr_Restore(type, value, traceback);
  Py_IncRef(object); /* for good, so that no other code object gets its address */
  return routine;
}

struct routine *calls_routine_of(PyObject *code) {
  struct routine *routine = table_find(&routines, code);
  if (!routine) routine = table_find(&routines, disguise_original_of(code));
  return routine ? routine : describe(code);
}

/* A generator that goes on is the same call; a new one may just have an old one's address. */
static __attribute__((noinline)) void recall_if_resumed(struct activation *call,
                                                        struct routine *routine) {
  PyObject *number = PyObject_GetAttr(call->frame, offset_attribute);
  long offset = PyLong_AsLong(number);
  Py_DecRef(number);
  if (routine->fresh_offset < -1) routine->fresh_offset = offset;
  const struct activation *parked = table_find(&parked_calls, call->frame);
  if (offset <= routine->fresh_offset || !parked || parked->code != call->code) return;
  *call = *parked;
  call->in_filter = filter_names_call(call->id);
}

void calls_enter_plain(PyObject *frame, struct routine *routine) {
  stack_push(frame, &routine->code);
}

static struct routine *routine_run_by(PyObject *frame) {
  PyObject *code = PyFrame_GetCode(frame);
  Py_DecRef(code);
  return calls_routine_of(code);
}

bool calls_is_helpers(PyObject *frame) { return routine_run_by(frame)->is_helpers; }

void calls_enter(PyObject *frame) {
  struct routine *routine = routine_run_by(frame);
  stack_push(frame, &routine->code);
  if (routine->resumable) recall_if_resumed(stack.top, routine);
}

bool language_ignores_inherited_calls = true;

/* A traceback may show a call after it has left by an exception, so that is remembered too. */
void calls_leave(bool raising) {
  const struct activation *call = stack.top--;
  if (!call->code->file) return;
  bool resumable = ((struct routine *)call->code)->resumable;
  bool may_end_task = (!urdb_main_thread || fork_tick) && !stack_has_stopped_in(stack.top, false);
  if (may_end_task && call->id && !resumable) filter_note_return(call);
  if (!raising && !resumable) return;
  struct activation *parked = table_find(&parked_calls, call->frame);
  if (!parked) parked = table_add(&parked_calls, call->frame, sizeof *parked);
  *parked = *call;
}

void calls_revive(PyObject *frame) {
  const struct activation *parked = table_find(&parked_calls, frame);
  if (parked && !stack_find(frame) && stack.top < stack.limit) *++stack.top = *parked;
}

/* Events go missing at the recursion limit, and greenlets switch stacks without any. */
void calls_align(PyObject *frame) {
  for (struct activation *call = stack.top; call > stack.bottom; call--) {
    if (call->frame != frame) continue;
    while (stack.top > call) calls_leave(true);
    return;
  }
  calls_enter(frame);
}
