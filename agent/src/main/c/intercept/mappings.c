/* Where the program has mapped files or shared memory. */
#include <sys/mman.h>
#include <sys/shm.h>
#include <sys/stat.h>

#include "intercept.h"

/* The loader's, marked MAP_DENYWRITE, are left out: they are taken not to change. */
static struct mapping {
  uintptr_t start, end;
  uint64_t inode; /* zero if it is of no file */
  bool shared;
} known[1024];
/* Once all places are taken, the oldest go. */
static size_t noted;

#define EACH_MAPPING(each)                                                                     \
  for (struct mapping *each = known; each < known + noted && each < known + URDB_COUNT(known); \
       each++)

bool mappings_maps_file(const struct call *call) {
  return call->number == SYS_mmap && !(call->arg[3] & MAP_ANONYMOUS);
}

bool mappings_any(void) { return noted; }

bool mappings_has_inode(uint64_t inode) {
  EACH_MAPPING (each)
    if (each->inode == inode) return true;
  return false;
}

static bool overlaps(const struct mapping *mapping, uintptr_t start, size_t size) {
  return mapping->start < start + size && start < mapping->end;
}

bool mappings_touch(uintptr_t start, size_t size) {
  EACH_MAPPING (each)
    if (overlaps(each, start, size)) return true;
  return false;
}

bool mappings_may_be_shared(uintptr_t address) {
  EACH_MAPPING (each)
    if (each->shared && overlaps(each, address, 1)) return true;
  return noted > URDB_COUNT(known);
}

/* Does nothing under DMTCP, whose threads would race on the list, and which needs no exact one. */
static void forget(uintptr_t start, size_t size) {
  if (!urdb_turns.threads || !urdb_debugged) return;
  EACH_MAPPING (each)
    if (start <= each->start && each->end <= start + urdb_whole_pages(size))
      *each = (struct mapping){0};
}

static void note(struct mapping mapping) {
  EACH_MAPPING (each)
    if (!each->end && urdb_turns.threads) return (void)(*each = mapping);
  known[__atomic_fetch_add(&noted, 1, __ATOMIC_RELAXED) % URDB_COUNT(known)] = mapping;
}

static void note_mapping(const struct call *call, uintptr_t start) {
  struct stat file = {0};
  forget(start, (size_t)call->arg[1]);
  if (mappings_maps_file(call) && !(call->arg[3] & MAP_DENYWRITE))
    urdb_sys(SYS_fstat, call->arg[4], &file);
  bool shared = call->arg[3] & MAP_SHARED;
  if (shared || file.st_ino)
    note((struct mapping){start, start + urdb_whole_pages(call->arg[1]), file.st_ino, shared});
}

static void note_move(const struct call *call, uintptr_t start) {
  struct mapping moved = {0};
  EACH_MAPPING (each)
    if (overlaps(each, call->arg[0], 1)) moved = *each;
  if (!moved.end) return;
  forget(call->arg[0], (size_t)call->arg[1]);
  note((struct mapping){start, start + urdb_whole_pages(call->arg[2]), moved.inode, moved.shared});
}

void mappings_note(const struct call *call, long result) {
  struct shmid_ds segment = {0};
  if (result < 0) return;
  switch (call->number) {
    case SYS_mmap:
      return note_mapping(call, (uintptr_t)result);
    case SYS_mremap:
      return note_move(call, (uintptr_t)result);
    case SYS_munmap:
      return forget(call->arg[0], (size_t)call->arg[1]);
    case SYS_shmat:
      urdb_sys(SYS_shmctl, call->arg[0], IPC_STAT, &segment);
      return note((struct mapping){result, result + urdb_whole_pages(segment.shm_segsz), 0, true});
  }
}
