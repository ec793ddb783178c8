/*
 * The replay log: one file, which the real process writes through a moving shared window, so that
 * there is never anything to flush. Each copy reads on from the position at which it was made.
 */
#include <fcntl.h>
#include <sys/mman.h>

#include "live.h"
#include "nanoseconds.h"

#define WINDOW_SIZE (1UL << 20)
#define READ_AHEAD (16UL << 10)
/* The adapter enforces the log's limit, and gets the chance after this many bytes. */
#define BYTES_BETWEEN_CHECKS (8 * WINDOW_SIZE)

bool log_is_timed;
uint64_t log_latest_time;

static int file;
/* Nothing before the first halt is ever replayed, so until then nothing is written. */
static bool is_open;
static uint64_t position;
static char *window;
/* The end of the mapped window, and of the last window that the disk had no room for. */
static uint64_t window_end, lost_end;

/* A replay notes the tick at which it first takes an entry that is later than this. */
static struct {
  uint64_t time, tick;
  bool passed;
} awaited;

static struct {
  char *bytes;
  uint64_t start, end;
} ahead;

static void map_private_window(void) {
  urdb_sys(SYS_mmap, window, WINDOW_SIZE, PROT_READ | PROT_WRITE,
           MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
}

/* Keeps the descriptor's number from the program until the log is opened. */
static void reserve_descriptor(void) {
  file = urdb_engine_keep((int)urdb_sys(SYS_open, "/", O_PATH | O_CLOEXEC));
}

void log_start(void) {
  reserve_descriptor();
  window = urdb_allocate(WINDOW_SIZE);
  ahead.bytes = urdb_allocate(READ_AHEAD);
}

void log_start_afresh(void) {
  if (urdb_debugged) urdb_sys(SYS_close, file), reserve_descriptor();
  map_private_window();
  is_open = false;
  position = window_end = lost_end = output_latest = 0;
}

bool log_open(const char *path) {
  urdb_sys(SYS_close, file);
  file = urdb_engine_keep((int)urdb_sys(SYS_open, path, O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  return is_open = file >= 0;
}

/* Without room set aside, a full disk would show as a bus error in the program. */
static bool set_room_aside(void) {
  static const char zeros[URDB_PAGE];
  long failed;
  do failed = urdb_sys(SYS_fallocate, file, 0, position, WINDOW_SIZE);
  while (failed == -EINTR);
  if (failed != -EOPNOTSUPP) return !failed;
  for (size_t done = 0; done < WINDOW_SIZE; done += sizeof zeros)
    if (urdb_sys(SYS_pwrite64, file, zeros, sizeof zeros, position + done) != sizeof zeros)
      return false;
  return true;
}

static void move_window(void) {
  window_end = position + WINDOW_SIZE;
  bool kept = set_room_aside() && urdb_sys(SYS_mmap, window, WINDOW_SIZE, PROT_READ | PROT_WRITE,
                                           MAP_SHARED | MAP_FIXED, file, position) >= 0;
  if (!kept) {
    map_private_window();
    lost_end = window_end;
  }
  if ((!kept || window_end % BYTES_BETWEEN_CHECKS == 0) && urdb_attention == URDB_CALM) {
    urdb_attention = URDB_AT_NEXT_TICK;
    urdb_tracer_nudge(NULL);
  }
}

/* Returns room for up to `*size` bytes, and lowers `*size` to what there is. */
static char *take_room(size_t *size) {
  if (position == window_end) move_window();
  if (*size > window_end - position) *size = window_end - position;
  char *room = window + position % WINDOW_SIZE;
  position += *size;
  return room;
}

void log_write(void *bytes, size_t size) {
  for (size_t done = 0, part; is_open && done < size; done += part) {
    part = size - done;
    char *room = take_room(&part);
    copy_bytes(room, (char *)bytes + done, part);
  }
}

void log_write_file(int source, long offset, size_t size) {
  for (size_t done = 0, part; is_open && done < size; done += part) {
    part = size - done;
    char *room = take_room(&part);
    urdb_sys(SYS_pread64, source, room, part, (size_t)offset + done);
  }
}

void log_read(void *bytes, size_t size) {
  if (size > READ_AHEAD) {
    read_fully(file, bytes, size, position);
  } else {
    if (position < ahead.start || position + size > ahead.end) {
      long count = urdb_sys(SYS_pread64, file, ahead.bytes, READ_AHEAD, position);
      for (size_t i = count < 0 ? 0 : (size_t)count; i < READ_AHEAD; i++) ahead.bytes[i] = 0;
      ahead.start = position;
      ahead.end = position + READ_AHEAD;
    }
    copy_bytes(bytes, ahead.bytes + (position - ahead.start), size);
  }
  position += size;
}

void log_skip(size_t size) { position += size; }

void log_write_entry(struct entry entry) {
  if (log_is_timed) entry.time = log_latest_time = read_clock(CLOCK_MONOTONIC);
  log_write(&entry, sizeof entry);
}

struct entry log_take_entry(void) {
  struct entry entry;
  log_read(&entry, sizeof entry);
  log_latest_time = entry.time;
  if (awaited.time && !awaited.passed && log_latest_time > awaited.time)
    awaited.passed = true, awaited.tick = urdb_tracer_tick();
  return entry;
}

struct entry log_peek(void) {
  struct entry entry;
  log_read(&entry, sizeof entry);
  position -= sizeof entry;
  return entry;
}

void log_confine(void) { map_private_window(); }

uint64_t urdb_engine_progress(void) { return position; }

/* What was read ahead may since have been written. */
void log_resume(void) { ahead.end = 0; }

bool log_command(char *line) {
  if (urdb_verb(&line, "log-lost")) {
    urdb_put_number(lost_end);
  } else if (urdb_verb(&line, "latest-output")) {
    urdb_put_number(output_latest);
  } else if (urdb_verb(&line, "time")) {
    urdb_put_number(log_latest_time);
  } else if (urdb_verb(&line, "await-time")) {
    awaited.time = urdb_take_number(&line);
    awaited.passed = false;
  } else if (urdb_verb(&line, "tick-past-time")) {
    if (awaited.passed) urdb_put_number(awaited.tick);
  } else if (urdb_verb(&line, "log-forget")) {
    uint64_t end = urdb_take_number(&line);
    if (end)
      urdb_sys(SYS_fallocate, file, FALLOC_FL_PUNCH_HOLE | FALLOC_FL_KEEP_SIZE, 0,
               end / WINDOW_SIZE * WINDOW_SIZE);
    if (position < lost_end) position = lost_end;
    urdb_put_number(position);
  } else {
    return false;
  }
  return true;
}
