/*
 * The parent of the program and of all its copies. It starts processes on the current terminal,
 * passes on nudges, reports exit statuses, and clears everything away when the adapter goes,
 * however it goes.
 */
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include "agent.h"
#include "bytes.h"
#include "launch.h"

static int adapter, folder;
/* The children that the adapter asked for. It is told when these end, and not when a copy does. */
static pid_t started[1024];
static size_t started_count;
/* Under `urdb record` the program gets what the user's shell gave that. Else the group is zero. */
static pid_t users_group;
static sigset_t users_mask;
/*
 * Whether the program's processes are to outlive the keeper. Copies end with it anyway, by their
 * parent-death signal.
 */
static bool spares_orphans;

static void connect_adapter(const char *path) {
  struct sockaddr_un address = {.sun_family = AF_UNIX};
  snprintf(address.sun_path, sizeof address.sun_path, "%s/socket", path);
  adapter = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
  if (connect(adapter, (struct sockaddr *)&address, sizeof address) < 0) fail("reach", path);
}

/* Output that goes to an editor's console should come as the program wrote it. */
static void make_terminal_plain(void) {
  struct termios modes;
  if (tcgetattr(1, &modes) < 0) return;
  modes.c_oflag &= ~(tcflag_t)OPOST;
  modes.c_lflag &= ~(tcflag_t)ECHO;
  tcsetattr(1, TCSANOW, &modes);
}

static bool is_child(pid_t process) {
  siginfo_t state;
  return waitid(P_PID, (id_t)process, &state, WEXITED | WNOHANG | WNOWAIT) == 0;
}

static void follow(pid_t child) {
  bool followed = child > 0 && started_count < URDB_COUNT(started);
  if (followed) started[started_count++] = child;
  dprintf(adapter, "%x\n", followed ? child : 0);
}

static void start(const char *launch_file) {
  pid_t child = fork();
  if (child == 0) {
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    if (users_group) setpgid(0, users_group);
    else
      for (int number = 1; number < NSIG; number++) signal(number, SIG_DFL);
    sigprocmask(SIG_SETMASK, &users_mask, NULL);
    become_program(folder, launch_file, users_group);
  }
  follow(child);
}

static bool reap(pid_t which, int options) {
  int status;
  pid_t child = waitpid(which, &status, options);
  for (size_t i = 0; i < started_count; i++) {
    if (started[i] != child) continue;
    started[i] = started[--started_count];
    int signal = WIFEXITED(status) ? 0 : WTERMSIG(status);
    dprintf(adapter, "%x %x %x\n", child, signal ? 128 + signal : WEXITSTATUS(status), signal);
  }
  return child > 0;
}

static pid_t parent_of(pid_t process) {
  char text[512] = "";
  snprintf(text, sizeof text, "/proc/%d/stat", process);
  int file = open(text, O_RDONLY | O_CLOEXEC);
  ssize_t size = read(file, text, sizeof text - 1);
  close(file);
  text[size > 0 ? size : 0] = '\0';
  const char *after_name = strrchr(text, ')');
  return after_name ? (pid_t)leading_decimal(after_name + strlen(") S ")) : 0;
}

/* Zero if the process is not one of our descendants. */
static pid_t child_above(pid_t process) {
  while (process > 1 && !is_child(process)) process = parent_of(process);
  return process > 1 ? process : 0;
}

/* Stops them all before any is killed, or one would see another die, and act on that. */
static void stop_descendants(pid_t spared) {
  DIR *processes = opendir("/proc");
  for (struct dirent *entry; processes && (entry = readdir(processes));) {
    pid_t process = (pid_t)leading_decimal(entry->d_name), above = child_above(process);
    if (above && above != spared) kill(process, SIGSTOP);
  }
  if (processes) closedir(processes);
}

