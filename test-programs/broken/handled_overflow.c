/* Overflows its stack, with a handler for that on the same stack or on its "own". */
#include <signal.h>
#include <string.h>
#include <unistd.h>

static char room[1 << 16];

static int recurse(int depth) { return recurse(depth + 1) + 1; }

static void on_fault(int signal) {
  write(1, "handled", 7);
  _exit(7);
}

int main(int count, char **arguments) {
  stack_t own = {.ss_sp = room, .ss_size = sizeof room};
  if (!strcmp(arguments[1], "own")) sigaltstack(&own, NULL);
  struct sigaction action = {.sa_handler = on_fault, .sa_flags = SA_ONSTACK};
  sigaction(SIGSEGV, &action, NULL); /* @before */
  return recurse(0);
}
