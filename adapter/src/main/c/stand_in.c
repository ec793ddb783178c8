/*
 * urdb-record JAVA [ARGS]: the process that the user's shell knows as `urdb record`. Java could not
 * hand the program all that the shell has given: its descriptors, its group and its signals. So
 * this starts the keeper itself, and ends as the program did. StandIn.java is the other side.
 */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bytes.h"

#define FAILED 125
/* A signal for a whole group comes to each of its processes well within this time. */
#define GROUP_SIGNAL_NS 20000000

static sigset_t users_mask;
static off_t start_of_input;

static __attribute__((noreturn)) void fail(const char *doing) {
  fprintf(stderr, "urdb: cannot %s: %s\n", doing, strerror(errno));
  _exit(FAILED);
}

/* Returns a socket to the child, and in the child, its own end. The child dies with us. */
static int fork_helper(pid_t *child) {
  int ends[2];
  pid_t parent = getpid();
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) < 0 || (*child = fork()) < 0)
    fail("start a process");
  if (!*child && (prctl(PR_SET_PDEATHSIG, SIGKILL) < 0 || getppid() != parent)) _exit(FAILED);
  close(ends[!*child]);
  return ends[!!*child];
}

/* It is away from the terminal's signals. Its input is its line to us. */
static int start_adapter(char **command, pid_t *adapter) {
  int line = fork_helper(adapter);
  if (*adapter) return line;
  sigset_t none;
  sigemptyset(&none);
  setsid();
  sigprocmask(SIG_SETMASK, &none, NULL);
  dup2(line, STDIN_FILENO);
  fcntl(STDIN_FILENO, F_SETFD, 0);
  execvp(command[0], command);
  fail("start Java");
}

/*
 * The program is in our group, so it has had any signal that was sent to that. The kernel does not
 * say whom a signal was for, but the witness is in the group too, and says whether it got the same.
 */
static int start_witness(pid_t *witness) {
  int line = fork_helper(witness);
  if (*witness) return line;
  for (int number; read(line, &number, sizeof number) == sizeof number;) {
    sigset_t wanted;
    sigemptyset(&wanted);
    sigaddset(&wanted, number);
    bool has_come = sigtimedwait(&wanted, NULL, &(struct timespec){0, GROUP_SIGNAL_NS}) > 0;
    send(line, &has_come, sizeof has_come, MSG_NOSIGNAL);
  }
  _exit(0);
}

static void report_signal(int signals, int witness, int adapter) {
  struct signalfd_siginfo info;
  bool was_for_group = false;
  if (read(signals, &info, sizeof info) < 0) return;
  send(witness, &info.ssi_signo, sizeof(int), MSG_NOSIGNAL);
  recv(witness, &was_for_group, sizeof was_for_group, 0);
  send(adapter, (char[]){(char)info.ssi_signo, was_for_group}, 2, MSG_NOSIGNAL);
}

static char *next_field(FILE *requests) {
  char *field = NULL;
  size_t capacity = 0;
  return getdelim(&field, &capacity, '\0', requests) < 0 ? NULL : field;
}

/* If the input is a file, each run of the program reads it from the same place. */
static void start_keeper(const char *path, const char *folder) {
  static pid_t keeper;
  if (keeper) waitpid(keeper, NULL, 0);
  lseek(STDIN_FILENO, start_of_input, SEEK_SET);
  if ((keeper = fork()) < 0) fail("start a process");
  if (keeper) return;
  sigprocmask(SIG_SETMASK, &users_mask, NULL);
  execl(path, path, folder, "--as-if-alone", NULL);
  fail("start urdb-keeper");
}

/* Returns how we are to end, as `wait` would tell of it, or -1 if the adapter has not said. */
static int serve(int adapter, int signals, int witness) {
  FILE *requests = fdopen(adapter, "r");
  setvbuf(requests, NULL, _IONBF, 0);
  struct pollfd sources[] = {{.fd = adapter, .events = POLLIN}, {.fd = signals, .events = POLLIN}};
  while (poll(sources, 2, -1) >= 0 || errno == EINTR) {
    if (sources[1].revents) report_signal(signals, witness, adapter);
    if (!sources[0].revents) continue;
    char *request = next_field(requests);
    if (!request) break;
    if (*request == 'e') return (int)leading_decimal(request + 1);
    if (*request == 'k') start_keeper(request + 1, next_field(requests));
  }
  return -1;
}

/* The program has left its own core file, if it was to leave one. */
static void die_of(int number) {
  sigset_t only;
  sigemptyset(&only);
  sigaddset(&only, number);
  prctl(PR_SET_DUMPABLE, 0);
  signal(number, SIG_DFL);
  sigprocmask(SIG_UNBLOCK, &only, NULL);
  raise(number);
}

int main(int count, char **arguments) {
  if (count < 2) return FAILED;
  /* With those of job control, we stop and go on as the rest of the group does. */
  static const int left_alone[] = {SIGCHLD, SIGTSTP, SIGTTIN, SIGTTOU, SIGCONT};
  sigset_t passed_on;
  sigfillset(&passed_on);
  for (size_t i = 0; i < sizeof left_alone / sizeof *left_alone; i++)
    sigdelset(&passed_on, left_alone[i]);
  sigprocmask(SIG_BLOCK, &passed_on, &users_mask);
  signal(SIGCHLD, SIG_DFL);
  start_of_input = lseek(STDIN_FILENO, 0, SEEK_CUR);

  pid_t adapter, witness;
  int to_witness = start_witness(&witness), to_adapter = start_adapter(arguments + 1, &adapter);
  int ending = serve(to_adapter, signalfd(-1, &passed_on, SFD_CLOEXEC), to_witness), adapters;
  /* By itself Java takes a third of a second to end. */
  if (ending >= 0) kill(adapter, SIGKILL);
  waitpid(adapter, &adapters, 0);
  kill(witness, SIGKILL);
  while (wait(NULL) > 0) continue;
  if (ending >= 0 && WIFSIGNALED(ending)) die_of(WTERMSIG(ending));
  if (ending >= 0 || WIFEXITED(adapters)) return WEXITSTATUS(ending >= 0 ? ending : adapters);
  fprintf(stderr, "urdb: the recorder was killed, and the program with it.\n");
  return FAILED;
}
