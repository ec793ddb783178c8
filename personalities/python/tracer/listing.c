/* Reads Python 3.11's bytecode, and finds where a trace function would hear of a line. */
#include "marked.h"

static int direction_of(int opcode) {
  switch (opcode) {
    case FOR_ITER:
    case SEND:
    case JUMP_FORWARD ... JUMP_IF_TRUE_OR_POP:
    case POP_JUMP_FORWARD_IF_FALSE ... POP_JUMP_FORWARD_IF_TRUE:
    case POP_JUMP_FORWARD_IF_NOT_NONE ... POP_JUMP_FORWARD_IF_NONE:
      return 1;
    case JUMP_BACKWARD:
    case JUMP_BACKWARD_NO_INTERRUPT:
    case POP_JUMP_BACKWARD_IF_NOT_NONE ... POP_JUMP_BACKWARD_IF_TRUE:
      return -1;
    default:
      return 0;
  }
}

static bool falls_through(const struct instruction *instruction) {
  int opcode = instruction->opcode;
  return opcode != JUMP_FORWARD && opcode != JUMP_BACKWARD && opcode != RETURN_VALUE &&
         opcode != JUMP_BACKWARD_NO_INTERRUPT && opcode != RAISE_VARARGS && opcode != RERAISE;
}

static struct instruction *starting_at(const struct listing *listing, int unit) {
  struct instruction *low = listing->first, *high = listing->end;
  while (low < high) {
    struct instruction *middle = low + (high - low) / 2;
    if (middle->start < unit) low = middle + 1;
    else high = middle;
  }
  return low < listing->end && low->start == unit ? low : NULL;
}

static bool read_instructions(struct listing *listing, PyObject *bytes) {
  const struct unit *units = (const struct unit *)PyBytes_AsString(bytes);
  int count = (int)(PyBytes_Size(bytes) / sizeof *units);
  listing->first = listing->end = PyMem_Calloc(count, sizeof *listing->first);
  for (int i = 0; listing->first && i < count;) {
    struct instruction *next = listing->end++;
    next->start = i;
    do {
      next->opcode = units[i].opcode;
      next->argument = next->argument << 8 | units[i].argument;
      next->at = i++;
    } while (next->opcode == EXTENDED_ARG && i < count);
    for (; i < count && units[i].opcode == CACHE; i++) next->caches++;
    if (next->opcode == RESUME && !listing->entry) listing->entry = next;
  }
  for (struct instruction *each = listing->first; each < listing->end; each++) {
    int direction = direction_of(each->opcode);
    if (!direction) continue;
    each->target = starting_at(listing, each->at + 1 + direction * each->argument);
    if (!each->target) return false;
  }
  return listing->entry && !falls_through(listing->end - 1);
}

static int place_in(PyObject *position, int index) {
  PyObject *number = PyTuple_GetItem(position, index);
  return number == &_Py_NoneStruct ? NO_PLACE : (int)PyLong_AsLong(number);
}

static bool read_places(struct listing *listing, PyObject *positions) {
  struct instruction *next = listing->first;
  for (int unit = 0; next < listing->end; unit++) {
    PyObject *position = PyIter_Next(positions);
    if (!position) return false;
    if (unit == next->at) {
      next->line = place_in(position, 0);
      next->last_line = place_in(position, 1);
      next->column = place_in(position, 2);
      next->last_column = place_in(position, 3);
      next++;
    }
    Py_DecRef(position);
  }
  return true;
}

/* Six bits to a byte, the highest first. The seventh says that more follow. */
static int take_number(const uint8_t **bytes, const uint8_t *end) {
  int number = 0;
  for (bool more = true; more && *bytes < end; more = *(*bytes)++ & 64)
    number = number << 6 | (**bytes & 63);
  return number;
}

static bool read_handlers(struct listing *listing, PyObject *table) {
  const uint8_t *bytes = (const uint8_t *)PyBytes_AsString(table);
  for (const uint8_t *end = bytes + PyBytes_Size(table); bytes < end;) {
    int start = take_number(&bytes, end), length = take_number(&bytes, end);
    struct instruction *handler = starting_at(listing, take_number(&bytes, end));
    struct instruction *each = starting_at(listing, start);
    int depth = take_number(&bytes, end);
    if (!handler || !each) return false;
    for (; each < listing->end && each->start < start + length; each++) {
      each->handler = handler;
      each->handler_depth = depth;
    }
  }
  return true;
}

static bool reach(struct instruction *instruction, int depth) {
  if (instruction->reached) return false;
  instruction->depth = depth;
  return instruction->reached = true;
}

static int depth_after(const struct instruction *instruction, bool jumping) {
  return instruction->depth +
         PyCompile_OpcodeStackEffectWithJump(instruction->opcode, instruction->argument, jumping);
}

void listing_follow_flow(struct listing *listing, bool into_handlers) {
  for (bool again = true; again;) {
    again = false;
    for (struct instruction *each = listing->first; each < listing->end; each++) {
      if (!each->reached) continue;
      if (falls_through(each)) reach(each + 1, depth_after(each, false));
      if (each->target && reach(each->target, depth_after(each, true)))
        again |= each->target < each;
      /* A handler starts with the exception, and maybe with where it was raised. */
      int depth = each->handler_depth / 2 + each->handler_depth % 2 + 1;
      if (into_handlers && each->handler && reach(each->handler, depth))
        again |= each->handler < each;
    }
  }
}

bool listing_is_event(const struct listing *listing, const struct instruction *from,
                      const struct instruction *to) {
  return to > listing->entry && to->line != NO_PLACE &&
         (from <= listing->entry || from->line != to->line || to <= from);
}

static void mark_if_event(struct listing *listing, struct instruction *from,
                          struct instruction *to) {
  if (to->marked || !listing_is_event(listing, from, to)) return;
  to->marked = true;
  to->passes_mark = falls_through(to - 1) && !listing_is_event(listing, to - 1, to);
  listing->marks++;
}

/* Handlers get no marks, so they run traced: raising again would not turn tracing back on. */
bool listing_place_marks(struct listing *listing, PyObject *code) {
  PyObject *positions = PyObject_CallMethod(code, "co_positions", NULL);
  bool has_places = positions && read_places(listing, positions);
  Py_DecRef(positions);
  if (!has_places) return false;
  listing_follow_flow(listing, false);
  for (struct instruction *each = listing->first; each < listing->end; each++) {
    if (!each->reached) continue;
    if (each->opcode == RERAISE || (each->opcode == RAISE_VARARGS && !each->argument)) return false;
    if (falls_through(each)) mark_if_event(listing, each, each + 1);
    if (each->target) mark_if_event(listing, each, each->target);
  }
  /* The first mark stands for the call event too. */
  return listing->entry[1].marked;
}

bool listing_read(struct listing *listing, PyObject *code) {
  *listing = (struct listing){0};
  PyObject *bytes = PyObject_GetAttrString(code, "co_code");
  PyObject *table = bytes ? PyObject_GetAttrString(code, "co_exceptiontable") : NULL;
  bool read = table && read_instructions(listing, bytes) && read_handlers(listing, table);
  Py_DecRef(bytes);
  Py_DecRef(table);
  /* A generator starts with what it was sent. */
  if (read) reach(listing->first, !!(((struct py_code *)code)->flags & CO_RESUMABLE));
  return read;
}
