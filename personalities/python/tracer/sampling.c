/* Follows the recipes of urdb_recipes.py. Nothing here allocates, raises or runs Python code. */
#include "python.h"

#define DEEPEST 16
#define LONGEST_TEXT 1000

/* As in urdb_recipes.py, which describes the operands. */
enum step { END, LOCAL, CELL, OBJECT, GLOBAL, KEY, ATTRIBUTE, INDEX, ITEM, LENGTH, VALUE };

static PyObject *word_at(const void *base, uint64_t offset) {
  return *(PyObject *const *)((const char *)base + offset);
}

/* There may be no object for the key, so it is sought by its text, first where it was last. */
static PyObject *find_key(PyObject *dictionary, uint64_t *hint, const char *text) {
  PyObject *key, *value;
  for (int round = 0; round < 2; round++, *hint = 0)
    for (ssize_t next = (ssize_t)*hint; PyDict_Next(dictionary, &next, &key, &value);) {
      if (key->type == &PyUnicode_Type && !PyUnicode_CompareWithASCIIString(key, text))
        return value;
      *hint = (uint64_t)next;
    }
  return NULL;
}

static PyObject *attribute_of(PyObject *owner, PyObject *type, PyObject *name) {
  if (owner->type != type || !_PyObject_GenericGetAttrWithDict) return NULL;
  Py_IncRef(name); /* for good, since only its address is in the recipe */
  PyObject *value = _PyObject_GenericGetAttrWithDict(owner, name, NULL, true);
  Py_DecRef(value);
  return value;
}

static PyObject *item_at(PyObject *list, long long index) {
  bool is_list = list->type == &PyList_Type;
  ssize_t size = is_list || list->type == &PyTuple_Type ? PyObject_Size(list) : 0;
  if (index < 0) index += size;
  if (index < 0 || index >= size) return NULL;
  return is_list ? PyList_GetItem(list, index) : PyTuple_GetItem(list, index);
}

static bool is_small_integer(PyObject *value, long long *number) {
  int overflows = value->type != &PyLong_Type;
  if (!overflows) *number = PyLong_AsLongLongAndOverflow(value, &overflows);
  return !overflows;
}

static PyObject *item_of(PyObject *container, PyObject *key) {
  long long index = 0;
  bool is_number = is_small_integer(key, &index);
  if (container->type != &PyDict_Type) return is_number ? item_at(container, index) : NULL;
  return is_number || key->type == &PyUnicode_Type ? PyDict_GetItem(container, key) : NULL;
}

static bool add_length(struct urdb_sample *sample, PyObject *value) {
  const PyObject *type = value->type;
  bool is_built_in = type == &PyList_Type || type == &PyTuple_Type || type == &PyDict_Type ||
                     type == &PySet_Type || type == &PyUnicode_Type;
  return is_built_in && urdb_sample_add_word(sample, 'i', (uint64_t)PyObject_Size(value));
}

static bool add_text(struct urdb_sample *sample, PyObject *text) {
  ssize_t length = PyUnicode_GetLength(text);
  bool fits = length <= LONGEST_TEXT && urdb_sample_add_word(sample, 's', (uint64_t)length);
  for (ssize_t i = 0; fits && i < length; i++)
    fits = urdb_sample_add(sample, &(uint32_t){PyUnicode_ReadChar(text, i)}, sizeof(uint32_t));
  return fits;
}

static bool add_value(struct urdb_sample *sample, PyObject *value) {
  long long number = 0;
  if (is_small_integer(value, &number)) return urdb_sample_add_word(sample, 'i', (uint64_t)number);
  if (value == &_Py_NoneStruct) return urdb_sample_add_word(sample, 'n', 0);
  if (value->type == &PyBool_Type)
    return urdb_sample_add_word(sample, 'b', value == &_Py_TrueStruct);
  if (value->type == &PyFloat_Type)
    return urdb_sample_add_word(sample, 'f', (uintptr_t)word_at(value, sizeof *value));
  return value->type == &PyUnicode_Type && add_text(sample, value);
}

bool language_sample(uint64_t *recipe, const struct activation *call, struct urdb_sample *sample) {
  PyObject *values[DEEPEST] = {0}, **top = values;
  bool needs_every_name = *recipe++;
  uint64_t id = *recipe++;
  if (id && call->id != id && !(call = stack_find_call(id))) return false;
  for (uint64_t step; (step = *recipe++) != END;) {
    switch (step) {
      case LOCAL:
        if (!frames_variable(call->frame, *recipe++, ++top)) return false;
        break;
      case CELL:
        *top = word_at(*top, sizeof **top);
        break;
      case OBJECT:
        *++top = (PyObject *)*recipe++;
        break;
      case GLOBAL:
      case KEY:
        if (step == KEY && (*top)->type != &PyDict_Type) return false;
        *top = find_key(*top, recipe, (const char *)(recipe + 2));
        recipe += 2 + recipe[1];
        break;
      case ATTRIBUTE:
        *top = attribute_of(*top, (PyObject *)recipe[0], (PyObject *)recipe[1]);
        recipe += 2;
        break;
      case INDEX:
        *top = item_at(*top, (long long)*recipe++);
        break;
      case ITEM:
        top--, *top = item_of(top[0], top[1]);
        break;
      default:
        if (!(step == LENGTH ? add_length : add_value)(sample, *top--)) return false;
        continue;
    }
    if (!*top) return sample->size = 0, needs_every_name && step <= GLOBAL;
    if (top == values + DEEPEST - 1) return false;
  }
  return true;
}
