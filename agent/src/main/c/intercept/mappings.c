/* Memory that is backed by a file or shared: a copy gets its own. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include "intercept.h"

/* The program's own file mappings. The loader's, marked MAP_DENYWRITE, are taken not to change. */
static struct {
  uintptr_t start;
  uint64_t inode;
} files[1024];
static size_t file_count;
static bool any_shared;

bool mappings_maps_file(const struct call *call) {
  return call->number == SYS_mmap && !(call->arg[3] & MAP_ANONYMOUS);
}

bool mappings_is_known_file(uintptr_t start, uint64_t inode) {
  for (size_t i = 0; i < file_count && i < URDB_COUNT(files); i++)
    if (files[i].start == start || files[i].inode == inode) return true;
  return false;
}

void mappings_note(const struct call *call, long result) {
  struct stat file;
  if (result < 0) return;
  if (call->number == SYS_shmat || (call->arg[3] & MAP_SHARED)) any_shared = true;
  if (!mappings_maps_file(call) || (call->arg[3] & MAP_DENYWRITE)) return;
  if (urdb_sys(SYS_fstat, call->arg[4], &file) < 0) return;
  size_t slot = __atomic_fetch_add(&file_count, 1, __ATOMIC_RELAXED) % URDB_COUNT(files);
  files[slot].start = (uintptr_t)result;
  files[slot].inode = file.st_ino;
}

static void make_private(uintptr_t start, size_t size, int protection, long memory) {
  long own = urdb_sys(SYS_mmap, 0, size, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (own < 0) urdb_die("there is no memory to copy a shared mapping");
  /* Through /proc, a page past the file's end is an error rather than a signal. */
  for (long done = 0, part = 1; (size_t)done < size && part > 0; done += part)
    part = urdb_sys(SYS_pread64, memory, own + done, size - done, start + done);
  urdb_sys(SYS_mprotect, own, size, protection);
  urdb_sys(SYS_mremap, own, size, size, MREMAP_MAYMOVE | MREMAP_FIXED, start);
}

static char *next_column(char *line) {
  while (*line && *line++ != ' ') continue;
  return line;
}

/* A line of /proc/self/maps: start-end permissions offset device inode path. */
static void consider(char *line, void *memory) {
  uintptr_t start = parse_hex(&line);
  line++;
  size_t size = parse_hex(&line) - start;
  const char *mode = ++line;
  line = next_column(next_column(next_column(line)));
  uint64_t inode = leading_decimal(line);
  line = next_column(line);
  int protection = (mode[0] == 'r' ? PROT_READ : 0) | (mode[1] == 'w' ? PROT_WRITE : 0) |
                   (mode[2] == 'x' ? PROT_EXEC : 0);
  bool may_change = inode && size <= LARGEST_COPIED_MAPPING && mappings_is_known_file(0, inode);
  while (*line == ' ') line++;
  /* Like libraries, installed data such as locales is taken not to change. */
  if (mode[1] != 'w' && after_prefix(line, "/usr/")) return;
  /* A copy that will never replay has no use for what it cannot reach. DMTCP has 90 MB of that. */
  if (!protection && urdb_engine.holds_threads) return;
  if (mode[3] == 's' || may_change) make_private(start, size, protection, *(long *)memory);
}

void mappings_make_private(void) {
  if (!any_shared && !file_count && !urdb_engine.holds_threads) return;
  long memory = urdb_sys(SYS_open, "/proc/self/mem", O_RDONLY);
  if (memory < 0) urdb_die("a copy of the program needs /proc");
  urdb_each_mapping(consider, &memory);
  urdb_sys(SYS_close, memory);
}
