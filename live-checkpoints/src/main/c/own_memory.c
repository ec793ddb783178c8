/* A process can write to memory by way of the kernel, as gdb does to try that out. */
#include "live.h"

static bool has_opened_memory, is_tracer;

void own_memory_note(const struct call *call, long result) {
  is_tracer |= call->number == SYS_ptrace;
  if (result < 0 || (call->number != SYS_open && call->number != SYS_openat)) return;
  const char *path = (const char *)call->arg[call->number == SYS_openat];
  if (after_prefix(path, "/proc/"))
    has_opened_memory |= same_text(path + text_length(path) - text_length("/mem"), "/mem");
}

static bool is_own_memory(long descriptor) {
  char link[40], *limit = link + sizeof link, path[64] = "";
  append_decimal(append_text(link, limit, "/proc/thread-self/fd/"), limit, (unsigned)descriptor);
  long length = urdb_sys(SYS_readlink, link, path, sizeof path - 1);
  const char *rest = after_prefix(path, "/proc/");
  return rest && same_text(path + length - text_length("/mem"), "/mem") &&
         (long)leading_decimal(rest) == urdb_sys(SYS_getpid);
}

bool own_memory_is_written(const struct call *call) {
  switch (call->number) {
    case SYS_write: case SYS_pwrite64: case SYS_writev: case SYS_pwritev: case SYS_pwritev2:
      return has_opened_memory && is_own_memory(call->arg[0]);
    case SYS_process_vm_writev:
      return (int)call->arg[0] == urdb_sys(SYS_getpid);
    default:
      return false;
  }
}

bool own_memory_warns_of_other(const struct call *call) {
  static bool has_warned;
  if (call->number != SYS_process_vm_writev || has_warned || is_tracer || !urdb_follows_children)
    return false;
  return has_warned = !own_memory_is_written(call);
}
