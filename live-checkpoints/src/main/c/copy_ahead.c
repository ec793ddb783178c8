/*
 * After a fork, the first write to a page waits while the kernel copies it. A new checkpoint has
 * nothing to do, so on another core it takes its own copies of the pages that the program keeps
 * writing. The program then finds those pages its own, which is three times as quick.
 */
#include <fcntl.h>
#include <linux/mman.h>

#include "live.h"

/* In /proc/PID/pagemap, which has a word for each page: no other process has this one. */
#define EXCLUSIVE (1UL << 56)
#define PAGES_PER_LOOK 256

struct walk {
  long previous_map, own_map;
  bool copies;
  uint64_t pages;
};

static uint64_t previous_checkpoint, most_pages, pages_copied;

static long open_map_of(uint64_t pid) {
  char path[40], *limit = path + sizeof path;
  char *end = append_decimal(append_text(path, limit, "/proc/"), limit, pid);
  append_text(end, limit, "/pagemap");
  return urdb_sys(SYS_open, path, O_RDONLY);
}

static bool read_map(long map, uint64_t *words, uintptr_t start, size_t count) {
  size_t size = count * sizeof *words, offset = start / URDB_PAGE * sizeof *words;
  return urdb_sys(SYS_pread64, map, words, size, offset) == (long)size;
}

/*
 * A page that the previous checkpoint has to itself was written both before it and after it. One
 * that this checkpoint has to itself has been copied by the program already.
 */
static void pass_block(struct walk *walk, uintptr_t start, size_t count) {
  static uint64_t previous[PAGES_PER_LOOK], own[PAGES_PER_LOOK]; /* the stack may be nearly full */
  if (!read_map(walk->previous_map, previous, start, count)) return;
  if (!read_map(walk->own_map, own, start, count)) return;
  for (size_t first = 0, end; first < count; first = end + 1) {
    for (end = first; end < count && previous[end] & ~own[end] & EXCLUSIVE;) end++;
    size_t size = walk->copies ? (end - first) * URDB_PAGE : 0;
    if (!size || !urdb_sys(SYS_madvise, start + first * URDB_PAGE, size, MADV_POPULATE_WRITE))
      walk->pages += end - first;
  }
}

static void pass_mapping(char *line, void *walk) {
  uintptr_t at = parse_hex(&line), end = (line++, parse_hex(&line));
  /* Our own memory is vast, and hardly written. */
  if (!after_prefix(line, " rw-p") || at - urdb_arena_start() < urdb_engine.arena_size) return;
  for (; at < end && !urdb_command_is_waiting(); at += PAGES_PER_LOOK * URDB_PAGE) {
    urdb_sys(SYS_sched_yield); /* the adapter or the program may be waiting for this core */
    size_t left = (end - at) / URDB_PAGE;
    pass_block(walk, at, left < PAGES_PER_LOOK ? left : PAGES_PER_LOOK);
  }
}

void copy_ahead_if_asked(void) {
  if (!previous_checkpoint) return;
  struct walk walk = {.previous_map = open_map_of(previous_checkpoint),
                      .own_map = open_map_of((uint64_t)urdb_sys(SYS_getpid))};
  previous_checkpoint = 0;
  urdb_each_mapping(pass_mapping, &walk);
  /* What was copied ahead last time looks written, even if the program has left it alone. */
  walk.copies = walk.pages <= most_pages;
  walk.pages = 0;
  if (walk.copies) urdb_each_mapping(pass_mapping, &walk);
  pages_copied = walk.pages;
  urdb_sys(SYS_close, walk.previous_map);
  urdb_sys(SYS_close, walk.own_map);
}

/* See ParkedFork.java. */
bool copy_ahead_command(char *line) {
  if (urdb_verb(&line, "copy-ahead")) {
    previous_checkpoint = urdb_take_number(&line);
    most_pages = urdb_take_number(&line);
  } else if (urdb_verb(&line, "copied-ahead")) {
    urdb_put_number(pages_copied);
  } else {
    return false;
  }
  return true;
}
