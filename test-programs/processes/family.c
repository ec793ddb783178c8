/* Children that live and end in various ways. The argument names one. */
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static int ends[2];

static int doubled(int number) {
  int result = 2 * number; // @doubles
  return result;           // @doubled
}

static int reap(void) {
  int status, sum = 0;
  while (wait(&status) > 0) sum += WIFEXITED(status) ? WEXITSTATUS(status) : 100 + WTERMSIG(status);
  return sum;
}

static void many(void) {
  for (int i = 0; i < 120; i++)
    if (!fork()) _exit(doubled(1));
}

static void crash(void) {
  if (!fork()) raise(doubled(5) + 1); // @crashes
}

static void terminated(void) {
  if (!fork()) raise(doubled(7) + 1);
}

/* Each says its pid, and waits until the other has ended or the parent has. */
static void waiters(void) {
  for (int i = 1; i <= 2; i++) {
    if (fork()) continue;
    close(ends[1]);
    printf("%d is %d;\n", doubled(i), getpid());
    _exit((int)read(ends[0], &i, 1));
  }
  wait(NULL);
  close(ends[1]); // @bereaved
}

static void orphan(void) {
  if (fork()) exit(3);
  close(ends[1]);
  printf("%d\n", doubled(4 + (int)read(ends[0], ends, 1)));
  exit(0);
}

static void daemonic(void) {
  if (fork()) exit(5);
  pause();
}

static void adopter(void) {
  prctl(PR_SET_CHILD_SUBREAPER, 1);
  terminated();
}

static void few_files(void) {
  setrlimit(RLIMIT_NOFILE, &(struct rlimit){30, 1024});
  if (!fork()) _exit(doubled(open("/dev/null", O_RDONLY)));
}

static void hungry(void) {
  for (int i = 0; i < 6; i++, reap()) {
    if (fork()) continue;
    char *memory = memset(malloc(30 << 20), 1, 30 << 20);
    if (read(open("/dev/zero", O_RDONLY), memory, 3 << 20) < 0 || usleep(300000)) abort();
    _exit(doubled(memory[9] + i));
  }
}

#define KIND(name) \
  if (!strcmp(words[count - 1], #name)) name();

int main(int count, char **words) {
  if (pipe(ends)) return 1; // @begin
  if (!strcmp(words[count - 1], "replaced")) execl(words[0], words[0], "crash", NULL); // @execs
  KIND(many) KIND(crash) KIND(terminated) KIND(waiters) KIND(orphan) KIND(daemonic)
  KIND(adopter) KIND(hungry) KIND(few_files)
  printf("%d\n", reap()); // @ends
}
