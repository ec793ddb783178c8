#include <omp.h>
#include <stdio.h>

static long total;

int main(void) {
  omp_set_num_threads(2); // @begin
  for (int round = 0; round < 3; round++) {
#pragma omp parallel for
    for (int i = 0; i < 4; i++) {
#pragma omp critical
      total += i + round; // @note
    }
  }
  printf("%ld\n", total);
}
