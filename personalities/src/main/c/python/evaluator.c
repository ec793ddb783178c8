/*
 * Runs calls as marked code where it can, by a frame evaluator (PEP 523). Any
 * other call runs traced and with no evaluator, as on other Pythons, and so does all that it calls.
 */
#include "marked.h"

/* With an evaluator each call takes about 500 bytes of the C stack, where otherwise it takes none.
 */
#define DEEPEST_MARKED 500

/* These switch stacks or set an evaluator, and would leave unmarked code running untraced. */
static const char *const RIVALS[] = {"greenlet", "torch._dynamo"};

struct marked_call {
  struct py_frame *frame;
  struct copy *copy;
  int depth;
};

static py_evaluator evaluate;
static void *interpreter;
static PyObject *mark_type;
static struct table copies;
static bool active;
/* Set in the threads that may run marked code. */
static URDB_THREAD struct py_thread *own_thread;
static URDB_THREAD struct marked_call innermost;
/* The interpreter has one evaluator for all threads, so each sets its own as its turn begins. */
static URDB_THREAD py_evaluator *own_evaluator;

static void set_evaluator(py_evaluator *evaluator) {
  _PyInterpreterState_SetEvalFrameFunc(interpreter, own_evaluator = evaluator);
}

static void retire_in_this_thread(void) {
  if (own_thread && !own_thread->tracing) own_thread->loop->mode = TRACED;
}

void language_turn_begins(void) {
  if (active) set_evaluator(own_thread ? own_evaluator : _PyEval_EvalFrameDefault);
  else if (own_evaluator == evaluate) own_evaluator = NULL, retire_in_this_thread();
}

/* A profiler needs its events too. */
static bool may_run_untraced(void) {
  return active && !own_thread->profile && own_thread->trace == trace;
}

void evaluator_retire(void) {
  if (!active || !urdb_on_timeline) return;
  active = false;
  set_evaluator(_PyEval_EvalFrameDefault);
  retire_in_this_thread();
}

void evaluator_look_for_rivals(void) {
  for (size_t i = 0; active && i < URDB_COUNT(RIVALS); i++)
    if (PyDict_GetItemString(PyImport_GetModuleDict(), RIVALS[i])) evaluator_retire();
}

/* The tracer and the helper know a call by its frame object, so every call has one. */
static PyObject *give_object(struct py_frame *frame, struct copy *copy) {
  struct py_frame_object *object = copy->spare;
  if (!object) return PyEval_GetFrame();
  copy->spare = NULL;
  object->frame = frame;
  return frame->object = &object->header;
}

static void keep_object_if_unused(struct py_frame *frame, struct copy *copy) {
  struct py_frame_object *object = (struct py_frame_object *)frame->object;
  bool as_new = !object->back && !object->trace && object->traces_lines &&
                !object->traces_opcodes && !object->has_locals;
  if (copy->spare || object->header.references > 1 || !as_new) return;
  copy->spare = object;
  frame->object = NULL;
}

/* In a call that is traced, the trace function has just heard of this line. */
static int pass_mark(const struct mark *mark) {
  struct py_loop *loop = own_thread->loop;
  if (loop->mode == UNTRACED) {
    bool opens = !loop->frame->object;
    PyObject *frame = opens ? give_object(loop->frame, innermost.copy) : loop->frame->object;
    own_thread->tracing++;
    if (frame) trace_mark(frame, opens ? innermost.copy->routine : NULL, mark->line);
    own_thread->tracing--;
  }
  loop->mode = may_run_untraced() ? UNTRACED : TRACED;
  return 0;
}

static __attribute__((noinline)) struct copy *make_copy(struct py_code *code) {
  struct copy *copy = table_add(&copies, code, sizeof *copy);
  copy->original = (PyObject *)code;
  own_thread->loop->mode = UNTRACED;
  own_thread->tracing++;
  copy->routine = calls_routine_of(copy->original);
  marking_copy(copy, mark_type);
  own_thread->tracing--;
  if (copy->code) disguise_add(copy);
  return copy;
}

