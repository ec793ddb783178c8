/* Keeps rewriting all of its memory, and then only a quarter of it. */
#include <stdio.h>
#include <time.h>

#define PAGES 10240

static long pages[PAGES][512];

static void rewrite(int count) {
  long sum = 0;
  for (clock_t end = clock() + CLOCKS_PER_SEC; clock() < end;)
    for (int i = 0; i < count; i++) sum += pages[i][i % 512]++;
  printf("%ld %ld\n", sum, pages[0][0]); /* @rewritten */
}

int main(void) {
  rewrite(PAGES);
  rewrite(PAGES / 4);
  return 0;
}
