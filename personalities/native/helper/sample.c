/* What urdb doctor runs. It comes built, so that no compiler is needed. */
#include <stdio.h>
#include <unistd.h>

int main(void) {
  int number = getpid();
  return printf("%d\n", number) < 0;
}
