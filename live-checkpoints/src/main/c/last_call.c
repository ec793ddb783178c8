/*
 * A process that is killed leaves a log that goes on past its last halt. A copy can make up that
 * part of its past, as far as the last system call that the process is known to have come to.
 */
#include <fcntl.h>
#include <sys/mman.h>

#include "live.h"

/* The progress at that call, plus one. It is in a file of its own, which Forks.java reads. */
static volatile uint64_t *latest;
static uint64_t awaited;

void last_call_open(const char *path) {
  long file = urdb_sys(SYS_open, path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
  if (file < 0) return;
  void *page = urdb_allocate(URDB_PAGE);
  int flags = MAP_SHARED | MAP_FIXED;
  if (urdb_sys(SYS_write, file, page, sizeof *latest) == sizeof *latest &&
      urdb_sys(SYS_mmap, page, URDB_PAGE, PROT_READ | PROT_WRITE, flags, file, 0) > 0)
    latest = page;
  urdb_sys(SYS_close, file);
}

void last_call_start_afresh(void) { latest = NULL; }

void last_call_note(void) {
  if (latest) *latest = urdb_engine_progress() + 1;
}

void last_call_await(uint64_t noted) { awaited = noted; }

bool last_call_is_reached(void) { return awaited == urdb_engine_progress() + 1; }
