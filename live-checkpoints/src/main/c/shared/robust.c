/*
 * When a process is killed, the kernel frees the robust mutexes on its threads' lists. It cannot
 * reach those in a closed view, so it gets a list of ours, which leads to the backing.
 */
#include <linux/futex.h>

#include "../threads/threads.h"
#include "shared.h"

/* The kernel wants one distance from each entry to its lock word. Nothing else is this far off. */
#define ENTRY_TO_WORD (1L << 43)
/* An entry's lowest bit says that the mutex passes on priority. */
#define KIND_BIT 1UL

/* It serves all threads, since the kernel skips a mutex that the dying thread does not own. */
static struct robust_list_head ours = {{&ours.list}, ENTRY_TO_WORD, NULL};

static struct robust_list *plain(struct robust_list *entry) {
  return (void *)((uintptr_t)entry & ~KIND_BIT);
}

static bool is_held(struct robust_list *entry) {
  const char *word = (char *)entry + ENTRY_TO_WORD;
  uint32_t value;
  return shared_is_backing(word) && careful_copy(&value, word, sizeof value) &&
         value & FUTEX_TID_MASK;
}

/* The kernel would give up at a mutex that has been unmapped. */
static void drop_unheld_and(struct robust_list *unwanted) {
  for (struct robust_list *link = &ours.list, *each; (each = plain(link->next)) != &ours.list;)
    if (each == unwanted || !is_held(each)) link->next = each->next;
    else link = each;
}

void robust_note_access(uintptr_t address) {
  struct robust_list_head programs;
  if (urdb_engine_in_copy() || regions_find((uintptr_t)self->robust_list)) return;
  if (!self->robust_list || !careful_copy(&programs, self->robust_list, sizeof programs)) return;
  struct robust_list *locking = programs.list_op_pending;
  if (!locking || (uintptr_t)plain(locking) + programs.futex_offset != address) return;
  struct robust_list *entry = (void *)(backing_of(address) - ENTRY_TO_WORD);
  urdb_sys(SYS_mmap, page_of((uintptr_t)entry), URDB_PAGE, PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED_NOREPLACE, -1, 0);
  drop_unheld_and(entry);
  if (!careful_copy(entry, &ours.list, sizeof *entry)) return;
  ours.list.next = (void *)((uintptr_t)entry | ((uintptr_t)locking & KIND_BIT));
  urdb_sys(SYS_set_robust_list, &ours, sizeof ours);
}

void robust_give_back(void) {
  if (ours.list.next == &ours.list) return;
  /* Other threads keep our list, so it must lead to where the mutexes are going. */
  uintptr_t word = (uintptr_t)plain(ours.list.next) + ENTRY_TO_WORD;
  ours.futex_offset = ENTRY_TO_WORD + (backing_of(word) - (char *)word);
  if (self && self->robust_list) urdb_sys(SYS_set_robust_list, self->robust_list, sizeof ours);
}
