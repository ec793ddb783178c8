/* Threads that sleep until they are cancelled. Nothing else may wake them. */
#include <poll.h>
#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

static volatile int woken, cleaned;
static pthread_barrier_t started;

static void clean_up(void *unused) {
  (void)unused;
  cleaned++;
}

static void *sleep_on(void *by_poll) {
  pthread_cleanup_push(clean_up, NULL);
  pthread_barrier_wait(&started);
  if (by_poll) poll(NULL, 0, -1);
  else sleep(3600);
  woken++;
  pthread_cleanup_pop(0);
  return NULL;
}

int main(void) {
  pthread_t threads[2];
  pthread_barrier_init(&started, NULL, 3);
  for (long i = 0; i < 2; i++) pthread_create(&threads[i], NULL, sleep_on, (void *)i);
  pthread_barrier_wait(&started);
  for (int turn = 0; turn < 5; turn++) {
    usleep(1000); /* @turn */
  }
  int cancelled = 0;
  for (int i = 0; i < 2; i++) {
    void *result;
    pthread_cancel(threads[i]);
    pthread_join(threads[i], &result);
    cancelled += result == PTHREAD_CANCELED;
  }
  printf("woken %d, cancelled %d, cleaned %d\n", woken, cancelled, cleaned);
  return 0;
}
