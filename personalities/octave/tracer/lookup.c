/*
 * Stands in front of Octave's search for a function. The helper gets Octave's own, though the
 * program may have a lookup.m or a mock of numel. And the files that any search reads are no part
 * of the user's expression.
 */
#include <fcntl.h>
#include <limits.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "octave.h"

#define LONGEST_LIST 65536

bool helper_is_caller;

static finder *real_find_function, *real_find_method;
static call_finder *real_find_for_call;
static void (*real_note_folder)(void *, const String *);
/* Each ends in a slash and a null byte. The first is the helper's, and the others are Octave's. */
static char *folders;
static struct table originals;

static const char *next_folder(const char *folder) { return folder + text_length(folder) + 1; }

static enum { HELPERS, OCTAVES, PROGRAMS, NAMELESS } owner_of(Function *function) {
  String file FINALLY(destroy_string);
  file_of(&file, function);
  if (!file.length) return NAMELESS;
  for (const char *folder = folders; *folder; folder = next_folder(folder))
    if (after_prefix(file.text, folder)) return folder == folders ? HELPERS : OCTAVES;
  return PROGRAMS;
}

void lookup_note_call(Function *function) {
  int owner = owner_of(function);
  if (owner == HELPERS || owner == PROGRAMS) helper_is_caller = owner == HELPERS;
}

static bool is_programs(Counted *found) {
  void **methods = (void **)found->methods - METHODS_START;
  return (methods == function_methods || methods == script_methods) &&
         owner_of((Function *)found) >= PROGRAMS;
}

static Counted *load_original(Symbols *symbols, const String *name) {
  Counted *found;
  find_builtin(&found, symbols, name);
  if ((void **)found->methods == builtin_methods + METHODS_START) return found;
  release(&found);
  for (const char *folder = next_folder(folders); *folder; folder = next_folder(folder)) {
    char path[PATH_MAX], *limit = path + sizeof path;
    append_text(append_text(append_text(path, limit, folder), limit, name->text), limit, ".m");
    if (access(path, R_OK)) continue;
    String file = string_of(path), in = string_of(folder), none = string_of("");
    in.length--;
    return *load_function(&found, &file, &in, &none, &none, name, false);
  }
  return NULL;
}

static void prefer_original(Counted **found, Symbols *symbols, const String *name) {
  void *key = (void *)urdb_hash(0, name->text, name->length);
  Counted **original = table_find(&originals, key);
  if (!original) {
    original = table_add(&originals, key, sizeof *original);
    *original = load_original(symbols, name);
  }
  if (!*original) return;
  release(found);
  *found = *original;
  (*found)->users++;
}

static void end_own_work(int *before) { urdb_outside.helper_at_work = *before; }

#define OWN_WORK int before FINALLY(end_own_work) = urdb_outside.helper_at_work++

static Counted **on_find_function(Counted **found, Symbols *symbols, const String *name,
                                  const void *scope) {
  OWN_WORK;
  real_find_function(found, symbols, name, scope);
  if (helper_is_caller && is_programs(*found)) prefer_original(found, symbols, name);
  return found;
}

static Counted **on_find_for_call(Counted **found, Symbols *symbols, const String *name,
                                  const Values *arguments, const void *scope) {
  OWN_WORK;
  real_find_for_call(found, symbols, name, arguments, scope);
  if (!helper_is_caller || !is_programs(*found)) return found;
  /* A method is found only by its arguments, and is what the helper means. */
  Counted *for_any FINALLY(release) = NULL;
  real_find_for_call(&for_any, symbols, name, &(Values){0}, scope);
  if (for_any == *found) prefer_original(found, symbols, name);
  return found;
}

static Counted **on_find_method(Counted **found, Symbols *symbols, const String *name,
                                const void *class) {
  OWN_WORK;
  return real_find_method(found, symbols, name, class);
}

/* Each anonymous function resolves its folder, in which to search for private ones. */
static void on_note_folder(void *scope, const String *folder) {
  OWN_WORK;
  real_note_folder(scope, folder);
}

bool lookup_start(const char *helpers_folder) {
  char path[PATH_MAX], *limit = path + sizeof path;
  append_text(append_text(path, limit, helpers_folder), limit, "/function-folders");
  folders = urdb_allocate(LONGEST_LIST + 2);
  long list = urdb_sys(SYS_open, path, O_RDONLY | O_CLOEXEC);
  long size = urdb_sys(SYS_read, list, folders, LONGEST_LIST);
  urdb_sys(SYS_close, list);
  real_find_function = urdb_engine_divert(find_function, on_find_function);
  real_find_for_call = urdb_engine_divert(find_for_call, on_find_for_call);
  real_find_method = urdb_engine_divert(find_method, on_find_method);
  real_note_folder = urdb_engine_divert(note_folder ?: nested_note_folder, on_note_folder);
  return size > 0 && real_find_function && real_find_for_call && real_find_method && find_builtin &&
         load_function;
}
