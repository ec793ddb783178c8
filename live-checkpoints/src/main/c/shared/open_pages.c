/*
 * A fault for each read would make a walk over much memory crawl. So its pages stay open for
 * reading. A wait for a flag is better served by faults, each of which sees the latest value.
 */
#include "../threads/threads.h"
#include "shared.h"

/* Each may split a mapping in three, and the kernel allows 65,000 of those. */
#define MOST_OPEN 4096
#define MOST_LOOKED_AT 256
#define RECENT_READS 32
/*
 * A score tells a walk from a wait: a read at a new address adds 2, and one at a recent address
 * takes 1 off. From this score on it is a walk.
 */
#define WALKING 24
/* One address is opened too, once it has been read for some milliseconds. See `shared_is_due`. */
#define PATIENCE 4096
#define PATIENCE_PER_TICK 32
#define CHECKED_PER_TIMER 64
#define CHECKED_PER_WRITE 4
/* 256 MB */
#define MOST_HUGE_PAGES 65536

static uintptr_t open[MOST_OPEN], looked_at[MOST_LOOKED_AT];
static size_t open_count, look_count, huge_pages;
static volatile bool outdated;

bool open_pages_worthwhile(uintptr_t address) {
  static uintptr_t recent[RECENT_READS];
  static uint64_t reads, last_tick;
  static int walking, waited;
  bool is_new = true;
  for (size_t i = 0; i < RECENT_READS; i++) is_new &= recent[i] != address;
  if (is_new) {
    recent[reads++ % RECENT_READS] = address;
    if (walking < WALKING) walking += 2;
    return walking >= WALKING;
  }
  if (walking) walking--;
  waited += urdb_tracer_tick() == last_tick ? 1 : PATIENCE_PER_TICK;
  last_tick = urdb_tracer_tick();
  if (waited < PATIENCE) return false;
  waited = 0;
  return true;
}

static void show(const struct region *region, uintptr_t page, const char *contents) {
  urdb_sys(SYS_mprotect, page, URDB_PAGE, PROT_READ | PROT_WRITE);
  careful_copy((void *)page, contents, URDB_PAGE);
  urdb_sys(SYS_mprotect, page, URDB_PAGE, (region->protection | PROT_READ) & ~PROT_WRITE);
}

void open_pages_add(struct region *region, uintptr_t page) {
  if (open_count == MOST_OPEN) open_pages_close_all();
  show(region, page, twin_of(page));
  open[open_count++] = page;
  region->has_open_pages = true;
  huge_pages += is_huge(region);
  if (!urdb_engine_in_copy() && self->timer < 0) preempt_start_timer();
}

void open_pages_close_all(void) {
  EACH_REGION (each) {
    if (each->has_open_pages) urdb_sys(SYS_mprotect, each->start, size_of(each), PROT_NONE);
    each->has_open_pages = false;
  }
  open_count = 0;
  outdated = false;
}

void open_pages_limit_memory(void) {
  if (huge_pages < MOST_HUGE_PAGES) return;
  huge_pages = 0;
  twin_drop_huge();
}

void open_pages_restore(const struct region *region, uintptr_t page) {
  for (size_t i = 0; region->has_open_pages && i < open_count; i++)
    if (open[i] == page) return show(region, page, twin_of(page));
}

void open_pages_follow_write(const struct region *region, uintptr_t page) {
  if (!open_count) return;
  bool any_differs = open_count > CHECKED_PER_WRITE;
  for (size_t i = 0; i < open_count && !any_differs && !urdb_engine_in_copy(); i++)
    any_differs = twin_differs(open[i]);
  if (open_count > CHECKED_PER_WRITE || twin_agree(any_differs)) open_pages_close_all();
  else open_pages_restore(region, page);
}

void open_pages_add_for_look(const struct region *region, uintptr_t page, const char *contents) {
  if (look_count == MOST_LOOKED_AT) open_pages_end_look();
  show(region, page, contents);
  looked_at[look_count++] = page;
}

void open_pages_end_look(void) {
  while (look_count) {
    uintptr_t page = looked_at[--look_count];
    const struct region *region = regions_find_watched(page);
    if (!region) continue;
    urdb_sys(SYS_mprotect, page, URDB_PAGE, PROT_NONE);
    open_pages_restore(region, page);
  }
}

void shared_check_open_pages(void) {
  static size_t next;
  if (urdb_inside || urdb_engine_in_copy()) return;
  for (size_t i = 0; i < open_count && i < CHECKED_PER_TIMER; i++)
    outdated |= twin_differs(open[next++ % open_count]);
}

bool shared_is_due(void) { return outdated; }
