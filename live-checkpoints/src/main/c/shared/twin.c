/* Keeps the twins up to date. The real process logs each change, and a copy reads those. */
#include "../threads/threads.h"
#include "shared.h"

#define WORDS (URDB_PAGE / sizeof(uint64_t))
/* Another process may be writing without end. */
#define MOST_TRIES 4
/* This much is compared at every piece of news. More is, while it takes a tenth of the time. */
#define ALWAYS_COMPARED (64UL << 10)
#define TIME_PER_COMPARING 10
#define MOST_SAVED_NS (100 * NS_PER_MS)
#define FRESH_SLOTS 4096

static uint32_t occasion;
/* In stale regions, the pages that were refreshed after all. One may push another out. */
static struct {
  uintptr_t page;
  uint64_t news;
} fresh[FRESH_SLOTS];
static uint64_t news_count;

void twin_begin_occasion(void) { occasion++; }

bool twin_is_in_file(uintptr_t page) { return careful_copy(&(char){0}, backing_of(page), 1); }

/* Returns whether anything differed. */
static bool take_from_backing(uintptr_t page, bool logged) {
  const volatile uint64_t *real = (void *)backing_of(page);
  uint64_t *twin = (void *)twin_of(page);
  size_t first = 0, last = 0;
  while (first < WORDS && real[first] == twin[first]) first++;
  if (first == WORDS) return false;
  for (size_t i = last = first; i < WORDS; i++) {
    uint64_t word = real[i];
    if (word != twin[i]) twin[last = i] = word;
  }
  if (!logged) return true;
  size_t size = (last - first + 1) * sizeof *twin;
  uintptr_t address = page + first * sizeof *twin;
  log_write_entry((struct entry){SHARED, (uint16_t)size, occasion, .result = (long)address});
  log_write(twin + first, size);
  return true;
}

/* Takes the next entry if it is for this occasion, and for memory in this range. */
static bool take_from_log(uintptr_t start, size_t size) {
  struct entry entry = log_peek();
  if (entry.kind != SHARED || entry.check != occasion || (uintptr_t)entry.result - start >= size)
    return false;
  log_take_entry();
  log_read(twin_of((uintptr_t)entry.result), entry.number);
  preempt_foresee();
  return true;
}

/* An entry with no bytes stands for true. */
bool twin_agree(bool finding) {
  twin_begin_occasion();
  if (urdb_engine_in_copy()) return take_from_log(0, 1);
  if (finding) log_write_entry((struct entry){SHARED, .check = occasion});
  return finding;
}

enum refreshed twin_refresh(uintptr_t page) {
  int changes = 0;
  if (urdb_engine_in_copy())
    while (take_from_log(page, URDB_PAGE)) changes++;
  else if (!twin_is_in_file(page)) return PAST_END_OF_FILE;
  else
    while (changes < MOST_TRIES && take_from_backing(page, true)) changes++;
  size_t slot = page / URDB_PAGE % FRESH_SLOTS;
  fresh[slot].page = page;
  fresh[slot].news = news_count + !!changes;
  return changes >= MOST_TRIES ? CHANGING : changes ? CHANGED : UNCHANGED;
}

void twin_refresh_unlogged(uintptr_t page) {
  if (twin_is_in_file(page)) take_from_backing(page, false);
}

void twin_fill(struct region *region) {
  twin_begin_occasion();
  region->stale = is_huge(region);
  if (region->stale) return;
  if (urdb_engine_in_copy())
    while (take_from_log(region->start, size_of(region))) continue;
  else
    for (uintptr_t page = region->start; page < region->end && twin_is_in_file(page);
         page += URDB_PAGE)
      take_from_backing(page, true);
}

/* Fills one region, or with NULL all. Beyond a small size, only as far as there is time. */
static void fill_if_affordable(struct region *only, size_t size) {
  /*
   * Each comparison must be followed by time without one, which ends here. Time that was not used
   * is saved up.
   */
  static uint64_t rested_at;
  bool timed = size > ALWAYS_COMPARED && !urdb_engine_in_copy();
  uint64_t began = timed ? read_clock(CLOCK_MONOTONIC) : 0;
  bool rests = twin_agree(timed && began < rested_at);
  EACH_REGION (each) {
    if (only && each != only) continue;
    if (rests) each->stale = true;
    else if (!each->dormant) twin_fill(each);
  }
  if (!timed || rests) return;
  uint64_t earliest = began - MOST_SAVED_NS * TIME_PER_COMPARING;
  if (began > MOST_SAVED_NS * TIME_PER_COMPARING && rested_at < earliest) rested_at = earliest;
  rested_at += (read_clock(CLOCK_MONOTONIC) - began) * TIME_PER_COMPARING;
}

void twin_refresh_all(void) {
  size_t total = 0;
  EACH_REGION (each)
    if (!each->dormant && !is_huge(each)) total += size_of(each);
  news_count++;
  fill_if_affordable(NULL, total);
}

void twin_fill_new(struct region *region) {
  /* Another mapping may have been here before. */
  for (size_t i = 0; i < FRESH_SLOTS; i++)
    if (fresh[i].page - region->start < size_of(region)) fresh[i].page = 0;
  fill_if_affordable(region, is_huge(region) ? 0 : size_of(region));
}

bool twin_is_fresh(const struct region *region, uintptr_t page) {
  size_t slot = page / URDB_PAGE % FRESH_SLOTS;
  return !region->stale || (fresh[slot].page == page && fresh[slot].news >= news_count);
}

bool twin_differs(uintptr_t page) {
  const volatile uint64_t *real = (void *)backing_of(page), *twin = (void *)twin_of(page);
  if (!twin_is_in_file(page)) return true;
  for (size_t i = 0; i < WORDS; i++)
    if (real[i] != twin[i]) return true;
  return false;
}

void twin_drop_huge(void) {
  open_pages_close_all();
  news_count += 2;
  EACH_REGION (each) {
    if (each->dormant || !is_huge(each)) continue;
    urdb_sys(SYS_madvise, twin_of(each->start), size_of(each), MADV_DONTNEED);
    urdb_sys(SYS_madvise, each->start, size_of(each), MADV_DONTNEED);
  }
}
