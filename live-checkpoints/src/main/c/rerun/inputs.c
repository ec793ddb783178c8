/*
 * The real process logs what it gets from outside, and a copy takes that from the log. The two are
 * given different commands, so their debuggers make different calls. A copy may therefore add and
 * leave out passive calls, those that only look up or read, which the live engine would not allow.
 */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>

#include "rerun.h"

/* So many entries are searched for a passive call. A debugger makes far fewer at one stop. */
#define FARTHEST_SEARCH 4096
#define MOST_EXTRA_SLEEPS 16
#define SIGNAL_NUMBER(when) (0x7000 + (when))

/* `size` bytes follow it in the log. Past the log's end, all is zero. */
struct input {
  uint64_t key, size;
  long result;
  uint16_t number;
  uint8_t kind; /* never OWN, which is zero */
};

/* Follows a call that maps a file. It has either a path, or that many bytes after it. */
struct mapped_file {
  char path[1024];
  struct timespec changed;
  size_t copied;
};

unsigned inputs_doubts;
uint64_t inputs_limit;
int inputs_pause_signal;
/* Where the latest run of passive entries begins. */
static uint64_t passive_since;
static uint64_t counted;

static void seek(uint64_t position) { log_skip(position - urdb_engine_progress()); }

static void count(void *memory, size_t size) { (void)memory, counted += size; }

static bool is_full(void) { return urdb_engine_progress() >= inputs_limit; }

static void write_input(struct input input) {
  log_write(&input, sizeof input);
  if (input.kind == ORDERED) passive_since = urdb_engine_progress() + input.size;
}

/* A library is only named, since it is large and seldom changes. Any other file is copied. */
static struct mapped_file describe_mapped_file(const struct call *call) {
  struct mapped_file file = {0};
  struct stat facts = {0};
  char link[32], *limit = link + sizeof link;
  urdb_sys(SYS_fstat, call->arg[4], &facts);
  size_t rest = facts.st_size > call->arg[5] ? (size_t)(facts.st_size - call->arg[5]) : 0;
  if (S_ISREG(facts.st_mode) && !(call->arg[3] & MAP_DENYWRITE) && rest <= LARGEST_COPIED_MAPPING) {
    file.copied = rest < (size_t)call->arg[1] ? rest : (size_t)call->arg[1];
    return file;
  }
  append_decimal(append_text(link, limit, "/proc/self/fd/"), limit, (unsigned)call->arg[4]);
  urdb_sys(SYS_readlink, link, file.path, sizeof file.path - 1);
  file.changed = facts.st_mtim;
  return file;
}

static void write_call(const struct call *call, long result, uint64_t size) {
  uint16_t number = (uint16_t)call->number;
  write_input((struct input){kinds_key(call), size, result, number, kinds_of(call)});
}

void inputs_record(const struct call *call, long result, uint32_t capacity) {
  if (is_full()) return;
  if (mappings_maps_file(call) && result >= 0) {
    struct mapped_file file = describe_mapped_file(call);
    write_call(call, result, sizeof file + file.copied);
    log_write(&file, sizeof file);
    return log_write_file((int)call->arg[4], call->arg[5], file.copied);
  }
  counted = 0;
  if (calls_treatment(call) != UNKNOWN) calls_transfer(call, result, capacity, count);
  write_call(call, result, counted);
  if (counted) calls_transfer(call, result, capacity, log_write);
  kinds_note(call, result);
}

static struct input read_input(void) {
  struct input input;
  log_read(&input, sizeof input);
  return input;
}

/* Reads on up to the first entry with this key, or to one that may not be passed. */
static struct input search(uint64_t key, enum call_kind gravest_passed, size_t most,
                           unsigned *doubts) {
  struct input input = read_input();
  for (; input.kind && input.kind <= gravest_passed && input.key != key && most > 0; most--) {
    if (kinds_reads_clock(input.number)) *doubts |= DOUBT_CLOCK;
    log_skip(input.size);
    input = read_input();
  }
  return input;
}

static __attribute__((noreturn)) void diverge(const struct call *call, const char *what) {
  static char text[256];
  char *limit = text + sizeof text, *end = append_text(text, limit, "it called ");
  const char *name = calls_name(call->number);
  end = name ? append_text(end, limit, name)
             : append_decimal(append_text(end, limit, "system call "), limit, call->number);
  const char *path = kinds_path(call);
  if (path) end = append_text(append_text(end, limit, " for "), limit, path);
  append_text(end, limit, what);
  rerun_diverge(text);
}

static __attribute__((noreturn)) void mismatch(const struct call *call, struct input input) {
  const char *name = input.kind ? calls_name(input.number) : NULL;
  if (!name) diverge(call, ", which the program did not do there");
  if (input.number == call->number) diverge(call, " with other data than the program did");
  char text[64], *limit = text + sizeof text;
  append_text(append_text(text, limit, " where the program called "), limit, name);
  diverge(call, text);
}

/* A copy shares no memory, not even with the copies that are made of it. */
static long map_privately(const struct call *call, long descriptor) {
  const long *arg = call->arg;
  return urdb_sys(SYS_mmap, arg[0], arg[1], arg[2], (arg[3] & ~MAP_TYPE) | MAP_PRIVATE, descriptor,
                  arg[5]);
}

static long map_copy(const struct call *call, size_t size) {
  const long *arg = call->arg;
  long address = urdb_sys(SYS_mmap, arg[0], arg[1], PROT_READ | PROT_WRITE,
                          MAP_PRIVATE | MAP_ANONYMOUS | (arg[3] & MAP_FIXED), -1, 0);
  if (address < 0) diverge(call, ", and found no room");
  log_read((void *)address, size);
  urdb_sys(SYS_mprotect, address, arg[1], arg[2]);
  return address;
}

