/*
 * Writes the marked copy of a code object. An instruction with a mark becomes: a jump over the mark
 * if the way from above is no event; the mark; the instruction. Jumps that are events go to the
 * mark.
 */
#include "marked.h"

/* The most bytes that a unit can take in the location table, or in the exception table. */
#define TABLE_BYTES_PER_UNIT 25
#define UNITS_PER_LOCATION 8
enum { FULL_LOCATION = 14, NO_LOCATION = 15, OPENS_ENTRY = 128, MORE_FOLLOWS = 64 };

struct output {
  struct unit *units;
  int *origins;
  int count, line;
  uint8_t *locations, *locations_end, *handlers, *handlers_end;
};

static int prefixes_for(int argument) {
  return (argument > 0xff) + (argument > 0xffff) + (argument > 0xffffff);
}

static int new_argument(const struct listing *listing, const struct instruction *instruction) {
  const struct instruction *target = instruction->target;
  if (!target) return instruction->argument;
  int to = listing_is_event(listing, instruction, target) ? target->mark_start : target->new_start;
  int from = instruction->new_start + instruction->prefixes + 1;
  return target > instruction ? to - from : from - to;
}

/* Returns the copy's length. A longer jump may need a prefix, which makes others longer. */
static int lay_out(const struct listing *listing) {
  for (;;) {
    int next = 0;
    for (struct instruction *each = listing->first; each < listing->end; each++) {
      each->mark_start = next + each->passes_mark;
      each->new_start = each->mark_start + (each->marked ? prefixes_for(each->constant) + 2 : 0);
      next = each->new_start + each->prefixes + 1 + each->caches;
    }
    bool grown = false;
    for (struct instruction *each = listing->first; each < listing->end; each++) {
      int needed = prefixes_for(new_argument(listing, each));
      if (needed <= each->prefixes) continue;
      each->prefixes = needed;
      grown = true;
    }
    if (!grown) return next;
  }
}

static void put_location_number(struct output *out, unsigned number) {
  for (; number >= MORE_FOLLOWS; number >>= 6) *out->locations_end++ = MORE_FOLLOWS | (number & 63);
  *out->locations_end++ = (uint8_t)number;
}

static void put_location(struct output *out, const struct instruction *source, int units) {
  int kind = source->line == NO_PLACE ? NO_LOCATION : FULL_LOCATION;
  *out->locations_end++ = (uint8_t)(OPENS_ENTRY | kind << 3 | (units - 1));
  if (kind == NO_LOCATION) return;
  int step = source->line - out->line;
  out->line = source->line;
  put_location_number(out, step < 0 ? -step << 1 | 1 : step << 1);
  put_location_number(out, source->last_line > source->line ? source->last_line - source->line : 0);
  put_location_number(out, source->column + 1);
  put_location_number(out, source->last_column + 1);
}

static void put(struct output *out, int opcode, int argument, int prefixes) {
  for (int i = prefixes; i >= 0; i--)
    out->units[out->count++] = (struct unit){i ? EXTENDED_ARG : opcode, argument >> 8 * i};
}

static void put_instruction(struct output *out, const struct listing *listing,
                            const struct instruction *source) {
  int start = out->count;
  if (source->passes_mark) put(out, JUMP_FORWARD, source->new_start - source->mark_start, 0);
  if (source->marked) {
    put(out, LOAD_CONST, source->constant, prefixes_for(source->constant));
    put(out, POP_JUMP_FORWARD_IF_TRUE, 0, 0);
  }
  put(out, source->opcode, new_argument(listing, source), source->prefixes);
  out->count += source->caches;
  for (int unit = start; unit < out->count; unit++) out->origins[unit] = source->at;
  for (int left = out->count - start; left > 0; left -= UNITS_PER_LOCATION)
    put_location(out, source, left < UNITS_PER_LOCATION ? left : UNITS_PER_LOCATION);
}

static void put_handler_number(struct output *out, int number, int flags) {
  for (int shift = 24; shift > 0; shift -= 6) {
    if (!(number >> shift)) continue;
    *out->handlers_end++ = (uint8_t)(flags | MORE_FOLLOWS | (number >> shift & 63));
    flags = 0;
  }
  *out->handlers_end++ = (uint8_t)(flags | (number & 63));
}

