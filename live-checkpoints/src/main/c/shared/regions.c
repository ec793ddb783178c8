/* Which memory is watched, and how it comes to be and ceases to be. */
#include "shared.h"

#define MOST_REGIONS 32768

struct region *regions;
size_t region_count;

struct region *regions_find(uintptr_t address) {
  EACH_REGION (each)
    if (address - each->start < size_of(each)) return each;
  return NULL;
}

struct region *regions_find_watched(uintptr_t address) {
  struct region *region = regions_find(address);
  return region && !region->dormant ? region : NULL;
}

static bool map_blank(void *address, size_t size, int protection, int placement) {
  long flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | placement;
  return urdb_sys(SYS_mmap, address, size, protection, flags, -1, 0) == (long)address;
}

static bool move(void *from, void *to, size_t size) {
  return urdb_sys(SYS_mremap, from, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, to) == (long)to;
}

static bool move_aside(const struct region *region) {
  char *backing = backing_of(region->start);
  if (!map_blank(backing, size_of(region), PROT_NONE, MAP_FIXED_NOREPLACE)) return false;
  if (!move((void *)region->start, backing, size_of(region)))
    return urdb_sys(SYS_munmap, backing, size_of(region)), false;
  urdb_sys(SYS_mprotect, backing, size_of(region), region->protection | PROT_READ);
  return true;
}

static bool watch(struct region *region) {
  char *twin = twin_of(region->start);
  if (!map_blank(twin, size_of(region), PROT_READ | PROT_WRITE, MAP_FIXED_NOREPLACE)) return false;
  region->has_backing = !urdb_engine_in_copy();
  if (region->has_backing && !move_aside(region))
    return urdb_sys(SYS_munmap, twin, size_of(region)), false;
  map_blank((void *)region->start, size_of(region), PROT_NONE, MAP_FIXED);
  region->dormant = false;
  region->stale = true;
  return true;
}

static struct region *append(struct region region) {
  if (!regions) regions = urdb_allocate(MOST_REGIONS * sizeof *regions);
  if (region_count == MOST_REGIONS) urdb_die("the program has too many shared mappings");
  regions[region_count] = region;
  return &regions[region_count++];
}

bool regions_add(uintptr_t start, size_t size, int protection, bool dormant) {
  struct region region = {
      start, start + urdb_whole_pages(size), .protection = protection, .dormant = dormant};
  if (!dormant && !watch(&region)) return false;
  append(region);
  return true;
}

bool regions_any_dormant(void) {
  EACH_REGION (each)
    if (each->dormant) return true;
  return false;
}

static void remove_region(struct region *region) { *region = regions[--region_count]; }

void regions_wake_dormant(void) {
  for (size_t i = region_count; i--;) {
    if (!regions[i].dormant) continue;
    if (watch(&regions[i])) twin_fill(&regions[i]);
    else remove_region(&regions[i]);
  }
}

static void split_at(uintptr_t address) {
  struct region *whole = regions_find(address);
  if (!whole || whole->start == address) return;
  append(*whole)->start = address;
  whole->end = address;
}

/* Passes on the parts of regions that lie in this range. `visit` may remove its own. */
static void each_part(uintptr_t start, size_t size, void (*visit)(struct region *, void *),
                      void *state) {
  uintptr_t end = start + urdb_whole_pages(size);
  if (start % URDB_PAGE) return;
  split_at(start);
  split_at(end);
  for (size_t i = region_count; i--;)
    if (regions[i].start >= start && regions[i].end <= end) visit(&regions[i], state);
}

static void forget(struct region *region, void *unused) {
  (void)unused;
  if (region->has_open_pages) open_pages_close_all();
  if (!region->dormant) urdb_sys(SYS_munmap, twin_of(region->start), size_of(region));
  if (region->has_backing) urdb_sys(SYS_munmap, backing_of(region->start), size_of(region));
  remove_region(region);
}

void regions_forget(uintptr_t start, size_t size) { each_part(start, size, forget, NULL); }

static void give_back(struct region *region, void *unused) {
  if (region->has_backing) {
    urdb_sys(SYS_mprotect, backing_of(region->start), size_of(region), region->protection);
    move(backing_of(region->start), (void *)region->start, size_of(region));
  }
  forget(region, unused);
}

void regions_give_back(uintptr_t start, size_t size) {
  open_pages_close_all();
  each_part(start, size, give_back, NULL);
}

void regions_give_back_segment(uintptr_t attached_at) {
  open_pages_close_all();
  for (size_t i = region_count; attached_at && i--;)
    if (regions[i].segment == attached_at) give_back(&regions[i], NULL);
}

void regions_lend(bool lent) {
  open_pages_close_all();
  EACH_REGION (each) {
    char *view = (char *)each->start, *backing = backing_of(each->start);
    if (!each->has_backing) continue;
    if (lent) move(backing, view, size_of(each));
    else if (move(view, backing, size_of(each)))
      map_blank(view, size_of(each), PROT_NONE, MAP_FIXED);
  }
}

struct protecting {
  int protection;
  long failed;
};

static void protect_backing(struct region *region, void *state) {
  struct protecting *change = state;
  if (region->has_backing && !change->failed)
    change->failed = urdb_sys(SYS_mprotect, backing_of(region->start), size_of(region),
                              change->protection | PROT_READ);
}

long regions_protect_backing(uintptr_t start, size_t size, int protection) {
  struct protecting change = {protection, 0};
  each_part(start, size, protect_backing, &change);
  return change.failed;
}

static void note_protection(struct region *region, void *protection) {
  region->protection = *(int *)protection;
  if (!region->dormant) urdb_sys(SYS_mprotect, region->start, size_of(region), PROT_NONE);
}

void regions_note_protection(uintptr_t start, size_t size, int protection) {
  open_pages_close_all();
  each_part(start, size, note_protection, &protection);
}

/* A copy keeps the backing only to show what the twin lacks. */
void regions_confine(void) {
  EACH_REGION (each)
    if (each->has_backing)
      urdb_sys(SYS_mprotect, backing_of(each->start), size_of(each), PROT_READ);
}
