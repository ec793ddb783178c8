/*
 * The debugger's pseudo-terminal. What is read and written there travels on the process's socket,
 * so each copy has a line of its own, and the adapter knows exactly when the debugger waits.
 *
 * A debugger opens it by the name "terminal" in the working folder. If there is no such file, the
 * debugger shares standard input and output with the program, and the adapter tells the two apart.
 */
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <sys/select.h>
#include <sys/uio.h>
#include <unistd.h>

#include "rerun.h"

#define SAID_SIZE (256UL << 10)
/* As the longest line of channel.c, once that is decoded. */
#define TYPED_SIZE (16UL << 20)
#define DESCRIPTORS 64

bool terminal_debugger_has_control;

static char path[128];
static bool is_shared;
static bool is_terminal[DESCRIPTORS];
static char *said, *typed, *unread;
static size_t said_size;
static bool program_is_reading, program_runs_after_write;
/* What a debugger is told where nobody listens, so that the program goes on. */
static char answer_unheard[256];

void terminal_start(const char *folder) {
  append_text(append_text(path, path + sizeof path, folder), path + sizeof path, "/terminal");
  is_shared = urdb_sys(SYS_access, path, F_OK) < 0;
  said = urdb_allocate(SAID_SIZE);
  unread = typed = urdb_allocate(TYPED_SIZE);
  terminal_debugger_has_control = true;
}

static bool is_own(long descriptor) {
  return (unsigned)descriptor < DESCRIPTORS && is_terminal[(unsigned)descriptor];
}

static bool is_read(long descriptor) { return is_shared ? !(int)descriptor : is_own(descriptor); }

static bool is_written(long descriptor) {
  return is_shared ? descriptor == 1 || descriptor == 2 : is_own(descriptor);
}

void terminal_flush(void) {
  if (said_size) urdb_halt(&(struct urdb_halt){.cause = URDB_SLICE});
}

static long say(const char *bytes, size_t size) {
  for (size_t done = 0, part; done < size; done += part) {
    if (said_size == SAID_SIZE) terminal_flush();
    part = size - done < SAID_SIZE - said_size ? size - done : SAID_SIZE - said_size;
    if (!careful_copy(said + said_size, bytes + done, part)) return -EFAULT;
    said_size += part;
  }
  return (long)size;
}

static long write_call(const struct call *call) {
  long total = 0;
  const struct iovec *vectors = (void *)call->arg[1];
  if (call->number == SYS_write) total = say((char *)call->arg[1], (size_t)call->arg[2]);
  else
    for (long i = 0; i < call->arg[2]; i++) total += say(vectors[i].iov_base, vectors[i].iov_len);
  if (program_runs_after_write) terminal_debugger_has_control = program_runs_after_write = false;
  /* It may be the program's output, which the user is to see at once, or a prompt. */
  if (is_shared && !terminal_debugger_has_control) terminal_flush();
  return total;
}

static long give(const struct call *call, const char *text) {
  size_t size = text_length(text);
  if (size > (size_t)call->arg[2]) size = (size_t)call->arg[2];
  return careful_copy((void *)call->arg[1], text, size) ? (long)size : -EFAULT;
}

/* The debugger would take whatever the program had read ahead for its commands. */
static long read_one_line(struct call *call) {
  struct call one = *call;
  char *line = (char *)call->arg[1];
  long size = 0, result = 0;
  one.arg[2] = 1;
  while (size < call->arg[2] && (size == 0 || line[size - 1] != '\n')) {
    one.arg[1] = (long)(line + size);
    if ((result = direct_call(&one)) <= 0) break;
    size++;
  }
  return size ? size : result;
}

static long read_call(struct call *call) {
  while (!*unread && !program_is_reading) urdb_halt(&(struct urdb_halt){.cause = URDB_MATCH});
  if (program_is_reading) {
    long result = inputs_call(call, read_one_line);
    program_is_reading = result == RETRY;
    return result;
  }
  long size = give(call, unread);
  if (size > 0) unread += size;
  return size;
}

/* A command is always there for the asking. */
static bool answers_poll(const struct call *call) {
  struct pollfd *sources = (void *)call->arg[0];
  long count = (int)call->arg[1], found = 0;
  while (found < count && !is_own(sources[found].fd)) found++;
  if (found >= count) return false;
  for (long i = 0; i < count; i++)
    sources[i].revents = i == found ? sources[i].events & (POLLIN | POLLOUT) : 0;
  return true;
}

static bool answers_select(const struct call *call) {
  uint64_t *readable = (void *)call->arg[1];
  int highest = (int)call->arg[0] - 1;
  return is_own(highest) && readable && *readable == 1UL << highest && !call->arg[2];
}

