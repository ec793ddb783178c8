/*
 * When Python code calls Python code, the caller gives up its references to the arguments. With an
 * evaluator set it keeps them until the call returns, so finalisers would run late. This drops
 * them.
 */
#include "marked.h"

static bool was_given(struct py_frame *callee, PyObject *first_argument) {
  const struct py_code *code = callee->code;
  PyObject **slot = callee->slots, *value;
  for (int i = 0; i < code->arguments + code->keyword_only; i++)
    if (*slot++ == first_argument) return true;
  if (code->flags & CO_VARARGS) {
    PyObject *rest = *slot++;
    if (PyTuple_Size(rest)) return PyTuple_GetItem(rest, 0) == first_argument;
  }
  ssize_t position = 0;
  return code->flags & CO_VARKEYWORDS && PyDict_Next(*slot, &position, NULL, &value) &&
         value == first_argument;
}

static __attribute__((noinline)) void find_calls(struct copy *copy) {
  const struct py_code *code = (const struct py_code *)copy->original;
  struct listing listing;
  copy->calls = urdb_allocate(code->length * sizeof *copy->calls);
  bool is_read = listing_read(&listing, copy->original);
  if (is_read) listing_follow_flow(&listing, true);
  /* The compiler counts a call's arguments as gone by the time of its CALL. */
  for (const struct instruction *each = listing.first; is_read && each < listing.end; each++)
    if (each->opcode == CALL && each->reached)
      copy->calls[each->at] =
          (struct call_site){code->variables + each->depth - 2, each->argument + 1};
  PyMem_Free(listing.first);
  PyErr_Clear();
}

void arguments_hand_over(struct py_frame *caller, struct copy *copy, struct py_frame *callee) {
  if (!copy->calls) find_calls(copy);
  long unit = caller->instruction - caller->code->units;
  if (unit < 0) return;
  const struct call_site *call =
      &copy->calls[caller->code == copy->code ? copy->origins[unit] : unit];
  if (!call->arguments) return;
  /* The stack has a method and its object, or a null and a function; then the arguments. */
  PyObject **function = caller->slots + call->slot, **last = function + call->arguments;
  if (!*function) function++;
  /* Otherwise something else is calling, such as a built-in function or a signal. */
  if (function == last || *function != callee->function || !was_given(callee, function[1])) return;
  for (PyObject **argument = function + 1; argument <= last; argument++) {
    (*argument)->references--; /* never the last, since the callee has one */
    *argument = &_Py_NoneStruct;
    _Py_NoneStruct.references++;
  }
}
