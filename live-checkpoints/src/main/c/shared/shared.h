/*
 * Memory that another process or a file can change is input, so the program must get it by way of
 * the log. It is kept in three places, at fixed distances from each other:
 *
 *   the view     at the program's own address. It is closed, so that each use of it faults.
 *   the backing  the real mapping, moved aside. The kernel and our own code use it.
 *   the twin     what the program may have seen of the backing. Each change to it is logged.
 *
 * At a fault the twin's page is brought up to date and copied to the view, the one instruction
 * runs, and what it wrote goes to the backing. docs/processes.md tells the whole.
 */
#ifndef URDB_SHARED_H
#define URDB_SHARED_H

#include <sys/mman.h>

#include "../live.h"

struct region {
  uintptr_t start, end;
  uintptr_t segment; /* where its System V segment was attached, or zero */
  int protection; /* as the program has set it */
  bool dormant;   /* it is of no file and no fork has it, so it is still an ordinary mapping */
  bool has_backing;
  bool has_open_pages;
  bool stale; /* the twin has not been compared with all of the backing since the latest news */
};

#define EACH_REGION(each) \
  for (struct region *each = regions; each < regions + region_count; each++)

static inline char *backing_of(uintptr_t view) { return (char *)(view ^ (2UL << 45)); }
static inline char *twin_of(uintptr_t view) { return (char *)(view ^ (3UL << 45)); }
static inline uintptr_t page_of(uintptr_t address) { return address & ~(URDB_PAGE - 1); }
static inline size_t size_of(const struct region *region) { return region->end - region->start; }

/* Of such a one only the pages that the program uses are ever read. */
static inline bool is_huge(const struct region *region) {
  return size_of(region) > LARGEST_COPIED_MAPPING;
}

/* regions.c */
extern struct region *regions;
extern size_t region_count;
struct region *regions_find(uintptr_t address);
/* The same, but NULL for a dormant one. */
struct region *regions_find_watched(uintptr_t address);
/* Returns false if it cannot be watched, and stays as it is. */
bool regions_add(uintptr_t start, size_t size, int protection, bool dormant);
bool regions_any_dormant(void);
void regions_wake_dormant(void);
/* For memory that has been unmapped, or mapped over. */
void regions_forget(uintptr_t start, size_t size);
/* Puts the real mappings back in their places, and watches them no more. */
void regions_give_back(uintptr_t start, size_t size);
void regions_give_back_segment(uintptr_t attached_at);
/* The same for all of them, for the length of one system call. */
void regions_lend(bool lent);
/* The first returns -errno if the real mappings refuse. The second follows the call itself. */
long regions_protect_backing(uintptr_t start, size_t size, int protection);
void regions_note_protection(uintptr_t start, size_t size, int protection);
void regions_confine(void);

/* twin.c. Changes are logged by occasion: a fault, or a comparison. A replay has the same ones. */
void twin_begin_occasion(void);
enum refreshed { UNCHANGED, CHANGED, CHANGING, PAST_END_OF_FILE };
/* Brings the page up to date: from the backing, or in a copy from the log. */
enum refreshed twin_refresh(uintptr_t page);
/* The same for an edit, which no replay repeats. */
void twin_refresh_unlogged(uintptr_t page);
/* The same for all pages, or for those of a new mapping, as far as there is time. */
void twin_refresh_all(void);
void twin_fill_new(struct region *region);
/* The same for all pages of a region, however long it takes. */
void twin_fill(struct region *region);
/* Whether the page is known to be as the backing was when the process last had news. */
bool twin_is_fresh(const struct region *region, uintptr_t page);
/* Has a copy come to the same finding as the real process, which alone can tell. */
bool twin_agree(bool finding);
bool twin_differs(uintptr_t page);
bool twin_is_in_file(uintptr_t page);
/* Frees the pages of huge regions. They are logged anew when they are used again. */
void twin_drop_huge(void);

/* robust.c. The first comes before each use of watched memory by the program. */
void robust_note_access(uintptr_t address);
void robust_give_back(void);

/* stores.c */
struct store {
  size_t size; /* zero if the instruction is of another kind */
  char value[64];
  uintptr_t next;
};
struct store stores_decode(const ucontext_t *context);
void stores_make(const struct store *store, char *to);

/* open_pages.c. A page that is only read may stay open, and cost nothing, until the next news. */
bool open_pages_worthwhile(uintptr_t address);
void open_pages_add(struct region *region, uintptr_t page);
void open_pages_close_all(void);
void open_pages_limit_memory(void);
/* After a write and a fence, a read must not find an old value. We never see the fence. */
void open_pages_follow_write(const struct region *region, uintptr_t page);
/* For the debugger's own look at a halted process. It changes nothing that a replay depends on. */
void open_pages_add_for_look(const struct region *region, uintptr_t page, const char *contents);
void open_pages_end_look(void);
/* The page has been made closed. It is opened again if the program is to find it so. */
void open_pages_restore(const struct region *region, uintptr_t page);

#endif
