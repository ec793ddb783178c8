/* Changes its address space in every way between checkpoints, and prints what it finds there. */
#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define PAGE 4096

static unsigned long seen;

static void note(long value) {
  seen = seen * 31 + value;
  printf("%lu\n", seen); /* @notes */
}

/* No replay can pass this call, so the next one starts from another image. */
static void make_seam(void) { syscall(SYS_getpriority + 1000); }

static long go_deep(int depth) {
  volatile char room[PAGE] = {(char)depth};
  return depth ? room[0] + go_deep(depth - 1) : 0;
}

static void on_signal(int signal) { note(signal); }

int main(int count, char **arguments) {
  char *hidden = mmap(NULL, 3 * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  memset(hidden, 7, 3 * PAGE);
  mprotect(hidden, 3 * PAGE, PROT_NONE);
  char *vast = mmap(NULL, 1L << 40, PROT_READ | PROT_WRITE,
                    MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  vast[1L << 39] = 9;
  FILE *file = tmpfile();
  fputs("mapped", file);
  fflush(file);
  char *shared = mmap(NULL, PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fileno(file), 0);
  signal(SIGUSR1, on_signal);

  for (int round = 1; round <= 8; round++) {
    make_seam();
    char *heap = sbrk(round * 100 * PAGE);
    heap[round * 100 * PAGE - 1] = (char)round;
    note(heap[round * 100 * PAGE - 1] + heap[PAGE]);
    sbrk(-50 * PAGE);
    note(go_deep(round * 100));
    raise(SIGUSR1);
    shared[round] = (char)round;
    struct timespec time;
    clock_getres(CLOCK_MONOTONIC, &time);
    clock_gettime(CLOCK_MONOTONIC, &time);
    note(time.tv_nsec + shared[0] + shared[round - 1] + vast[1L << 39]);
  }
  mprotect(hidden, 3 * PAGE, PROT_READ);
  int (*add)(int, int) = dlsym(dlopen(arguments[count - 1], RTLD_NOW), "plugin_add");
  note(add(hidden[PAGE], 1));
}
