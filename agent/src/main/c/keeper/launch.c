/* Turns a new child of the keeper into the process that a launch file describes. */
#include "launch.h"

#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/personality.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bytes.h"

void fail(const char *doing, const char *subject) {
  fprintf(stderr, "urdb: cannot %s %s: %s\n", doing, subject, strerror(errno));
  _exit(126);
}

static char *next_field(FILE *launch) {
  char *field = NULL;
  size_t capacity = 0;
  return getdelim(&field, &capacity, '\0', launch) < 0 ? NULL : field;
}

static void decode_hex(char *text) {
  for (const char *digits = text; *digits; digits += 2)
    *text++ = (char)(hex_digit(digits[0]) << 4 | hex_digit(digits[1]));
  *text = '\0';
}

static void detach_with_output(const char *file) {
  int output = open(file, O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
  if (setsid() < 0 || dup2(output, 1) < 0 || dup2(output, 2) < 0) fail("write", file);
}

/* A terminal whose output nobody sees. It is emptied by a grandchild, whom the keeper adopts. */
static void use_quiet_terminal(void) {
  int master = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (master < 0 || unlockpt(master) < 0 || setsid() < 0) fail("open", "a terminal");
  int terminal = open(ptsname(master), O_RDWR | O_CLOEXEC);
  if (terminal < 0) fail("open", "a terminal");
  pid_t child = fork();
  if (child == 0) {
    bool empties = fork() == 0;
    for (int descriptor = 0; descriptor < master; descriptor++) close(descriptor);
    close(terminal);
    for (char block[4096]; empties && read(master, block, sizeof block) > 0;) continue;
    _exit(0);
  }
  waitpid(child, NULL, 0);
  for (int standard = 0; standard <= 2; standard++) dup2(terminal, standard);
}

/* The launch file holds NUL-ended fields, each marked by its first letter. See Start.java. */
void become_program(int folder, const char *name, bool as_if_alone) {
  FILE *launch = fdopen(openat(folder, name, O_RDONLY | O_CLOEXEC), "r");
  if (!launch) fail("read", "the launch file");
  char **arguments = NULL, *executable = NULL;
  size_t count = 0;
  for (char *field; (field = next_field(launch));) {
    char *value = field + 1;
    if (*field == 'd' && chdir(value) < 0) fail("enter", value);
    if (*field == 'i' && dup2(open(value, O_RDONLY | O_CLOEXEC), 0) < 0) fail("read", value);
    if (*field == 'o') detach_with_output(value);
    if (*field == 'q') use_quiet_terminal();
    if (*field == 'e') putenv(value);
    if (*field == 'u') unsetenv(value);
    if (*field == 'x') executable = value;
    if (*field == 'h') decode_hex(value);
    if (*field == 'a' || *field == 'h') {
      if (!(arguments = realloc(arguments, (count + 2) * sizeof *arguments))) fail("hold", value);
      arguments[count++] = value;
      arguments[count] = NULL;
    }
  }
  if (!arguments) fail("find", "a command in the launch file");
  /* As under gdb, addresses are the same from run to run, where the system allows it. */
  if (!as_if_alone) personality((unsigned long)personality(0xffffffff) | ADDR_NO_RANDOMIZE);
  execv(executable ? executable : arguments[0], arguments);
  fail("run", arguments[0]);
}
