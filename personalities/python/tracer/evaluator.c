/*
 * A frame evaluator (PEP 523) that chooses how each call runs: library code untraced, the user's
 * as marked code where that can be, and the rest traced.
 */
#include "marked.h"

/* With an evaluator each call takes about 500 bytes of the C stack, and otherwise none. */
#define DEEPEST_EVALUATED 500

/* These switch stacks or set an evaluator, and would leave unmarked code running untraced. */
static const char *const RIVALS[] = {"greenlet", "torch._dynamo"};

struct evaluated_call {
  struct py_frame *frame;
  struct copy *copy;
  int depth;
  bool has_passed_mark;
};

static py_evaluator evaluate;
static void *interpreter;
static PyObject *mark_type;
static struct table copies;
static bool active;
/* Set in the threads that may run untraced. */
static URDB_THREAD struct py_thread *own_thread;
static URDB_THREAD struct evaluated_call innermost;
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

static inline bool is_heard(void) { return urdb_debugged && !urdb_inside; }

/* In a call that is traced, the trace function has just heard of this line. */
static int pass_mark(const struct mark *mark) {
  struct py_loop *loop = own_thread->loop;
  if (loop->mode == UNTRACED && is_heard()) {
    own_thread->tracing++;
    if (!innermost.has_passed_mark) events_call(loop->frame, innermost.copy->routine, false);
    if (urdb_debugged) events_line(loop->frame, mark->line);
    own_thread->tracing--;
  }
  innermost.has_passed_mark = true;
  loop->mode = may_run_untraced() ? UNTRACED : TRACED;
  return 0;
}

/* A generator's frame has no room for a mark. */
static __attribute__((noinline)) struct copy *make_copy(struct py_code *code) {
  struct copy *copy = table_add(&copies, code, sizeof *copy);
  copy->original = (PyObject *)code;
  copy->routine = calls_routine_of(copy->original);
  if (copy->routine->code.file && !(code->flags & CO_RESUMABLE)) marking_copy(copy, mark_type);
  if (copy->code) disguise_add(copy);
  return copy;
}

/* Whatever the tracer does for a call before that runs. */
static inline struct copy *prepare(struct py_frame *frame) {
  struct py_loop *loop = own_thread->loop;
  loop->mode = UNTRACED;
  own_thread->tracing++;
  bool starts = frame->instruction < frame->code->units;
  if (starts && innermost.frame && innermost.frame == loop->frame)
    arguments_hand_over(loop->frame, innermost.copy, frame);
  struct copy *copy = table_find(&copies, frame->code);
  if (!copy) copy = make_copy(frame->code);
  if (!is_followed(copy->routine)) events_in_library();
  own_thread->tracing--;
  return copy;
}

/* A frame can grow, if it is the last on Python's stack. */
static bool has_room_for_mark(const struct py_frame *frame) {
  const struct py_code *code = frame->code;
  return !frame->object &&
         own_thread->frames_top == frame->slots + code->variables + code->stack_size &&
         own_thread->frames_top + MARK_SLOTS < own_thread->frames_limit;
}

static inline PyObject *run_marked(struct py_frame *frame, struct copy *copy) {
  struct py_loop *loop = own_thread->loop;
  own_thread->frames_top += MARK_SLOTS;
  copy->original->references--; /* never the last: see calls.c */
  copy->code->header.references++;
  frame->code = copy->code;
  frame->instruction = copy->code->units - 1;
  PyObject *result = _PyEval_EvalFrameDefault(own_thread, frame, 0);
  if (loop->mode == UNTRACED && result && is_heard()) {
    own_thread->tracing++;
    events_return(frame, result);
    own_thread->tracing--;
  }
  return result;
}

/* All that it calls is traced too. */
static __attribute__((noinline)) PyObject *run_without_evaluator(struct py_frame *frame,
                                                                 int throwing) {
  set_evaluator(_PyEval_EvalFrameDefault);
  if (!own_thread->tracing) own_thread->loop->mode = TRACED;
  PyObject *result = _PyEval_EvalFrameDefault(own_thread, frame, throwing);
  if (active) set_evaluator(evaluate);
  return result;
}

static inline PyObject *run(struct py_frame *frame, int throwing) {
  struct copy *copy = is_heard() ? prepare(frame) : NULL;
  if (!copy || !may_run_untraced() || innermost.depth == DEEPEST_EVALUATED)
    return run_without_evaluator(frame, throwing);
  struct evaluated_call caller = innermost;
  innermost = (struct evaluated_call){frame, copy, caller.depth + 1, false};
  bool is_marked = copy->code && has_room_for_mark(frame);
  own_thread->loop->mode = is_followed(copy->routine) && !is_marked ? TRACED : UNTRACED;
  PyObject *result =
      is_marked ? run_marked(frame, copy) : _PyEval_EvalFrameDefault(own_thread, frame, throwing);
  innermost = caller;
  return result;
}

static PyObject *evaluate(struct py_thread *thread, struct py_frame *frame, int throwing) {
  if (thread != own_thread) return _PyEval_EvalFrameDefault(thread, frame, throwing);
  if (thread->tracing) return run_without_evaluator(frame, throwing);
  struct py_loop *loop = thread->loop;
  /* An exception turns tracing on in library code too. */
  bool from_library =
      innermost.frame && innermost.frame == loop->frame && !is_followed(innermost.copy->routine);
  uint8_t callers_mode = from_library ? UNTRACED : loop->mode;
  PyObject *result = run(frame, throwing);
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
  interpreter = PyInterpreterState_Get();
  if (_PyInterpreterState_GetEvalFrameFunc(interpreter) != _PyEval_EvalFrameDefault ||
      !subscripts_keep_from_inlining())
    return;
  own_thread = PyThreadState_Get();
  mark_type = PyType_FromSpec(&specification);
  disguise_start();
  active = events_skip_library = true;
  set_evaluator(evaluate);
  evaluator_look_for_rivals();
}