/* A killed child's own children become ours, so this goes on until none is left. */
static void kill_children(pid_t spared) {
  for (size_t count = 1; count;) {
    pid_t killed[1024];
    DIR *processes = opendir("/proc");
    if (!processes) return;
    count = 0;
    for (struct dirent *entry; count < URDB_COUNT(killed) && (entry = readdir(processes));) {
      pid_t process = (pid_t)leading_decimal(entry->d_name);
      if (process > 0 && process != spared && is_child(process) && kill(process, SIGKILL) == 0)
        killed[count++] = process;
    }
    closedir(processes);
    for (size_t i = 0; i < count; i++) reap(killed[i], 0);
  }
}

/* Built on glibc 2.38 or later, sscanf and atoi would need that version to run. */
static bool names_process(const char *command, const char *verb, pid_t *process, char **rest) {
  if (!(*rest = after_prefix(command, verb))) return false;
  *process = (pid_t)parse_hex(rest);
  return true;
}

static void obey(char *command) {
  pid_t process;
  char *rest;
  command[strcspn(command, "\n")] = '\0';
  if (names_process(command, "nudge ", &process, &rest) && child_above(process)) {
    siginfo_t nudge = {.si_signo = URDB_NUDGE, .si_code = SI_QUEUE};
    rest += *rest == ' ';
    nudge.si_value.sival_int = (int)parse_hex(&rest);
    syscall(SYS_rt_tgsigqueueinfo, process, process, URDB_NUDGE, &nudge);
  } else if (names_process(command, "kill ", &process, &rest) && child_above(process)) {
    kill(process, SIGKILL);
  } else if (names_process(command, "signal ", &process, &rest) && child_above(process)) {
    rest++;
    kill(process, (int)parse_hex(&rest));
  } else if (after_prefix(command, "spare-orphans")) {
    spares_orphans = true;
  } else if (names_process(command, "kill-all-but ", &process, &rest)) {
    stop_descendants(process);
    kill_children(process);
  } else if (names_process(command, "follow ", &process, &rest)) {
    follow(process);
  } else if ((rest = after_prefix(command, "start "))) {
    start(rest);
  } else if ((rest = after_prefix(command, "print "))) {
    dprintf(1, "%s", rest);
  }
}

static int remove_entry(const char *path, const struct stat *file, int kind, struct FTW *place) {
  (void)file, (void)kind, (void)place;
  remove(path);
  return 0;
}

/* A file that the adapter has not finished writing. See Draft.java. */
static void remove_draft(void) {
  char draft[PATH_MAX] = "";
  if (readlinkat(folder, "draft", draft, sizeof draft - 1) > 0) unlink(draft);
}

/* Whatever kills the user's group of processes must leave the keeper to clear up. */
static void leave_users_group(void) {
  users_group = getpgrp();
  sigprocmask(SIG_SETMASK, NULL, &users_mask);
  setpgid(0, 0);
}

static void serve(int signals) {
  FILE *commands = fdopen(adapter, "r");
  setvbuf(commands, NULL, _IONBF, 0);
  struct pollfd sources[] = {{.fd = adapter, .events = POLLIN}, {.fd = signals, .events = POLLIN}};
  while (poll(sources, URDB_COUNT(sources), -1) >= 0 || errno == EINTR) {
    struct signalfd_siginfo signal;
    char command[256];
    if (sources[1].revents && read(signals, &signal, sizeof signal) > 0)
      while (reap(-1, WNOHANG)) continue;
    if (!sources[0].revents) continue;
    if (!fgets(command, sizeof command, commands)) return;
    obey(command);
  }
}

int main(int count, char **arguments) {
  if (count < 2) return 2;
  const char *path = arguments[1];
  folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (count > 2 && strcmp(arguments[2], "--as-if-alone") == 0) leave_users_group();
  connect_adapter(path);
  dprintf(adapter, "%x\n", getpid());
  if (count > 2 && strcmp(arguments[2], "--plain") == 0) make_terminal_plain();
  prctl(PR_SET_CHILD_SUBREAPER, 1);

  /* Ctrl-C and hang-ups are for the program: the keeper stays to clear up. */
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, NULL);
  serve(signalfd(-1, &all, SFD_CLOEXEC));
  if (!spares_orphans) {
    stop_descendants(0);
    kill_children(0);
  }
  remove_draft();
  nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
  return 0;
}