/* A generator's frame has no room for a mark. Another can grow, as the last on Python's stack. */
static struct copy *copy_for(struct py_frame *frame) {
  struct py_code *code = frame->code;
  if (code->flags & CO_RESUMABLE || frame->object || innermost.depth == DEEPEST_MARKED ||
      own_thread->frames_top != frame->slots + code->variables + code->stack_size ||
      own_thread->frames_top + MARK_SLOTS >= own_thread->frames_limit)
    return NULL;
  struct copy *copy = table_find(&copies, code);
  if (!copy) copy = make_copy(code);
  return copy->code && may_run_untraced() ? copy : NULL;
}

static PyObject *run_marked(struct py_frame *frame, struct copy *copy) {
  struct py_loop *loop = own_thread->loop;
  struct marked_call caller = innermost;
  innermost = (struct marked_call){frame, copy, caller.depth + 1};
  own_thread->frames_top += MARK_SLOTS;
  copy->original->references--; /* never the last: see calls.c */
  copy->code->header.references++;
  frame->code = copy->code;
  frame->instruction = copy->code->units - 1;
  loop->mode = UNTRACED;
  PyObject *result = _PyEval_EvalFrameDefault(own_thread, frame, 0);
  innermost = caller;
  if (loop->mode == UNTRACED && result && frame->object) {
    own_thread->tracing++;
    trace(NULL, frame->object, PyTrace_RETURN, result);
    own_thread->tracing--;
    keep_object_if_unused(frame, copy);
  }
  return result;
}

static __attribute__((noinline)) PyObject *run_traced(struct py_frame *frame, int throwing) {
  set_evaluator(_PyEval_EvalFrameDefault);
  if (!own_thread->tracing) own_thread->loop->mode = TRACED;
  PyObject *result = _PyEval_EvalFrameDefault(own_thread, frame, throwing);
  if (active) set_evaluator(evaluate);
  return result;
}

static PyObject *evaluate(struct py_thread *thread, struct py_frame *frame, int throwing) {
  if (thread != own_thread) return _PyEval_EvalFrameDefault(thread, frame, throwing);
  if (thread->tracing) return run_traced(frame, throwing);
  struct py_loop *loop = thread->loop;
  uint8_t callers_mode = loop->mode;
  bool starts = frame->instruction < frame->code->units;
  if (starts && innermost.frame && innermost.frame == loop->frame)
    arguments_hand_over(loop->frame, innermost.copy, frame);
  struct copy *copy = urdb_debugged && !urdb_inside ? copy_for(frame) : NULL;
  PyObject *result = copy ? run_marked(frame, copy) : run_traced(frame, throwing);
  loop->mode = may_run_untraced() ? callers_mode : TRACED;
  return result;
}

void evaluator_start_thread(void) {
  if (!active) return;
  own_thread = PyThreadState_Get();
  set_evaluator(evaluate);
}

void evaluator_end_thread(void) {
  if (active) set_evaluator(_PyEval_EvalFrameDefault);
  own_thread = NULL;
}

void evaluator_start(void) {
  static PyType_Slot slots[] = {{Py_nb_bool, pass_mark}, {0, NULL}};
  static PyType_Spec specification = {"_urdb.Mark", sizeof(struct mark), 0,
                                      Py_TPFLAGS_DISALLOW_INSTANTIATION, slots};
  if (!layout_is_known()) return;
  own_thread = PyThreadState_Get();
  interpreter = own_thread->interpreter;
  if (_PyInterpreterState_GetEvalFrameFunc(interpreter) != _PyEval_EvalFrameDefault)
    return;
  mark_type = PyType_FromSpec(&specification);
  disguise_start();
  active = true;
  set_evaluator(evaluate);
  evaluator_look_for_rivals();
}
