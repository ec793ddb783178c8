/* Asks the machine what is not got by the usual system calls, and prints the answers. */
#define _GNU_SOURCE
#include <asm/termbits.h>
#include <sched.h>
#include <stdio.h>
#include <sys/ioctl.h>

int main(void) {
  cpu_set_t allowed, one;
  sched_getaffinity(0, sizeof allowed, &allowed);
  for (int cpu = 0, left = 4; left; cpu = (cpu + 1) % CPU_SETSIZE) {
    if (!CPU_ISSET(cpu, &allowed)) continue;
    CPU_ZERO(&one);
    CPU_SET(cpu, &one);
    sched_setaffinity(0, sizeof one, &one);
    int seen = sched_getcpu();
    printf("%d\n", seen); /* @seen */
    left--;
  }
  /* Each that the log did not know would need a checkpoint, and these are too many to keep. */
  struct termios2 modes;
  for (int i = 0; i < 200; i++)
    if (ioctl(1, TCGETS2, &modes) || ioctl(1, TCSETS2, &modes)) return 1;
  return !fopen("/no/such/file", "r") - 1; /* @fails */
}
