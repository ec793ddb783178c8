#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#define SLOTS (1 << 20)

int main(int count, char **words) {
  long *slots =
      mmap(NULL, SLOTS * sizeof *slots, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (fork() == 0) _exit(0);
  wait(NULL);
  long uses = count > 1 ? atol(words[1]) : 0, sum = 0;
  if (getenv("WRITES"))
    for (long i = 0; i < uses; i++) slots[i % SLOTS] = i;
  else
    for (long i = 0; i < uses; i++) sum += slots[i % SLOTS];
  return sum != 0; // @last
}
