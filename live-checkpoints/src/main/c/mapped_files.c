/* What becomes of the files and the shared memory that the program maps. */
#include <sys/mman.h>
#include <sys/shm.h>
#include <sys/stat.h>

#include "live.h"

/* Only newer headers have it. */
#define DONTNEED_LOCKED 24

/* The log has one of these after each mapping of a file or of shared memory, or else a size. */
#define WATCHED (-1)
#define WATCHED_LATER (-2)
#define DEV_ZERO 0x105

enum care {
  NONE,       /* it is of a device, or too large to log; no replay can pass it */
  COPY,       /* it is taken not to change, and its contents are logged once */
  OWN_COPY,   /* the same, and the program's pages are cut loose from the file to make sure */
  WATCH,      /* see shared/shared.h */
  WATCH_LATER /* once there is a fork to share it with */
};

static bool is_logged(const struct call *call) {
  return mappings_maps_file(call) || (call->number == SYS_mmap && call->arg[3] & MAP_SHARED);
}

/* The bytes of the file that the call maps. */
static size_t mapped_size(const struct call *call, const struct stat *file) {
  size_t rest = file->st_size > call->arg[5] ? (size_t)(file->st_size - call->arg[5]) : 0;
  size_t pages = urdb_whole_pages((size_t)call->arg[1]);
  return rest < pages ? rest : pages;
}

/* Such as a locale, or the loader's cache. */
static bool is_installed(long descriptor) {
  char link[32], *limit = link + sizeof link, start[8] = "";
  append_decimal(append_text(link, limit, "/proc/thread-self/fd/"), limit, (unsigned)descriptor);
  urdb_sys(SYS_readlink, link, start, sizeof start - 1);
  return after_prefix(start, "/usr/") || after_prefix(start, "/etc/");
}

static enum care care_for(const struct call *call, struct stat *file) {
  bool writable = call->arg[2] & PROT_WRITE, shared = call->arg[3] & MAP_SHARED;
  if (!mappings_maps_file(call)) return WATCH_LATER;
  if (urdb_sys(SYS_fstat, call->arg[4], file) < 0) return COPY;
  if (S_ISCHR(file->st_mode) && file->st_rdev == DEV_ZERO) return shared ? WATCH_LATER : COPY;
  if (!S_ISREG(file->st_mode)) return NONE;
  bool fits = mapped_size(call, file) <= LARGEST_COPIED_MAPPING;
  if (call->arg[3] & MAP_DENYWRITE || (!writable && is_installed(call->arg[4])))
    return fits ? COPY : NONE;
  return writable && !shared && fits ? OWN_COPY : WATCH;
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
  return !mappings_maps_file(call) || care_for(call, &(struct stat){0}) != NONE;
}

static void record_mapping(const struct call *call, char *start) {
  struct stat file = {0};
  enum care care = care_for(call, &file);
  long size = care == NONE ? 0 : (long)mapped_size(call, &file);
  if (care == WATCH || care == WATCH_LATER) size = care == WATCH ? WATCHED : WATCHED_LATER;
  log_write(&size, sizeof size);
  if (size < 0 && !shared_watch((uintptr_t)start, call->arg[1], call->arg[2], care == WATCH_LATER))
    hook_event(URDB_ON_TROUBLE, call, "unwatched memory");
  if (care == COPY) log_write_file((int)call->arg[4], call->arg[5], (size_t)size);
  if (care != OWN_COPY) return;
  for (char *page = start; page < start + size; page += URDB_PAGE) careful_copy(page, page, 1);
  log_write(start, (size_t)size);
}

void mappings_record(const struct call *call, long result) {
  struct shmid_ds segment;
  shared_follow_mappings(call, result);
  if (result < 0) return;
  if (is_logged(call)) record_mapping(call, (char *)result);
  if (call->number == SYS_shmat && !urdb_sys(SYS_shmctl, call->arg[0], IPC_STAT, &segment))
    shared_watch_segment((uintptr_t)result, segment.shm_segsz,
                         PROT_READ | (call->arg[2] & SHM_RDONLY ? 0 : PROT_WRITE));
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
  shared_follow_mappings(call, result);
  if (result != address || !is_logged(call)) return result;
  long size;
  log_read(&size, sizeof size);
  if (size > 0) log_read((void *)address, (size_t)size);
  urdb_sys(SYS_mprotect, address, arg[1], arg[2]);
  if (size < 0) shared_watch((uintptr_t)address, arg[1], arg[2], size == WATCHED_LATER);
  return result;
}

