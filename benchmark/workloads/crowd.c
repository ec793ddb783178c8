#include <pthread.h>
#include <stdlib.h>

#define THREADS 100

static pthread_barrier_t barrier;
static long count;

static long mix(long total, long i) { return (total * 31 + i) % 1000003; }

static void *work(void *unused) {
  long total = 0;
  for (long i = 0; i < count / THREADS; i++)
    total = mix(total, i);
  if (pthread_barrier_wait(&barrier))
    total = 0; // @last
  pthread_barrier_wait(&barrier);
  return unused;
}

int main(int words, char **arguments) {
  pthread_t threads[THREADS];
  count = atol(arguments[words - 1]);
  pthread_barrier_init(&barrier, NULL, THREADS);
  for (int i = 0; i < THREADS; i++)
    pthread_create(&threads[i], NULL, work, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_join(threads[i], NULL);
  return 0;
}
