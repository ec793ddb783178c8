/* Two threads wait for each other, and the main one goes on. */
#include <pthread.h>
#include <unistd.h>

static pthread_mutex_t mutexes[2] = {PTHREAD_MUTEX_INITIALIZER, PTHREAD_MUTEX_INITIALIZER};
static pthread_barrier_t each_has_one;

static void *lock_both(void *first) {
  pthread_mutex_lock(&mutexes[(long)first]);
  pthread_barrier_wait(&each_has_one);
  pthread_mutex_lock(&mutexes[!first]); // @second
  return NULL;
}

int main(void) {
  pthread_t thread;
  pthread_barrier_init(&each_has_one, NULL, 2);
  for (long i = 0; i < 2; i++) pthread_create(&thread, NULL, lock_both, (void *)i);
  for (;;) usleep(1000);
}
