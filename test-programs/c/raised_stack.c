/* Raises the limit of its stack, and then uses more than the usual 8 MB. */
#include <sys/resource.h>

static int descend(int megabytes) {
  volatile char room[1 << 20];
  room[0] = 1;
  if (megabytes == 24)
    return 0; /* @bottom */
  return descend(megabytes + 1) + room[0];
}

int main(void) {
  struct rlimit limit;
  getrlimit(RLIMIT_STACK, &limit);
  limit.rlim_cur = 64 << 20;
  return setrlimit(RLIMIT_STACK, &limit) || descend(0) != 24;
}
