/*
 * What marked code needs of CPython 3.11 beyond cpython.h: its bytecode, and the start of six of
 * its structures. layout.c checks those against the running interpreter before any is relied on.
 */
#ifndef URDB_CPYTHON311_H
#define URDB_CPYTHON311_H

#include <stdbool.h>
#include <stdint.h>

#include "cpython.h"

enum opcode {
  CACHE = 0,
  BINARY_SUBSCR_ADAPTIVE = 17,
  BINARY_SUBSCR = 25,
  RETURN_VALUE = 83,
  FOR_ITER = 93,
  LOAD_CONST = 100,
  JUMP_FORWARD = 110,
  JUMP_IF_FALSE_OR_POP = 111,
  JUMP_IF_TRUE_OR_POP = 112,
  POP_JUMP_FORWARD_IF_FALSE = 114,
  POP_JUMP_FORWARD_IF_TRUE = 115,
  RERAISE = 119,
  SEND = 123,
  POP_JUMP_FORWARD_IF_NOT_NONE = 128,
  POP_JUMP_FORWARD_IF_NONE = 129,
  RAISE_VARARGS = 130,
  JUMP_BACKWARD_NO_INTERRUPT = 134,
  JUMP_BACKWARD = 140,
  EXTENDED_ARG = 144,
  RESUME = 151,
  CALL = 171,
  POP_JUMP_BACKWARD_IF_NOT_NONE = 173,
  POP_JUMP_BACKWARD_IF_TRUE = 176,
};

enum { CO_VARARGS = 4, CO_VARKEYWORDS = 8, CO_RESUMABLE = 0x20 | 0x80 | 0x200 };
enum { UNTRACED = 0, TRACED = 255 };

/* Bytecode is counted in these. */
struct unit {
  uint8_t opcode, argument;
};

struct py_code {
  PyObject header;
  ssize_t length;
  void *constants, *names, *handlers;
  int flags;
  short warmup, line_size;
  int arguments, positional_only, keyword_only, stack_size, first_line, variables;
  int other_counts[4];
  void *other_objects[11];
  struct unit units[];
};

struct py_frame {
  PyObject *function, *globals, *builtins, *locals;
  struct py_code *code;
  PyObject *object; /* made on demand */
  struct py_frame *previous;
  struct unit *instruction;
  int stack_top;
  PyObject *slots[]; /* the variables, then the value stack */
};

/* One call of the interpreter's loop. It inherits `mode` from the last, and hands it back. */
struct py_loop {
  uint8_t mode;
  struct py_frame *frame;
};

struct py_thread {
  void *neighbours[2], *interpreter;
  int other_counts[5];
  int tracing, event; /* `tracing` is nonzero inside a trace function */
  struct py_loop *loop;
  Py_tracefunc *profile, *trace;
  void *others[28];
  PyObject **frames_top, **frames_limit;
};

typedef PyObject *py_evaluator(struct py_thread *, struct py_frame *, int throwing);

typedef struct {
  const char *name;
  PyObject *(*get)(PyObject *, void *);
  void *set, *doc, *closure;
} PyGetSetDef;

typedef struct {
  int slot;
  void *function;
} PyType_Slot;

typedef struct {
  const char *name;
  int size, item_size;
  unsigned flags;
  PyType_Slot *slots;
} PyType_Spec;

enum { Py_eval_input = 258, Py_nb_bool = 9, Py_TPFLAGS_DISALLOW_INSTANTIATION = 1 << 7 };

#pragma GCC visibility push(default)

PYTHON extern PyObject PyFrame_Type, PyTraceBack_Type;
PYTHON py_evaluator _PyEval_EvalFrameDefault;
PYTHON py_evaluator *_PyInterpreterState_GetEvalFrameFunc(void *);
PYTHON void _PyInterpreterState_SetEvalFrameFunc(void *, py_evaluator *);
PYTHON void *PyInterpreterState_Get(void);
PYTHON int PyFrame_GetLasti(PyObject *);
PYTHON int PyCompile_OpcodeStackEffectWithJump(int opcode, int argument, int jump);
PYTHON int PyGC_Disable(void);
PYTHON int PyGC_Enable(void);
PYTHON void PyObject_GC_UnTrack(void *);
PYTHON void *PyMem_Calloc(size_t, size_t);
PYTHON void PyMem_Free(void *);
PYTHON PyObject *PyObject_GenericGetDict(PyObject *, void *);
PYTHON PyObject *PyIter_Next(PyObject *);
PYTHON PyObject *PyLong_FromLong(long);
PYTHON PyObject *PyBytes_FromStringAndSize(const void *, ssize_t);
PYTHON char *PyBytes_AsString(PyObject *);
PYTHON ssize_t PyBytes_Size(PyObject *);
PYTHON PyObject *PyTuple_New(ssize_t);
PYTHON int PyTuple_SetItem(PyObject *, ssize_t, PyObject *);
PYTHON PyObject *PyDict_GetItemString(PyObject *, const char *);
PYTHON int PyDict_SetItemString(PyObject *, const char *, PyObject *);
PYTHON PyObject *PyImport_GetModuleDict(void);
PYTHON PyObject *PyDescr_NewGetSet(PyObject *, PyGetSetDef *);
PYTHON PyObject *PyType_FromSpec(PyType_Spec *);
PYTHON PyObject *PyDict_New(void);
PYTHON PyObject *PyRun_StringFlags(const char *, int, PyObject *, PyObject *, void *);
PYTHON PyObject *PyObject_CallOneArg(PyObject *, PyObject *);
PYTHON PyObject *PyFunction_GetCode(PyObject *);
PYTHON int PyFunction_SetDefaults(PyObject *, PyObject *);
PYTHON void PyType_Modified(PyObject *);

#pragma GCC visibility pop

#endif
