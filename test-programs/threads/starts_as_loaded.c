/* A library that starts a thread as it is loaded, before URDB's own constructors have run. */
#include <pthread.h>

static void *work(void *nothing) { return nothing; }

static __attribute__((constructor)) void start(void) {
  pthread_t thread;
  if (!pthread_create(&thread, NULL, work, NULL)) pthread_join(thread, NULL);
}
