/* Two threads count for ever, and a third holds a lock. With an argument, one crashes. */
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static volatile long total, level;
static volatile int crashes;
static sem_t held;

static void *hold(void *unused) {
  pthread_mutex_lock(&lock);
  sem_post(&held);
  pause();
  return unused;
}

static void *count(void *second) {
  for (long own = 0;; own++) {
    total++; // @counts
    if (second && own == 1000) level = 7; // @raises
    if (second && own == 3000000 && crashes) *(volatile int *)0 = 1; // @crashes
  }
  return NULL;
}

int take_lock(void) { return pthread_mutex_lock(&lock); }

int main(int words, char **arguments) {
  pthread_t thread;
  crashes = words > 1 && *arguments[1];
  sem_init(&held, 0, 0);
  pthread_create(&thread, NULL, hold, NULL);
  sem_wait(&held);
  pthread_create(&thread, NULL, count, NULL);
  pthread_create(&thread, NULL, count, &held);
  pthread_exit(NULL);
}
