/* Follows Python's calls on the shadow stack, generators included. The GIL guards the tables. */
#include "python.h"

#define NEARBY_CALLERS 32

static struct table routines;

/* Generators that are suspended, by frame; calls that an exception has ended, by frame object. */
static struct table parked_calls;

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
  routine->start_offset = NOT_STARTED;
  Py_DecRef(answer);
  evaluator_look_for_rivals();
  PyErr_Restore(type, value, traceback);
  Py_IncRef(object); /* for good, so that no other code object gets its address */
  return routine;
}

static struct routine *known_routine(PyObject *code) {
  return table_find(&routines, code) ?: table_find(&routines, disguise_original_of(code));
}

struct routine *calls_routine_of(PyObject *code) { return known_routine(code) ?: describe(code); }

/* A generator that goes on is the same call; a new one may just have an old one's address. */
void calls_enter(void *frame, struct routine *routine, bool resumes) {
  const struct activation *parked = resumes ? table_find(&parked_calls, frame) : NULL;
  stack_push(frame, &routine->code);
  if (!parked || parked->code != &routine->code) return;
  *stack.top = *parked;
  stack.top->remains = NULL;
  stack.top->in_filter = filter_names_call(parked->id);
}

bool language_ignores_inherited_calls = true;

static void park(const struct activation *call, void *key) {
  struct activation *parked = table_find(&parked_calls, key);
  *(parked ? parked : (struct activation *)table_add(&parked_calls, key, sizeof *parked)) = *call;
}

void calls_leave(PyObject *remains) {
  struct activation *call = stack.top--;
  if (!call->code->file) return;
  bool resumable = ((struct routine *)call->code)->resumable;
  bool may_end_task = (!urdb_main_thread || fork_tick) && !stack_has_stopped_in(stack.top, false);
  if (may_end_task && call->id && !resumable) filter_note_return(call);
  call->remains = remains;
  if (remains || resumable) park(call, remains ? remains : call->frame);
}

/*
 * Whether the innermost call is the caller. It nearly always is, which spares a search of the whole
 * stack.
 */
static bool is_called_by_innermost(void *frame) {
  for (int i = 0; frame && i < NEARBY_CALLERS; i++)
    if ((frame = frames_caller(frame)) == stack.top->frame) return true;
  return false;
}

bool calls_align(void *frame) {
  bool is_new = is_called_by_innermost(frame);
  for (struct activation *call = stack.top; !is_new && call > stack.bottom; call--) {
    if (call->frame != frame) continue;
    while (stack.top > call) calls_leave(frame_layout.is_known ? NULL : stack.top->frame);
    return false;
  }
  struct routine *routine = calls_routine_of(frames_code(frame));
  calls_enter(frame, routine, routine->resumable);
  return true;
}

/* A frame whose code has no routine is one of the interpreter's own, and makes no calls. */
bool calls_has_own_caller(void *frame) {
  void *caller = frames_caller(frame);
  if (caller == stack.top[-1].frame) return stack.top[-1].code->file;
  for (; caller; caller = frames_caller(caller)) {
    const struct routine *routine = known_routine(frames_code(caller));
    if (routine) return routine->code.file;
  }
  return false;
}

const struct activation *calls_find(PyObject *object) {
  const struct activation *call = stack_find(frames_bare(object));
  if (call && (!call->remains || call->remains == object)) return call;
  call = table_find(&parked_calls, object);
  return call && call->remains && call->id ? stack_find_call(call->id) : NULL;
}

void calls_revive(PyObject *object) {
  const struct activation *parked = table_find(&parked_calls, object);
  if (parked && !calls_find(object) && stack.top < stack.limit) *++stack.top = *parked;
}

PyObject *calls_object_of(const struct activation *call) {
  if (call->remains) return call->remains;
  return call->frame ? frames_object(call->frame) : PyEval_GetFrame();
}

PyObject *calls_object_at(uint64_t id, void *frame, PyObject *object) {
  const struct activation *ended = table_find(&parked_calls, object);
  return ended && ended->id == id && ended->remains ? object : frames_object(frame);
}
