/* OpenBLAS starts its threads as it is loaded, before main. */
#include <stdio.h>

#define SIZE 300

void dgemm_(const char *, const char *, int *, int *, int *, double *, double *, int *, double *,
            int *, double *, double *, int *);

static double ones[SIZE * SIZE], product[SIZE * SIZE];
static long total;

int main(void) {
  int size = SIZE; // @begin
  double one = 1;
  for (int i = 0; i < SIZE * SIZE; i++) ones[i] = 1;
  for (int round = 0; round < 3; round++) {
    dgemm_("N", "N", &size, &size, &size, &one, ones, &size, ones, &size, &one, product, &size);
    total += (long)product[SIZE * SIZE - 1]; // @note
  }
  printf("%ld\n", total);
}
