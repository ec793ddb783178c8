/*
 * A copy that has come from a recording is in another process than the program was, perhaps on
 * another machine. So its heap is ours to keep, and its only files are those of the recording.
 */
#include <limits.h>
#include <sys/mman.h>

#include "intercept.h"

const char *recorded_root;
static uintptr_t heap_end;

void recorded_start(const char *root, uintptr_t end) {
  recorded_root = root;
  heap_end = end;
}

/* As brk, which the kernel would apply to the loader's heap. */
long recorded_move_heap_end(uintptr_t wanted) {
  uintptr_t old = urdb_whole_pages(heap_end), new = urdb_whole_pages(wanted);
  int flags = MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_FIXED_NOREPLACE;
  long failed = !wanted     ? -EINVAL
                : new > old ? urdb_sys(SYS_mmap, old, new - old, PROT_READ | PROT_WRITE, flags, -1)
                : new < old ? urdb_sys(SYS_munmap, new, old - new)
                            : 0;
  if (failed >= 0) heap_end = wanted;
  return (long)heap_end;
}

/* Of those that scratch.c allows. Returns -1 if the call takes no path. */
static int path_argument(long number) {
  switch (number) {
    case SYS_open: case SYS_stat: case SYS_lstat: case SYS_access: case SYS_readlink:
      return 0;
    case SYS_openat: case SYS_newfstatat: case SYS_statx: case SYS_faccessat: case SYS_faccessat2:
    case SYS_readlinkat:
      return 1;
    default:
      return -1;
  }
}

/* Returns the new size of a path that the kernel has given. */
static long strip_root(char *path, long size) {
  long length = (long)text_length(recorded_root);
  if (size <= length || !after_prefix(path, recorded_root)) return size;
  if (!path[length]) path[--length] = '/';
  copy_bytes(path, path + length, (size_t)(size - length));
  return size - length;
}

long recorded_use_files(struct call *call, long (*make)(struct call *call)) {
  static char inside[2 * PATH_MAX];
  struct call changed = *call;
  int index = path_argument(call->number);
  if (index >= 0 && urdb_can_read(call->arg[index]) && *(char *)call->arg[index] == '/') {
    char *limit = inside + sizeof inside;
    append_text(append_text(inside, limit, recorded_root), limit, (char *)call->arg[index]);
    changed.arg[index] = (long)inside;
  }
  long result = make(&changed);
  return call->number == SYS_getcwd ? strip_root((char *)call->arg[0], result) : result;
}
