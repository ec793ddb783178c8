/* Our two descriptors, the log and the channel, which the program must not be able to close. */
#include <dirent.h>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include "intercept.h"

#define KEPT_COUNT 2
/* High enough to be out of the way, low enough to keep the descriptor table cheap to copy. */
#define PREFERRED_END 1024
/* For sandboxes that refuse close_range. */
#define HIGHEST_LIKELY_DESCRIPTOR 4096

static unsigned first_kept;

/* The program may have lowered its limit since the numbers were chosen. */
static long copy_past_limit(int descriptor) {
  struct rlimit limit;
  urdb_sys(SYS_getrlimit, RLIMIT_NOFILE, &limit);
  urdb_sys(SYS_setrlimit, RLIMIT_NOFILE, &((struct rlimit){limit.rlim_max, limit.rlim_max}));
  long copy = urdb_sys(SYS_fcntl, descriptor, F_DUPFD_CLOEXEC, first_kept);
  urdb_sys(SYS_setrlimit, RLIMIT_NOFILE, &limit);
  return copy;
}

int urdb_engine_keep(int descriptor) {
  if (descriptor < 0) return descriptor;
  if (!first_kept) {
    struct rlimit limit;
    urdb_sys(SYS_getrlimit, RLIMIT_NOFILE, &limit);
    first_kept = (limit.rlim_cur < PREFERRED_END ? limit.rlim_cur : PREFERRED_END) - KEPT_COUNT;
  }
  long moved = urdb_sys(SYS_fcntl, descriptor, F_DUPFD_CLOEXEC, first_kept);
  if (moved < 0) moved = copy_past_limit(descriptor);
  if (moved < 0) return descriptor;
  urdb_sys(SYS_close, descriptor);
  return (int)moved;
}

bool descriptors_ours(long descriptor) {
  return urdb_debugged && (unsigned)descriptor - first_kept < KEPT_COUNT;
}

void descriptors_close_ours(void) {
  for (unsigned i = 0; urdb_debugged && i < KEPT_COUNT; i++) urdb_sys(SYS_close, first_kept + i);
}

long descriptors_close_range(unsigned first, unsigned last, long flags) {
  unsigned end_kept = first_kept + KEPT_COUNT;
  if (!urdb_debugged || first > last) return urdb_sys(SYS_close_range, first, last, flags);
  long failed = 0;
  if (first < first_kept)
    failed = urdb_sys(SYS_close_range, first, last < first_kept ? last : first_kept - 1, flags);
  if (!failed && last >= end_kept)
    failed = urdb_sys(SYS_close_range, first > end_kept ? first : end_kept, last, flags);
  return failed;
}

void descriptors_close_programs(void) {
  if (descriptors_close_range(0, ~0U, 0) < 0)
    for (long descriptor = 0; descriptor < HIGHEST_LIKELY_DESCRIPTOR; descriptor++)
      if (!descriptors_ours(descriptor)) urdb_sys(SYS_close, descriptor);
}

static bool names_ours(long folder, const struct dirent64 *entry) {
  long descriptor = (long)leading_decimal(entry->d_name);
  struct stat named, ours;
  return entry->d_type == DT_LNK && descriptor && descriptors_ours(descriptor) &&
         !urdb_sys(SYS_newfstatat, folder, entry->d_name, &named, 0) &&
         !urdb_sys(SYS_fstat, descriptor, &ours) && named.st_dev == ours.st_dev &&
         named.st_ino == ours.st_ino;
}

long descriptors_list_folder(long folder, char *entries, size_t size) {
  long filled, kept = 0;
  while (!kept && (filled = urdb_sys(SYS_getdents64, folder, entries, size)) > 0)
    for (long at = 0, length; at < filled; at += length) {
      const struct dirent64 *entry = (void *)(entries + at);
      length = entry->d_reclen;
      if (names_ours(folder, entry)) continue;
      if (kept < at) copy_bytes(entries + kept, entry, (size_t)length);
      kept += length;
    }
  return kept ? kept : filled;
}
