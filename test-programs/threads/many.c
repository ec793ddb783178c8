/* Has as many threads alive at once as the argument says, or as many as it can. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static sem_t arrived, released;

static void *work(void *number) {
  sem_post(&arrived); // @arrives
  sem_wait(&released);
  return number;
}

int main(int count, char **words) {
  long wanted = atol(words[count - 1]), started = 0, sum = 0;
  pthread_t *threads = calloc(wanted, sizeof *threads);
  int failure = 0;
  while (started < wanted &&
         !(failure = pthread_create(&threads[started], NULL, work, (void *)started)))
    started++;
  for (long i = 0; i < started; i++) sem_wait(&arrived);
  for (long i = 0; i < started; i++) sem_post(&released); // @releases
  for (long i = 0; i < started; i++) {
    void *number;
    pthread_join(threads[i], &number);
    sum += (long)number;
  }
  printf("%ld %ld %s\n", started, sum, strerror(failure));
}
