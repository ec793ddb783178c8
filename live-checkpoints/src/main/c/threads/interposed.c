/* Stands in front of three of libc's functions, for threads that would not take turns well. */
#include <dlfcn.h>
#include <pthread.h>
#include <sched.h>
#include <stdlib.h>

#include "threads.h"

static __typeof__(pthread_create) *real_create;
static __typeof__(getenv) *real_getenv;

static __attribute__((constructor)) void find_real_functions(void) {
  if (!real_getenv) real_getenv = dlsym(RTLD_NEXT, "getenv");
  if (!real_create) real_create = dlsym(RTLD_NEXT, "pthread_create");
}

/* A library such as OpenBLAS may start threads as it is loaded, before our constructor runs. */
URDB_API int pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                            void *(*work)(void *), void *argument) {
  find_real_functions();
  if (!self) urdb_start();
  return real_create(thread, attributes, work, argument);
}

/* Whoever holds the lock cannot run while this thread spins. */
URDB_API int pthread_spin_lock(pthread_spinlock_t *lock) {
  while (pthread_spin_trylock(lock)) sched_yield();
  return 0;
}

/* The same goes for GNU OpenMP's waits. A real variable would reach the program's children. */
URDB_API char *getenv(const char *name) {
  find_real_functions();
  char *value = real_getenv(name);
  return !value && same_text(name, "GOMP_SPINCOUNT") ? "0" : value;
}
