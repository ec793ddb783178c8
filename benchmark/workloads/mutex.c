#include <pthread.h>
#include <stdlib.h>

#define THREADS 4
#define CALLS_BETWEEN_LOCKS 100

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static long count, total;

static long mix(long part, long i) { return (part * 31 + i) % 1000003; }

static void *work(void *unused) {
  for (long done = 0; done < count / THREADS; done += CALLS_BETWEEN_LOCKS) {
    long part = 0;
    for (long i = 0; i < CALLS_BETWEEN_LOCKS; i++)
      part = mix(part, i);
    pthread_mutex_lock(&mutex);
    total = mix(total, part);
    pthread_mutex_unlock(&mutex);
  }
  return unused;
}

int main(int words, char **arguments) {
  pthread_t threads[THREADS];
  count = atol(arguments[words - 1]);
  for (int i = 0; i < THREADS; i++)
    pthread_create(&threads[i], NULL, work, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_join(threads[i], NULL);
  return 0;
}