/* Its modes are those of a real pseudo-terminal. A copy opens another. */
static long control(struct call *call) {
  long descriptor = (int)call->arg[0];
  if (urdb_engine_in_copy() && urdb_sys(SYS_fcntl, descriptor, F_GETFD) < 0) {
    long opened = urdb_sys(SYS_open, path, O_RDWR | O_NOCTTY);
    urdb_sys(SYS_dup2, opened, descriptor);
    if (opened != descriptor) urdb_sys(SYS_close, opened);
  }
  long result = direct_call(call);
  bool copies = call->number == SYS_dup ||
                (call->number == SYS_fcntl &&
                 (call->arg[1] == F_DUPFD || call->arg[1] == F_DUPFD_CLOEXEC));
  if (copies && (size_t)result < DESCRIPTORS) is_terminal[result] = true;
  if (call->number == SYS_close) is_terminal[descriptor] = false;
  return result;
}

bool terminal_answers(struct call *call, long *result) {
  long descriptor = (int)call->arg[0];
  switch (call->number) {
    case SYS_read:
      return is_read(descriptor) && (*result = read_call(call), true);
    case SYS_write: case SYS_writev:
      return is_written(descriptor) && (*result = write_call(call), true);
    case SYS_poll: case SYS_ppoll:
      return *result = 1, answers_poll(call);
    case SYS_select: case SYS_pselect6:
      return *result = 1, answers_select(call);
    case SYS_ioctl: case SYS_fcntl: case SYS_fstat: case SYS_newfstatat: case SYS_statx:
    case SYS_lseek: case SYS_dup: case SYS_close:
      return is_own(descriptor) && (*result = control(call), true);
    case SYS_open: case SYS_openat:
      if (!kinds_path(call) || !same_text(kinds_path(call), path)) return false;
      *result = urdb_sys(SYS_open, path, O_RDWR | O_NOCTTY | O_CLOEXEC);
      if ((size_t)*result < DESCRIPTORS) is_terminal[*result] = true;
      return true;
    default:
      return false;
  }
}

bool terminal_answers_unheard(struct call *call, long *result) {
  if (call->number == SYS_poll || call->number == SYS_ppoll) return *result = 1, answers_poll(call);
  if (!is_own(call->arg[0])) return false;
  /* A child that is being spawned shares our memory, but not our descriptors. */
  if (call->number == SYS_close && !spawning) is_terminal[(int)call->arg[0]] = false;
  if (call->number == SYS_read) return *result = give(call, answer_unheard), true;
  return *result = call->arg[2], call->number == SYS_write;
}

/* The adapter sends back the part of what was said that is the program's. */
static void print(char *line) {
  bool is_at_prompt = urdb_take_number(&line);
  size_t size = urdb_take_number(&line);
  const char *bytes = urdb_take_text(&line);
  for (long part; size && (part = urdb_sys(SYS_write, 1, bytes, size)) > 0; size -= (size_t)part)
    bytes += part;
  /* Once the program has met the end of its input, libc would not read any command. */
  if (is_at_prompt) stdin->_flags &= ~_IO_EOF_SEEN;
}

/* It was meant for a command that has ended by itself meanwhile. */
static void drop_late_pause(void) {
  uint64_t pause = inputs_pause_signal ? urdb_signal_bit(inputs_pause_signal) : 0;
  urdb_sys(SYS_rt_sigtimedwait, &pause, NULL, &(struct timespec){0}, sizeof pause);
}

/* See Rerun.java. */
bool terminal_command(char *line) {
  if (urdb_verb(&line, "type")) {
    bool runs_program = urdb_take_number(&line);
    program_runs_after_write = urdb_take_number(&line);
    terminal_debugger_has_control = !runs_program || program_runs_after_write;
    append_text(unread = typed, typed + TYPED_SIZE, urdb_take_text(&line));
    urdb_outside.contact = URDB_NO_CONTACT;
    drop_late_pause();
  } else if (urdb_verb(&line, "said")) {
    urdb_put_bytes(said, said_size);
    said_size = 0;
    urdb_put_number(inputs_doubts);
    urdb_put_outside();
  } else if (urdb_verb(&line, "print")) {
    print(line);
  } else if (urdb_verb(&line, "let-program-read")) {
    program_is_reading = true;
  } else if (urdb_verb(&line, "answer-unheard")) {
    append_text(answer_unheard, answer_unheard + sizeof answer_unheard, urdb_take_text(&line));
  } else {
    return false;
  }
  return true;
}
