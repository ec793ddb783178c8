/* Each rank draws a number, and all learn the sum. */
#include <mpi.h>
#include <stdio.h>
#include <unistd.h>

int main(int count, char **words) {
  int rank;
  MPI_Init(&count, &words);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  long own = getpid(), sum = 0;
  MPI_Allreduce(&own, &sum, 1, MPI_LONG, MPI_SUM, MPI_COMM_WORLD); // @reduces
  printf("rank %d has %ld of %ld\n", rank, own, sum);              // @prints
  MPI_Finalize();
}
