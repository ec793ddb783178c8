/* The few parts of CPython's C API that we use, the same from 3.9 on, so no headers are needed. */
#ifndef URDB_CPYTHON_H
#define URDB_CPYTHON_H

#include <stdint.h>
#include <sys/types.h>

#pragma GCC visibility push(default)

typedef struct object {
  ssize_t references;
  struct object *type;
} PyObject;
typedef int Py_tracefunc(PyObject *, PyObject *frame, int what, PyObject *argument);

enum { PyTrace_CALL, PyTrace_EXCEPTION, PyTrace_LINE, PyTrace_RETURN, PyTrace_OPCODE = 7 };
enum {
  METH_VARARGS = 1,
  METH_KEYWORDS = 2,
  METH_NOARGS = 4,
  METH_O = 8,
  PYTHON_API_VERSION = 1013
};

typedef struct {
  const char *name;
  PyObject *(*function)(PyObject *, PyObject *);
  int flags;
  const char *doc;
} PyMethodDef;

typedef struct {
  ssize_t references;
  void *type, *init;
  ssize_t index;
  void *copy;
  const char *name, *doc;
  ssize_t size;
  PyMethodDef *methods;
  void *slots, *traverse, *clear, *free;
} PyModuleDef;

typedef PyObject *py_vectorcall(PyObject *, PyObject *const *, size_t, PyObject *keywords);

/* A built-in function. */
struct py_function {
  PyObject header;
  PyMethodDef *definition;
  PyObject *self, *module, *weak_references;
  py_vectorcall *call;
};

/* Weak, so that the library also loads into a wrapper that is not Python. */
#define PYTHON __attribute__((weak))
PYTHON extern PyObject *PyExc_TimeoutError, *PyExc_GeneratorExit, *PyExc_SystemExit;
PYTHON extern PyObject *PyExc_StopIteration, *PyExc_StopAsyncIteration;
PYTHON extern PyObject PyCFunction_Type, _Py_NoneStruct, _Py_TrueStruct;
PYTHON extern PyObject PyBaseObject_Type, PyType_Type, PyBool_Type, PyLong_Type, PyFloat_Type;
PYTHON extern PyObject PyUnicode_Type, PyList_Type, PyTuple_Type, PyDict_Type, PySet_Type;
PYTHON extern const unsigned long Py_Version; /* from 3.11 */
PYTHON PyObject *PyModule_Create2(PyModuleDef *, int);
PYTHON int PyArg_ParseTuple(PyObject *, const char *, ...);
PYTHON PyObject *Py_BuildValue(const char *, ...);
PYTHON void Py_IncRef(PyObject *);
PYTHON void Py_DecRef(PyObject *);
PYTHON int Py_AddPendingCall(int (*)(void *), void *);
PYTHON PyObject *PyObject_CallMethod(PyObject *, const char *, const char *, ...);
PYTHON PyObject *PyObject_GetAttr(PyObject *, PyObject *);
PYTHON struct py_thread *PyThreadState_Get(void);
PYTHON int PyThreadState_SetAsyncExc(unsigned long thread, PyObject *);
PYTHON PyObject *PyList_New(ssize_t);
PYTHON int PyList_Append(PyObject *, PyObject *);
PYTHON PyObject *PyObject_GetAttrString(PyObject *, const char *);
PYTHON int PyObject_SetAttrString(PyObject *, const char *, PyObject *);
PYTHON PyObject *PyObject_CallObject(PyObject *, PyObject *);
PYTHON PyObject *PyObject_Call(PyObject *, PyObject *, PyObject *);
PYTHON PyObject *PyCFunction_NewEx(PyMethodDef *, PyObject *self, PyObject *module);
PYTHON int PyObject_IsTrue(PyObject *);
PYTHON PyObject *PyUnicode_InternFromString(const char *);
PYTHON const char *PyUnicode_AsUTF8(PyObject *);
PYTHON PyObject *PyTuple_GetItem(PyObject *, ssize_t);
PYTHON ssize_t PyTuple_Size(PyObject *);
PYTHON int Py_GetRecursionLimit(void);
PYTHON void Py_SetRecursionLimit(int);
PYTHON long PyLong_AsLong(PyObject *);
PYTHON void PyErr_Clear(void);
PYTHON int PyErr_ExceptionMatches(PyObject *);
PYTHON void PyErr_FormatUnraisable(const char *, ...);          /* from 3.13 */
PYTHON void _PyErr_WriteUnraisableMsg(const char *, PyObject *); /* before that */
PYTHON void PyErr_Fetch(PyObject **, PyObject **, PyObject **);
PYTHON void PyErr_Restore(PyObject *, PyObject *, PyObject *);
PYTHON void PyErr_SetString(PyObject *, const char *);
PYTHON void PyEval_SetTrace(Py_tracefunc *, PyObject *);
PYTHON void PyEval_SetTraceAllThreads(Py_tracefunc *, PyObject *); /* from 3.12 */
PYTHON void *PyEval_SaveThread(void);
PYTHON void PyEval_RestoreThread(void *);
PYTHON int PyGILState_Check(void);
PYTHON int PyGILState_Ensure(void);
PYTHON void PyGILState_Release(int);
PYTHON void *PyInterpreterState_Main(void);
PYTHON int _PyEval_AddPendingCall(void *, int (*)(void *), void *, int main_thread_only);
PYTHON PyObject *PyEval_GetFrame(void);
PYTHON PyObject *PyErr_Occurred(void);
PYTHON PyObject *PyException_GetTraceback(PyObject *);
PYTHON PyObject *PyTuple_Pack(ssize_t, ...);
PYTHON int PyCode_Addr2Line(PyObject *, int);
PYTHON PyObject *PyFrame_GetBack(PyObject *);
PYTHON PyObject *PyFrame_GetCode(PyObject *);
PYTHON int PyFrame_GetLineNumber(PyObject *);
PYTHON void PyFrame_LocalsToFast(PyObject *, int);
PYTHON PyObject *PyObject_CallFunction(PyObject *, const char *, ...);
PYTHON PyObject *_PyObject_GenericGetAttrWithDict(PyObject *, PyObject *, PyObject *, int quietly);
PYTHON ssize_t PyObject_Size(PyObject *);
PYTHON PyObject *PyList_GetItem(PyObject *, ssize_t);
PYTHON PyObject *PyDict_GetItem(PyObject *, PyObject *);
PYTHON int PyDict_Next(PyObject *, ssize_t *, PyObject **, PyObject **);
PYTHON long long PyLong_AsLongLongAndOverflow(PyObject *, int *);
PYTHON ssize_t PyUnicode_GetLength(PyObject *);
PYTHON uint32_t PyUnicode_ReadChar(PyObject *, ssize_t);
PYTHON int PyUnicode_CompareWithASCIIString(PyObject *, const char *);

#pragma GCC visibility pop

#endif
