/*
 * Asks the adapter whether this program is to be debugged, and if so starts it again as it is told.
 * Question and answer are fields that end with a null byte, each marked by its first letter.
 * Invocation.java is the other side.
 */
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "follow.h"

/* Address space only. The kernel takes no more than this as arguments and environment. */
#define ROOM (16UL << 20)
#define ROOM_FOR_LISTS (3 * ROOM)

/* The adapter makes a file of this name if it never wants to hear of this executable again. */
static bool name_marker(char path[FOLLOW_PATH_SIZE]) {
  struct stat file;
  if (urdb_sys(SYS_stat, "/proc/self/exe", &file)) return false;
  uint64_t identity = urdb_mix(urdb_mix(0, file.st_dev), file.st_ino);
  identity = urdb_mix(urdb_mix(identity, file.st_ctim.tv_sec), file.st_ctim.tv_nsec);
  follow_path(path, "/passed-");
  append_decimal(path + text_length(path), path + FOLLOW_PATH_SIZE, identity);
  return true;
}

static char *add_field(char *end, const char *limit, const char *letter, const char *text) {
  end = append_text(append_text(end, limit, letter), limit, text);
  return end + (end + 1 < limit);
}

static size_t write_question(char *text, const char *marker, char **arguments, char **environment) {
  char pid[24], *end = text, *limit = text + ROOM;
  append_decimal(pid, pid + sizeof pid, (uint64_t)urdb_sys(SYS_getpid));
  end = add_field(add_field(end, limit, "p", pid), limit, "m", marker);
  while (*arguments) end = add_field(end, limit, "a", *arguments++);
  while (*environment) end = add_field(end, limit, "e", *environment++);
  return (size_t)(end - text);
}

/* The answer takes the question's place. Returns its size, which is zero if anything fails. */
static size_t exchange(char *text, size_t size) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  char *limit = address.sun_path + sizeof address.sun_path;
  append_text(append_text(address.sun_path, limit, follow_folder), limit, "/starts");
  long line = urdb_sys(SYS_socket, AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  long part = urdb_sys(SYS_connect, line, &address, sizeof address);
  for (size_t sent = 0; part >= 0 && sent < size; sent += (size_t)part)
    part = urdb_sys(SYS_sendto, line, text + sent, size - sent, MSG_NOSIGNAL);
  urdb_sys(SYS_shutdown, line, SHUT_WR);
  for (size = 0; part > 0; size += (size_t)part)
    part = urdb_sys(SYS_read, line, text + size, ROOM - size);
  urdb_sys(SYS_close, line);
  return part < 0 ? 0 : size;
}

static void set_variable(char **environment, char *setting) {
  size_t name_size = 1;
  while (setting[name_size - 1] != '=') name_size++;
  for (; *environment; environment++) {
    size_t same = 0;
    while (same < name_size && (*environment)[same] == setting[same]) same++;
    if (same == name_size) break;
  }
  *environment = setting;
}

/* An argument that stays is named by its number, so that it stays byte for byte. */
static void obey(char *answer, size_t size, char **arguments, char **environment,
                 const char *given) {
  const char *executable = NULL;
  char **command = (char **)(answer + ROOM), **word = command;
  char **settings = (char **)(answer + ROOM + ROOM_FOR_LISTS / 2);
  copy_bytes(settings, environment, list_length(environment) * sizeof *settings);
  for (char *field = answer; field < answer + size; field += text_length(field) + 1) {
    if (*field == 'x') executable = field + 1;
    if (*field == 'a') *word++ = field + 1;
    if (*field == 'k') *word++ = arguments[leading_decimal(field + 1)];
    if (*field == 'e') set_variable(settings, field + 1);
  }
  if (executable) urdb_sys(SYS_execve, executable, command, settings);
  else follow_start_again(given, command, settings);
}

void follow_ask(char **arguments, char **environment, const char *given) {
  char marker[FOLLOW_PATH_SIZE];
  if (!name_marker(marker) || !urdb_sys(SYS_access, marker, F_OK)) return;
  long room = urdb_sys(SYS_mmap, 0, ROOM + ROOM_FOR_LISTS, PROT_READ | PROT_WRITE,
                       MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (room < 0) return;
  char *text = (char *)room;
  size_t size = exchange(text, write_question(text, marker, arguments, environment));
  if (size) obey(text, size, arguments, environment, given);
  urdb_sys(SYS_munmap, room, ROOM + ROOM_FOR_LISTS);
}
