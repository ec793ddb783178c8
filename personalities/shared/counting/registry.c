/* What is known of each file and each piece of code. The interpreter's lock guards all of it. */
#include "counting.h"

struct code *all_code;

static struct file *files, *latest_told;

void *table_add(struct table *table, const void *key, size_t size) {
  struct entry *entry = urdb_allocate(sizeof *entry + size), **first = table_bucket(table, key);
  *entry = (struct entry){key, *first};
  *first = entry;
  return entry + 1;
}

static const char *keep_text(const char *text) {
  char *kept = urdb_allocate(text_length(text) + 1);
  copy_bytes(kept, text, text_length(text));
  return kept;
}

struct file *registry_file(const char *path) {
  for (struct file *file = files; file; file = file->next)
    if (same_text(file->path, path)) return file;
  struct file *file = urdb_allocate(sizeof *file);
  *file = (struct file){keep_text(path), urdb_allocate(LINE_SLOTS * sizeof *file->lines), files};
  return files = file;
}

struct file *registry_file_of(const struct line *line) {
  struct file *file = files;
  while (line < file->lines || line >= file->lines + LINE_SLOTS) file = file->next;
  return file;
}

/* Only the live engine makes recordings, which need a copy of each source. */
bool registry_has_news(void) { return files != latest_told && urdb_turns.threads; }

void registry_put_news(void) {
  for (const struct file *file = files; file != latest_told; file = file->next)
    urdb_put_text(file->path);
  latest_told = files;
}

void registry_describe(struct code *code, const char *path, const char *name) {
  code->file = *path ? registry_file(path) : NULL;
  code->name = *path ? keep_text(name) : "";
  code->last_opening_tick = 0;
  code->next = all_code;
  all_code = code;
}