static void put_handlers(struct output *out, const struct listing *listing) {
  for (const struct instruction *from = listing->first, *to; from < listing->end; from = to) {
    for (to = from + 1; to < listing->end && to->handler == from->handler; to++)
      if (to->handler_depth != from->handler_depth) break;
    if (!from->handler) continue;
    int end = to < listing->end ? to->mark_start : out->count;
    put_handler_number(out, from->mark_start, OPENS_ENTRY);
    put_handler_number(out, end - from->mark_start, 0);
    put_handler_number(out, from->handler->new_start, 0);
    put_handler_number(out, from->handler_depth, 0);
  }
}

/* Marks are never freed: each keeps one reference that nothing owns. */
static PyObject *constants_with_marks(PyObject *code, const struct listing *listing,
                                      PyObject *mark_type) {
  PyObject *old = PyObject_GetAttrString(code, "co_consts");
  int count = (int)PyTuple_Size(old);
  PyObject *all = PyTuple_New(count + listing->marks);
  for (int i = 0; all && i < count; i++) {
    Py_IncRef(PyTuple_GetItem(old, i));
    PyTuple_SetItem(all, i, PyTuple_GetItem(old, i));
  }
  Py_DecRef(old);
  struct mark *mark = urdb_allocate(listing->marks * sizeof *mark);
  for (struct instruction *each = listing->first; all && each < listing->end; each++) {
    if (!each->marked) continue;
    *mark = (struct mark){{2, mark_type}, each->line};
    each->constant = count++;
    PyTuple_SetItem(all, each->constant, (PyObject *)mark++);
  }
  /* The program must not come across a mark among the collector's objects. */
  if (all) PyObject_GC_UnTrack(all);
  return all;
}

static PyObject *replace(PyObject *code, const struct output *out, PyObject *constants) {
  PyObject *changes = Py_BuildValue(
      "{sNsNsNsOsi}", "co_code",
      PyBytes_FromStringAndSize(out->units, out->count * sizeof *out->units), "co_linetable",
      PyBytes_FromStringAndSize(out->locations, out->locations_end - out->locations),
      "co_exceptiontable",
      PyBytes_FromStringAndSize(out->handlers, out->handlers_end - out->handlers), "co_consts",
      constants, "co_stacksize", ((struct py_code *)code)->stack_size + MARK_SLOTS);
  PyObject *method = changes ? PyObject_GetAttrString(code, "replace") : NULL;
  PyObject *nothing = PyTuple_New(0);
  PyObject *result = method ? PyObject_Call(method, nothing, changes) : NULL;
  Py_DecRef(nothing);
  Py_DecRef(method);
  Py_DecRef(changes);
  return result;
}

static void write_copy(struct copy *copy, const struct listing *listing, PyObject *constants) {
  const struct py_code *original = (const struct py_code *)copy->original;
  size_t length = lay_out(listing);
  struct output out = {.line = original->first_line};
  out.units = PyMem_Calloc(length, sizeof *out.units + 2 * TABLE_BYTES_PER_UNIT);
  if (!out.units) return;
  out.locations = out.locations_end = (uint8_t *)(out.units + length);
  out.handlers = out.handlers_end = out.locations + length * TABLE_BYTES_PER_UNIT;
  out.origins = copy->origins = urdb_allocate(length * sizeof *out.origins);
  for (const struct instruction *each = listing->first; each < listing->end; each++)
    put_instruction(&out, listing, each);
  put_handlers(&out, listing);
  copy->code = (struct py_code *)replace(copy->original, &out, constants);
  PyMem_Free(out.units);
}

void marking_copy(struct copy *copy, PyObject *mark_type) {
  /* A collection here would run the program's finalisers, unseen. */
  bool collecting = PyGC_Disable();
  struct listing listing;
  bool can_mark =
      listing_read(&listing, copy->original) && listing_place_marks(&listing, copy->original);
  PyObject *constants = can_mark ? constants_with_marks(copy->original, &listing, mark_type) : NULL;
  if (constants) write_copy(copy, &listing, constants);
  Py_DecRef(constants);
  PyMem_Free(listing.first);
  PyErr_Clear();
  if (collecting) PyGC_Enable();
}
