/*
 * liburdb-follow.so, for programs that are not debugged, such as shells and compilers. It runs
 * before any library has started, even libc, so a program that is started again does nothing twice.
 */
#include <elf.h>
#include <errno.h>
#include <fcntl.h>
#include <gnu/libc-version.h>
#include <limits.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "follow.h"

#pragma weak gnu_get_libc_version
URDB_API __attribute__((weak)) void __asan_init(void);

static long plain_call(long number, const long arg[6]) {
  return urdb_sys(number, arg[0], arg[1], arg[2], arg[3], arg[4]);
}

static int exec_for_program(long number, const long arg[6]) {
  errno = (int)-follow_exec(number, arg, plain_call);
  return -1;
}

static int our_execve(long path, long arguments, long environment) {
  return exec_for_program(SYS_execve, (long[6]){path, arguments, environment});
}

URDB_API int execveat(int folder, const char *path, char *const arguments[],
                      char *const environment[], int flags) {
  return exec_for_program(SYS_execveat,
                          (long[6]){folder, (long)path, (long)arguments, (long)environment, flags});
}

URDB_API int fexecve(int file, char *const arguments[], char *const environment[]) {
  return execveat(file, "", arguments, environment, AT_EMPTY_PATH);
}

/* execvp, system and posix_spawn all end in libc's execve, and pass by the symbol table. */
static void divert_execve(void) {
  enum { FAR_JUMP_SIZE = 12 };
  char *code = (char *)execve, *first = after_prefix(code, "\xf3\x0f\x1e\xfa"); /* endbr64 */
  if (!after_prefix(first ? first : code, "\xb8\x3b")) return;                  /* mov $59, %eax */
  uintptr_t page = (uintptr_t)code & ~(URDB_PAGE - 1);
  size_t size = (uintptr_t)code + FAR_JUMP_SIZE - page;
  if (urdb_sys(SYS_mprotect, page, size, PROT_READ | PROT_WRITE | PROT_EXEC)) return;
  write_jump_by_rax(code, (uintptr_t)our_execve);
  urdb_sys(SYS_mprotect, page, size, PROT_READ | PROT_EXEC);
}

static void remove_text(char *start, const char *end) {
  copy_bytes(start, end, text_length(end) + 1);
}

/* Learns our folder from this library's entry in LD_PRELOAD, and takes that entry out. */
static bool hide_in(char **environment) {
  while (*environment && !after_prefix(*environment, PRELOAD)) environment++;
  char *list = *environment ? after_prefix(*environment, PRELOAD) : "", *entry = list, *at = list;
  for (; *at && !after_prefix(at, FOLLOW_LIBRARY); at++)
    if (*at == ':' || *at == ' ') entry = at + 1;
  if (!*at || at - entry >= FOLLOW_PATH_SIZE) return false;
  copy_bytes(follow_folder, entry, (size_t)(at - entry));
  char *end = after_prefix(at, FOLLOW_LIBRARY);
  if (*end) remove_text(entry, end + 1);
  else if (entry > list) remove_text(entry - 1, end);
  else
    while ((environment[0] = environment[1])) environment++;
  return true;
}

static bool is_this_executable(const char *path) {
  struct stat named, ours;
  return !urdb_sys(SYS_stat, path, &named) && !urdb_sys(SYS_stat, "/proc/self/exe", &ours) &&
         named.st_dev == ours.st_dev && named.st_ino == ours.st_ino;
}

/* The auxiliary vector follows the environment. */
static const char *name_given_to_exec(char **environment) {
  const Elf64_auxv_t *entry = (void *)(environment + list_length(environment) + 1);
  while (entry->a_type != AT_NULL && entry->a_type != AT_EXECFN) entry++;
  return (const char *)entry->a_un.a_val;
}

void follow_start_again(const char *given, char **arguments, char **environment) {
  char real[PATH_MAX];
  long length = urdb_sys(SYS_readlink, "/proc/self/exe", real, sizeof real - 1);
  real[length > 0 ? length : 0] = '\0';
  /* A process is named after the path that started it. A script's is its interpreter's. */
  const char *choices[] = {given, arguments[0], real};
  for (size_t i = 0; i < URDB_COUNT(choices); i++)
    if (is_this_executable(choices[i]))
      return (void)urdb_sys(SYS_execve, choices[i], arguments, environment);
  urdb_sys(SYS_execve, "/proc/self/exe", arguments, environment);
}

/* Only glibc's loader passes these. */
static __attribute__((constructor)) void start(int count, char **arguments, char **environment) {
  if (!gnu_get_libc_version || !count) return;
  const char *given = name_given_to_exec(environment);
  if (!hide_in(environment)) return;
  follow_ask(arguments, environment, given);
  /* AddressSanitizer would refuse to come after this library. */
  if (__asan_init) follow_start_again(given, arguments, environment);
  divert_execve();
}
