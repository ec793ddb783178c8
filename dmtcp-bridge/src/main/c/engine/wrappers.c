/* Stands in front of those of DMTCP's wrappers that bar checkpoints where we need one. */
#include <dlfcn.h>
#include <pthread.h>
#include <spawn.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "bridge.h"

#define SHORTEST_NAP_NS 20000
#define LONGEST_NAP_NS 2000000

/*
 * Starting a child is a barrier, and the checkpoint before it must be taken outside DMTCP's
 * wrapper.
 */
#define STARTS_CHILD(type, name, parameters, ...)           \
  URDB_API type name parameters {                           \
    type(*real) parameters = dmtcp_dlsym(RTLD_NEXT, #name); \
    urdb_engine_announce(URDB_ON_BARRIER, NULL);            \
    return real(__VA_ARGS__);                               \
  }
STARTS_CHILD(pid_t, fork, (void))
STARTS_CHILD(int, system, (const char *command), command)
STARTS_CHILD(FILE *, popen, (const char *command, const char *mode), command, mode)

#define SPAWNS(name)                                                                          \
  STARTS_CHILD(int, name,                                                                     \
               (pid_t * child, const char *path, const posix_spawn_file_actions_t *files,     \
                const posix_spawnattr_t *attributes, char *const words[], char *const env[]), \
               child, path, files, attributes, words, env)
SPAWNS(posix_spawn)
SPAWNS(posix_spawnp)

/* DMTCP's vfork has the child share its records with the parent, and loses track of both. */
URDB_API pid_t vfork(void) { return fork(); }

URDB_API int pthread_join(pthread_t thread, void **result) {
  if (thread == pthread_self()) return EDEADLK;
  struct timespec nap = {0, SHORTEST_NAP_NS};
  int failure;
  while ((failure = pthread_tryjoin_np(thread, result)) == EBUSY) {
    nanosleep(&nap, NULL);
    if (nap.tv_nsec < LONGEST_NAP_NS) nap.tv_nsec *= 2;
  }
  return failure;
}
