/* A new copy gets its own memory in place of what is shared, or is of a file that may change. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "intercept.h"

#define DESCRIPTORS_SEARCHED 1024

struct region {
  uintptr_t start;
  size_t size, offset;
  uint64_t inode;
  int protection;
};

/* It is opened anew, since seeking in the program's own descriptor would move that too. */
static long open_again(uint64_t inode) {
  char path[32], *limit = path + sizeof path;
  struct stat file;
  for (unsigned descriptor = 0; descriptor < DESCRIPTORS_SEARCHED; descriptor++) {
    if (urdb_sys(SYS_fstat, descriptor, &file) || file.st_ino != inode || !S_ISREG(file.st_mode))
      continue;
    append_decimal(append_text(path, limit, "/proc/self/fd/"), limit, descriptor);
    return urdb_sys(SYS_open, path, O_RDONLY);
  }
  return -1;
}

/* A huge file is mostly holes as a rule, and reading those would fill the machine's memory. */
static bool read_around_holes(const struct region *region, char *to) {
  long file = region->size > LARGEST_COPIED_MAPPING ? open_again(region->inode) : -1;
  if (file < 0) return false;
  long first = (long)region->offset, end = first + (long)region->size;
  for (long data, hole = first; (data = urdb_sys(SYS_lseek, file, hole, SEEK_DATA)) >= 0;) {
    if (data >= end || (hole = urdb_sys(SYS_lseek, file, data, SEEK_HOLE)) <= data) break;
    read_fully(file, to + data - first, (size_t)((hole < end ? hole : end) - data), (size_t)data);
  }
  urdb_sys(SYS_close, file);
  return true;
}

static void make_private(const struct region *region, long memory) {
  long own = urdb_sys(SYS_mmap, 0, region->size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (own < 0) urdb_die("there is no memory to copy a shared mapping");
  /* Through /proc, a page past the file's end is an error rather than a signal. */
  if (!read_around_holes(region, (char *)own))
    read_fully(memory, (char *)own, region->size, region->start);
  urdb_sys(SYS_mprotect, own, region->size, region->protection);
  urdb_sys(SYS_mremap, own, region->size, region->size, MREMAP_MAYMOVE | MREMAP_FIXED,
           region->start);
}

static char *next_column(char *line) {
  while (*line && *line++ != ' ') continue;
  return line;
}

/* A line of /proc/self/maps: start-end permissions offset device inode path. */
static void consider(char *line, void *memory) {
  struct region region = {.start = parse_hex(&line)};
  line++;
  region.size = parse_hex(&line) - region.start;
  const char *mode = ++line;
  line = next_column(line);
  region.offset = parse_hex(&line);
  line = next_column(next_column(line));
  region.inode = leading_decimal(line);
  line = next_column(line);
  region.protection = (mode[0] == 'r' ? PROT_READ : 0) | (mode[1] == 'w' ? PROT_WRITE : 0) |
                      (mode[2] == 'x' ? PROT_EXEC : 0);
  bool may_change =
      region.inode && region.size <= LARGEST_COPIED_MAPPING && mappings_has_inode(region.inode);
  while (*line == ' ') line++;
  /* Like libraries, installed data such as locales is taken not to change. */
  if (mode[1] != 'w' && after_prefix(line, "/usr/")) return;
  /* A copy that will never replay has no use for what it cannot reach. DMTCP has 90 MB of that. */
  if (!region.protection && urdb_engine.holds_threads) return;
  if (policy_spares_mapping(region.start)) return;
  if (mode[3] == 's' || may_change) make_private(&region, *(long *)memory);
}

void private_take_all(void) {
  if (!mappings_any() && !urdb_engine.holds_threads) return;
  long memory = urdb_sys(SYS_open, "/proc/self/mem", O_RDONLY);
  if (memory < 0) urdb_die("a copy of the program needs /proc");
  urdb_each_mapping(consider, &memory);
  urdb_sys(SYS_close, memory);
}
