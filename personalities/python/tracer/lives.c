/*
 * Tells an object from others that have had its address. An identity is that and its type.
 * Deaths are seen by standing in for the function that frees objects of a built-in type.
 */
#include "python.h"

#define DEATH_SLOTS 4096

typedef void destructor(PyObject *);

/* The start of a type, the same in every version. */
struct type {
  PyObject header;
  ssize_t size;
  const char *name;
  ssize_t basic_size, item_size;
  destructor *destroy;
  void *other_slots[25];
  struct type *base;
};

static destructor *destroy_instance, *destroy_plain, *destroy_tracked;
/* Of plain instances, by address. It spares a search the replay of all that came after a change. */
static uint64_t last_deaths[DEATH_SLOTS];
static PyObject *tracked;
static bool has_died;

static uint64_t *last_death_at(const void *address) {
  return &last_deaths[((uintptr_t)address >> 4) % DEATH_SLOTS];
}

static void on_plain_death(PyObject *object) {
  *last_death_at(object) = tick;
  has_died |= object == tracked;
  destroy_plain(object);
}

static void on_tracked_death(PyObject *object) {
  has_died |= object == tracked;
  destroy_tracked(object);
}

void lives_start(void) {
  PyObject *class = PyObject_CallFunction(&PyType_Type, "s(){}", "Instance");
  struct type *plain = (struct type *)&PyBaseObject_Type;
  destroy_instance = ((struct type *)class)->destroy;
  Py_DecRef(class);
  destroy_plain = plain->destroy;
  plain->destroy = on_plain_death;
}

/* A class of the program's leaves the freeing to the first of its bases that is written in C. */
static struct type *freeing_type(uint64_t address) {
  struct type *type = (struct type *)address;
  while (type->destroy == destroy_instance) type = type->base;
  return type;
}

/* A freed object has no references, or in their place a link to the next free block. */
static bool is_alive(const uint64_t *identity) {
  const PyObject *object = (const PyObject *)identity[0];
  uint32_t upper = (uint32_t)((size_t)object->references >> 32);
  bool is_counted = (uint32_t)object->references && !(upper & 0xffff);
  return is_counted && (uintptr_t)object->type == identity[1];
}

enum occupant language_occupant(const uint64_t *identity) {
  bool is_new = has_died;
  has_died = false;
  if (!is_alive(identity)) return NOBODY;
  struct type *type = tracked ? NULL : freeing_type(identity[1]);
  if (type && type->destroy != on_plain_death) {
    destroy_tracked = type->destroy;
    type->destroy = on_tracked_death;
  }
  tracked = (PyObject *)identity[0];
  return is_new ? NEW_OCCUPANT : SAME_OCCUPANT;
}

uint64_t language_last_death(const uint64_t *identity) {
  bool is_noted = freeing_type(identity[1])->destroy == on_plain_death;
  return is_noted ? *last_death_at((void *)identity[0]) : URDB_NEVER;
}

PyObject *lives_occupant(PyObject *module, PyObject *arguments) {
  (void)module;
  uint64_t identity[2];
  if (!PyArg_ParseTuple(arguments, "KK", identity, identity + 1)) return NULL;
  bool is_there = urdb_can_read(identity[0]) && is_alive(identity);
  return is_there ? Py_BuildValue("(O)", identity[0]) : Py_BuildValue("()");
}
