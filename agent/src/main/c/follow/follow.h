/*
 * Follows exec. Each new program gets liburdb-follow.so preloaded, which asks the adapter whether
 * that program is the user's code. docs/architecture.md tells the whole.
 */
#ifndef URDB_FOLLOW_H
#define URDB_FOLLOW_H

#include <sys/syscall.h>

#include "bytes.h"
#include "engine.h"

#define FOLLOW_LIBRARY "/liburdb-follow.so"
#define PRELOAD "LD_PRELOAD="
/* The longest path of a working folder, with a name in it. */
#define FOLLOW_PATH_SIZE 192

#pragma GCC visibility push(hidden)

/* exec.c */
/* Empty while no exec is to be followed. */
extern char follow_folder[FOLLOW_PATH_SIZE];
void follow_path(char path[FOLLOW_PATH_SIZE], const char *name);
/* Has `make` call execve or execveat, with an environment that preloads our library. */
long follow_exec(long number, const long arg[6], long (*make)(long number, const long arg[6]));

/* ask.c. Returns only if the program is to run undebugged. `given` is the path that exec got. */
void follow_ask(char **arguments, char **environment, const char *given);

/* start.c. Runs this executable afresh, and returns only if that fails. */
void follow_start_again(const char *given, char **arguments, char **environment);

#pragma GCC visibility pop

static inline size_t list_length(char *const *list) {
  size_t length = 0;
  while (list && list[length]) length++;
  return length;
}

#endif
