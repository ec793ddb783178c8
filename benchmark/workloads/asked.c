#include <stdlib.h>

enum { ROUNDS = 10000 };
enum { SPOILT_ROUND = -1 }; /* @version */

struct account {
  long phase;
};

static long mix(long total, long i) {
  return (total * 31 + i) % 1000003;
}

static long run(long count, struct account *account) {
  long total = 0;
  for (int turn = 0; turn < ROUNDS; turn++) {
    for (long i = 0; i < count / ROUNDS; i++)
      total = mix(total, i);
    total += turn == SPOILT_ROUND;      /* @round */
    account->phase = 2 * turn / ROUNDS; /* @change */
  }
  return total; /* @end */
}

int main(int count, char **arguments) {
  return run(atol(arguments[count - 1]), calloc(1, sizeof(struct account))) < 0;
}
