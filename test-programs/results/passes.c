#include <stdio.h>

static int add(int total, int n) {
  return total + n; /* @inner */
}

int main(void) {
  int total = 0;
  for (int n = 1; n <= 100; n++) {
    total = add(total, n); /* @body */
  }
  printf("%d\n", total); /* @after */
  return 0;              /* @last */
}
