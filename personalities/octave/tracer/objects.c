/* What Octave's headers do inline, so that its libraries do not export it. */
#include "octave.h"

static size_t file_method;

bool objects_start(void) {
  if (!loaded_function_methods || !file_of_loaded_function) return false;
  void **methods = loaded_function_methods + METHODS_START;
  while (file_method < MOST_METHODS && methods[file_method] != file_of_loaded_function)
    file_method++;
  return file_method < MOST_METHODS;
}

void file_of(String *file, Function *function) {
  void (**methods)(String *, Function *) = *(void *const *)function;
  methods[file_method](file, function);
}

void destroy_string(String *string) {
  if (string->text != string->local) delete_memory(string->text);
}

void release(Counted **value) {
  if (*value && !__atomic_sub_fetch(&(*value)->users, 1, __ATOMIC_SEQ_CST))
    (*value)->methods->destroy_and_free(*value);
}

void destroy_values(Values *values) {
  const Type *names = ((const Type **)values->names)[-1];
  if (!after_prefix(names->name, "5Array") && !after_prefix(names->name, "13string_vector"))
    urdb_die("this Octave keeps its lists of values in a way that URDB does not know");
  values->names->destroy(&values->names);
  for (Counted **value = values->first; value < values->end; value++) release(value);
  delete_memory(values->first);
}
