/* Notes when an expression in a copy turns to the world outside, which has not gone back. */
#include <fcntl.h>
#include <sys/random.h>
#include <time.h>
#include <unistd.h>

#include "intercept.h"

struct urdb_outside urdb_outside;

static void note(enum urdb_contact contact, long path) {
  if (recorded_root && contact == URDB_READ_FILE) contact = URDB_CUT_OFF;
  if (urdb_outside.helper_at_work || contact <= urdb_outside.contact) return;
  urdb_outside.contact = contact;
  char *limit = urdb_outside.path + sizeof urdb_outside.path;
  /* The kernel tells whether the path can be read. */
  bool named = path && urdb_sys(SYS_access, path, F_OK) != -EFAULT;
  append_text(urdb_outside.path, limit, named ? (const char *)path : "");
}

/* What an expression prints is dropped, and files that it has opened were noted then. */
static void note_descriptor(int descriptor) {
  if (descriptor != 1 && descriptor != 2 && descriptor < FIRST_SCRATCH_DESCRIPTOR)
    note(URDB_CUT_OFF, 0);
}

void outside_note(const struct call *call, long result) {
  const long *arg = call->arg;
  bool refused = result == -EPERM || result == -EROFS;
  switch (call->number) {
    case SYS_open: case SYS_stat: case SYS_lstat: case SYS_access: case SYS_readlink:
      return note(refused ? URDB_CUT_OFF : URDB_READ_FILE, arg[0]);
    case SYS_newfstatat: case SYS_statx:
      if (arg[call->number == SYS_statx ? 2 : 3] & AT_EMPTY_PATH) return note_descriptor(arg[0]);
      return note(URDB_READ_FILE, arg[1]);
    case SYS_openat: case SYS_faccessat: case SYS_faccessat2: case SYS_readlinkat:
      return note(refused ? URDB_CUT_OFF : URDB_READ_FILE, arg[1]);
    case SYS_read: case SYS_pread64: case SYS_write: case SYS_writev: case SYS_lseek:
    case SYS_fstat: case SYS_getdents64: case SYS_fcntl:
      return note_descriptor(arg[0]);
    case SYS_ioctl: /* Octave's parser asks whether its input is a terminal. */
      if (arg[0] == 0) return;
      return note_descriptor(arg[0]);
    case SYS_getrandom:
      if (outside_is_mallocs_draw(call)) return;
      return note(URDB_ASKED_SYSTEM, 0);
    case SYS_clock_gettime:
      if (urdb_outside.only_wall_clock && arg[0] != CLOCK_REALTIME) return;
      return note(URDB_ASKED_SYSTEM, 0);
    case SYS_gettimeofday: case SYS_time: case SYS_getcwd:
      return note(URDB_ASKED_SYSTEM, 0);
    case SYS_getpid:
      return note(URDB_CUT_OFF, 0);
    default:
      if (refused) note(URDB_CUT_OFF, 0);
  }
}

void outside_note_memory(bool got_todays) {
  note(got_todays ? URDB_READ_FILE : URDB_CUT_OFF,
       (long)(got_todays ? "shared memory" : "shared memory that the program had not read"));
}

bool outside_is_mallocs_draw(const struct call *call) {
  return call->arg[1] == sizeof(long) && call->arg[2] == GRND_NONBLOCK;
}
