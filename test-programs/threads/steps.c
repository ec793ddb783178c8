/* Two threads take many short turns. */
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>

static _Thread_local int own;

static void inner(int amount) {
  own += amount;
  sched_yield();
}

static void *work(void *name) {
  pthread_setname_np(pthread_self(), name);
  for (int i = 0; i < 2; i++) {
    inner(*(char *)name);
    sched_yield(); // @between
  }
  return NULL;
}

int main(void) {
  pthread_t a, b;
  pthread_create(&a, NULL, work, "a"); // @starts
  pthread_create(&b, NULL, work, "b"); // @starts
  pthread_join(a, NULL);
  pthread_join(b, NULL);
  return 0;
}