static long map_file_again(const struct call *call) {
  struct mapped_file file;
  struct stat facts;
  log_read(&file, sizeof file);
  if (!*file.path) return map_copy(call, file.copied);
  if (urdb_sys(SYS_stat, file.path, &facts) < 0 || !S_ISREG(facts.st_mode) ||
      facts.st_mtim.tv_sec != file.changed.tv_sec || facts.st_mtim.tv_nsec != file.changed.tv_nsec)
    diverge(call, " for a file that has changed since");
  long descriptor = urdb_sys(SYS_open, file.path, O_RDONLY);
  long address = map_privately(call, descriptor);
  urdb_sys(SYS_close, descriptor);
  return address;
}

static long take(const struct call *call, struct input input) {
  if (mappings_maps_file(call) && input.result >= 0) return map_file_again(call);
  uint64_t end = urdb_engine_progress() + input.size;
  calls_transfer(call, input.result, calls_capacity(call), log_read);
  seek(end);
  kinds_note(call, input.result);
  return input.result;
}

static void check_limit(struct input found) {
  if (!found.kind && urdb_engine_progress() > inputs_limit)
    rerun_diverge("the log of its inputs had reached logLimitMb");
}

static long replay_ordered(const struct call *call) {
  if (calls_treatment(call) == UNKNOWN) diverge(call, ", which URDB cannot repeat");
  uint64_t key = kinds_key(call);
  struct input input = search(key, READING, SIZE_MAX, &inputs_doubts);
  check_limit(input);
  if (input.key != key) mismatch(call, input);
  passive_since = urdb_engine_progress() + input.size;
  /* The debugger and the user's expressions look for files from there. */
  if (call->number == SYS_chdir) urdb_sys(SYS_chdir, call->arg[0]);
  return take(call, input);
}

/* A pause may have cut the program's sleep short, and the copy has no pause. */
static long wait_once_more(const struct call *call) {
  static int waits;
  if (!call->arg[3] || ++waits > MOST_EXTRA_SLEEPS) diverge(call, " to wait for another thread");
  return -ETIMEDOUT;
}

static long replay_passive(struct call *call) {
  uint64_t key = kinds_key(call), here = urdb_engine_progress();
  unsigned doubts = 0;
  struct input input = search(key, LOOKUP, FARTHEST_SEARCH, &doubts);
  if (input.key == key) return inputs_doubts |= doubts, take(call, input);
  check_limit(input);
  if (call->number == SYS_futex) return seek(here), wait_once_more(call);

  /* The debugger may have taken the program's entry, by asking the same. */
  seek(passive_since);
  bool is_known = kinds_of(call) == LOOKUP && !kinds_reads_clock(call->number) &&
                  (input = search(key, READING, FARTHEST_SEARCH, &doubts)).key == key;
  long result = is_known ? take(call, input) : scratch_call(call);
  seek(here);
  if (kinds_reads_clock(call->number)) inputs_doubts |= DOUBT_CLOCK;
  if (result == -EBADF) diverge(call, ", which the program did not do there");
  return result;
}

static long output_size(const struct call *call) {
  if (call->number == SYS_write) return call->arg[2];
  size_t total = 0;
  for (long i = 0; i < call->arg[2]; i++) total += ((struct iovec *)call->arg[1])[i].iov_len;
  return (long)total;
}

static bool is_on_scratch_descriptor(const struct call *call) {
  switch (call->number) {
    case SYS_read: case SYS_pread64: case SYS_getdents64: case SYS_close: case SYS_lseek:
    case SYS_fcntl: case SYS_ioctl: case SYS_fstat: case SYS_newfstatat: case SYS_statx:
      return (int)call->arg[0] >= FIRST_SCRATCH_DESCRIPTOR &&
             urdb_sys(SYS_fcntl, call->arg[0], F_GETFD) >= 0;
    default:
      return false;
  }
}

long inputs_call(struct call *call, long (*make)(struct call *call)) {
  enum call_kind kind = kinds_of(call);
  if (spawn_makes_thread(call)) inputs_doubts |= DOUBT_THREADS;
  if (!urdb_engine_in_copy()) {
    uint32_t capacity = calls_capacity(call);
    long result = make(call);
    bool is_over = result != RETRY && result != CLONE_OUTSIDE && urdb_debugged;
    if (kind > OUTPUT && is_over) inputs_record(call, result, capacity);
    return result;
  }
  if (is_on_scratch_descriptor(call)) return scratch_call(call);
  /* A copy has no other threads, so each has ended. Ruby joins its timer's thread to fork. */
  if (kinds_joins_thread(call)) {
    inputs_doubts |= DOUBT_THREADS;
    return *(uint32_t *)call->arg[0] = 0;
  }
  if (kind == OWN) return call->number == SYS_mmap ? map_privately(call, -1) : direct_call(call);
  if (kind == OUTPUT) return output_size(call);
  return kind == ORDERED ? replay_ordered(call) : replay_passive(call);
}

bool inputs_take_signal(enum signal_time when, siginfo_t *info) {
  bool is_programs = urdb_debugged && !terminal_debugger_has_control;
  if (!urdb_engine_in_copy()) {
    if (!signals_take_waiting(info)) return false;
    if (!is_programs || info->si_signo == inputs_pause_signal || is_full()) return true;
    write_input((struct input){0, sizeof *info, 0, SIGNAL_NUMBER(when), ORDERED});
    log_write(info, sizeof *info);
    return true;
  }
  uint64_t here = urdb_engine_progress();
  if (!is_programs || read_input().number != SIGNAL_NUMBER(when)) return seek(here), false;
  log_read(info, sizeof *info);
  passive_since = urdb_engine_progress();
  return true;
}
