/* The log keeps the contents of the files that the program maps. A huge one is a barrier. */
#include <sys/mman.h>
#include <sys/stat.h>

#include "live.h"

/* Only newer headers have it. */
#define DONTNEED_LOCKED 24

/* The bytes of the file that the call maps, or -1 if it is no regular file. */
static long mapped_size(const struct call *call) {
  struct stat file;
  if (urdb_sys(SYS_fstat, call->arg[4], &file) < 0) return 0;
  if (!S_ISREG(file.st_mode)) return -1;
  long rest = file.st_size > call->arg[5] ? file.st_size - call->arg[5] : 0;
  long pages = (long)urdb_whole_pages((size_t)call->arg[1]);
  return rest < pages ? rest : pages;
}

static bool drops_pages(const struct call *call) {
  int advice = (int)call->arg[2];
  return call->number == SYS_madvise &&
         (advice == MADV_DONTNEED || advice == MADV_REMOVE || advice == DONTNEED_LOCKED);
}

bool mappings_may_be_half_done(const struct call *call, long result) {
  return drops_pages(call) ? result < 0 : call->number == SYS_mprotect && result == -ENOMEM;
}

/* In a copy all memory is private and of no file, so there these calls would act differently. */
bool mappings_replayable(const struct call *call) {
  if (call->number == SYS_mremap || drops_pages(call))
    return !mappings_touch((uintptr_t)call->arg[0], call->arg[1] ? (size_t)call->arg[1] : 1);
  return !mappings_maps_file(call) || (unsigned long)mapped_size(call) <= LARGEST_COPIED_MAPPING;
}

void mappings_record(const struct call *call, long result) {
  if (result < 0 || !mappings_maps_file(call)) return;
  long size = mapped_size(call);
  log_write(&size, sizeof size);
  log_write_file((int)call->arg[4], call->arg[5], (size_t)size);
}

long mappings_replay(const struct call *call, long address) {
  const long *arg = call->arg;
  if (call->number == SYS_mremap)
    return urdb_sys(SYS_mremap, arg[0], arg[1], arg[2],
                    address == arg[0] ? 0 : arg[3] | MREMAP_FIXED, address);
  long placement = arg[3] & MAP_FIXED ? MAP_FIXED : MAP_FIXED_NOREPLACE;
  long protection = mappings_maps_file(call) ? PROT_READ | PROT_WRITE : arg[2];
  long result = urdb_sys(
      SYS_mmap, address, arg[1], protection,
      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | placement | (arg[3] & MAP_GROWSDOWN), -1, 0);
  if (result != address || !mappings_maps_file(call)) return result;
  long size;
  log_read(&size, sizeof size);
  log_read((void *)address, (size_t)size);
  urdb_sys(SYS_mprotect, address, arg[1], arg[2]);
  return result;
}

