/*
 * Recognises calls that write to a process's memory through the kernel, such as to /proc/PID/mem.
 */
#include "live.h"

static bool has_opened_memory, is_tracer;

void own_memory_note(const struct call *call, long result) {
  is_tracer |= call->number == SYS_ptrace;
  if (result < 0 || (call->number != SYS_open && call->number != SYS_openat)) return;
  const char *path = (const char *)call->arg[call->number == SYS_openat];
  size_t length = text_length(path), ending = text_length("/mem");
  has_opened_memory |= length > ending && same_text(path + length - ending, "/mem");
}

/* Returns the pid whose memory file this is, or zero. */
static long owner_of(long descriptor) {
  char link[40], *limit = link + sizeof link, path[64] = "";
  append_decimal(append_text(link, limit, "/proc/thread-self/fd/"), limit, (unsigned)descriptor);
  long length = urdb_sys(SYS_readlink, link, path, sizeof path - 1);
  const char *rest = after_prefix(path, "/proc/");
  bool is_memory = rest && same_text(path + length - text_length("/mem"), "/mem");
  return is_memory ? (long)leading_decimal(rest) : 0;
}

static long process_written_by(const struct call *call) {
  switch (call->number) {
    case SYS_write: case SYS_pwrite64: case SYS_writev: case SYS_pwritev: case SYS_pwritev2:
      return has_opened_memory ? owner_of(call->arg[0]) : 0;
    case SYS_process_vm_writev:
      return (int)call->arg[0];
    default:
      return 0;
  }
}

bool own_memory_is_written(const struct call *call) {
  long written = process_written_by(call);
  return written && written == urdb_sys(SYS_getpid);
}

bool own_memory_warns_of_other(const struct call *call) {
  static bool has_warned;
  if (has_warned || is_tracer || !urdb_follows_children || !process_written_by(call)) return false;
  return has_warned = !own_memory_is_written(call);
}
