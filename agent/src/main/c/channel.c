/* The socket to the adapter: one line for each command, one for each answer. */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>

#include "internal.h"

/* AgentChannel.java refuses to send a longer line. */
#define LINE_LIMIT (32UL << 20)
/* A process waits this long to be killed, in case the keeper has gone too. */
#define SECONDS_FOR_KEEPER 5

static struct sockaddr_un address = {.sun_family = AF_UNIX};
static int channel = -1;
static char *input;
static char output[16384];
static size_t output_size;

static void complain(const char *text) {
  urdb_sys(SYS_write, 2, "urdb: ", 6);
  urdb_sys(SYS_write, 2, text, text_length(text));
  urdb_sys(SYS_write, 2, "\n", 1);
}

void urdb_die(const char *why) {
  complain(why);
  for (;;) urdb_sys(SYS_exit_group, 125);
}

/*
 * The keeper is about to stop all processes and then kill them. If one of the program's ended
 * first, its parent would take that for a failure, and act on it.
 */
static __attribute__((noreturn)) void adapter_gone(void) {
  struct timespec left = {.tv_sec = SECONDS_FOR_KEEPER};
  while (!urdb_engine_in_copy() && urdb_sys(SYS_nanosleep, &left, &left) == -EINTR) continue;
  for (;;) urdb_sys(SYS_exit_group, 125);
}

static void flush(void) {
  for (size_t sent = 0; sent < output_size;) {
    long count = urdb_sys(SYS_sendto, channel, output + sent, output_size - sent, MSG_NOSIGNAL);
    if (count < 0 && count != -EINTR) adapter_gone();
    if (count > 0) sent += (size_t)count;
  }
  output_size = 0;
}

static void put(char c) {
  if (output_size == sizeof output) flush();
  output[output_size++] = c;
}

static void put_digit(uint64_t digit) { put("0123456789abcdef"[digit & 15]); }

void urdb_put_number(uint64_t number) {
  for (int shift = number ? (63 - __builtin_clzl(number)) & ~3 : 0; shift >= 0; shift -= 4)
    put_digit(number >> shift);
  put(' ');
}

void urdb_put_bytes(const void *bytes, size_t size) {
  put('x');
  for (const unsigned char *at = bytes; size--; at++) {
    put_digit(*at >> 4);
    put_digit(*at);
  }
  put(' ');
}

void urdb_put_text(const char *text) { urdb_put_bytes(text, text ? text_length(text) : 0); }

void channel_end_line(void) {
  put('\n');
  flush();
}

void urdb_give_up(const char *why) {
  output_size = 0;
  put('!');
  urdb_put_text(why);
  channel_end_line();
  adapter_gone();
}

/* The adapter awaits each answer, so a read never runs into the next command. */
char *channel_read_line(void) {
  size_t size = 0;
  while (size == 0 || input[size - 1] != '\n') {
    long count = urdb_sys(SYS_read, channel, input + size, LINE_LIMIT - size);
    if (count <= 0 && count != -EINTR) adapter_gone();
    if (count > 0) size += (size_t)count;
  }
  input[size - 1] = '\0';
  return input;
}

bool urdb_command_is_waiting(void) {
  return urdb_sys(SYS_poll, (&(struct pollfd){.fd = channel, .events = POLLIN}), 1, 0);
}

char *urdb_ask(const uint64_t *numbers, size_t count) {
  put('?');
  put(' ');
  while (count--) urdb_put_number(*numbers++);
  channel_end_line();
  return channel_read_line();
}

bool urdb_verb(char **line, const char *verb) {
  char *rest = after_prefix(*line, verb);
  if (!rest || (*rest && *rest != ' ')) return false;
  *line = rest;
  return true;
}

uint64_t urdb_take_number(char **line) {
  if (**line == ' ') ++*line;
  return parse_hex(line);
}

/* Decodes in place, so the text lasts until the next command. */
char *urdb_take_text(char **line) {
  char *text = *line, *end = text, *digits = text + 2;
  for (; hex_digit(*digits) >= 0; digits += 2)
    *end++ = (char)(hex_digit(digits[0]) << 4 | hex_digit(digits[1]));
  *end = '\0';
  *line = digits;
  return text;
}

void channel_aim(const char *folder) {
  char *limit = address.sun_path + sizeof address.sun_path;
  append_text(append_text(address.sun_path, limit, folder), limit, "/socket");
}

void channel_start(const char *folder) {
  channel_aim(folder);
  input = urdb_allocate(LINE_LIMIT);
}

bool channel_is_in_reach(void) {
  long failed = urdb_sys(SYS_newfstatat, AT_FDCWD, address.sun_path, &(struct stat){0}, 0);
  return failed != -ENOENT && failed != -ENOTDIR && failed != -EACCES;
}

void channel_reserve(void) {
  if (channel >= 0) urdb_sys(SYS_close, channel);
  channel = urdb_engine_keep((int)urdb_sys(SYS_socket, AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
}

/* Returns zero, or -errno. */
static long connect_to(const struct sockaddr_un *listener) {
  long failed;
  do failed = urdb_sys(SYS_connect, channel, listener, sizeof *listener);
  while (failed == -EINTR);
  if (!failed) urdb_put_number((uint64_t)urdb_sys(SYS_getpid));
  return failed;
}

void channel_connect(void) {
  channel_reserve();
  if (connect_to(&address)) adapter_gone();
  channel_end_line();
}

bool channel_arrive(uint64_t ticket) {
  struct sockaddr_un arrivals = address;
  char *path = arrivals.sun_path;
  append_text(path + text_length(path), path + sizeof arrivals.sun_path, "-arrivals");
  long failed = connect_to(&arrivals);
  if (failed == -ECONNREFUSED) adapter_gone();
  if (failed)
    return complain("a process runs undebugged, since it cannot reach URDB's folder"), false;
  urdb_put_number(ticket);
  channel_end_line();
  return true;
}
