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
#define PAGES_PER_LOOK 512

struct walk {
  long pagemap;
  bool copies;
  uint64_t pages;
};

static uint64_t previous_checkpoint, most_pages, pages_copied;

static void pass_pages(struct walk *walk, uintptr_t start, size_t count) {
  if (!walk->copies || !urdb_sys(SYS_madvise, start, count * URDB_PAGE, MADV_POPULATE_WRITE))
    walk->pages += count;
}

/* A page that the previous checkpoint has to itself was written both before it and after it. */
static void pass_busy_pages(char *line, void *state) {
  struct walk *walk = state;
  uintptr_t at = parse_hex(&line), end = (line++, parse_hex(&line));
  /* Our own memory is vast, and hardly written. */
  if (!after_prefix(line, " rw-p") || at - urdb_arena_start() < urdb_engine.arena_size) return;
  for (; at < end && !urdb_command_is_waiting(); at += PAGES_PER_LOOK * URDB_PAGE) {
    uint64_t pages[PAGES_PER_LOOK];
    size_t left = (end - at) / URDB_PAGE, wanted = left < PAGES_PER_LOOK ? left : PAGES_PER_LOOK;
    long size = urdb_sys(SYS_pread64, walk->pagemap, pages, wanted * sizeof *pages,
                         at / URDB_PAGE * sizeof *pages);
    if (size <= 0) return;
    for (size_t first = 0, count = (size_t)size / sizeof *pages; first < count; first++) {
      size_t last = first;
      while (last < count && pages[last] & EXCLUSIVE) last++;
      if (last > first) pass_pages(walk, at + first * URDB_PAGE, last - first);
      first = last;
    }
  }
}

void copy_ahead_if_asked(void) {
  if (!previous_checkpoint) return;
  char path[40], *limit = path + sizeof path;
  append_text(append_decimal(append_text(path, limit, "/proc/"), limit, previous_checkpoint), limit,
              "/pagemap");
  previous_checkpoint = 0;
  long pagemap = urdb_sys(SYS_open, path, O_RDONLY);
  if (pagemap < 0) return;
  struct walk counting = {pagemap, false, 0}, copying = {pagemap, true, 0};
  urdb_each_mapping(pass_busy_pages, &counting);
  /* What was copied ahead last time looks written, even if the program has left it alone. */
  if (counting.pages <= most_pages) urdb_each_mapping(pass_busy_pages, &copying);
  pages_copied = copying.pages;
  urdb_sys(SYS_close, pagemap);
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
