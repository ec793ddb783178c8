/* Runs for long enough to have many checkpoints. */
#include <stdio.h>
#include <stdlib.h>

static long total, work;

static void step(long turn) {
  total = (total * 31 + work + turn) % 1000003; /* @round */
}

int main(int count, char **arguments) {
  for (long turn = 0; turn < atol(arguments[count - 1]); turn++) {
    for (long i = 0; i < 100000; i++)
      work = i * turn;
    step(turn);
  }
  printf("%ld\n", total); /* @end */
}
