/* Passes our library on to the next program. The engines build this in too. */
#include <elf.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "follow.h"

/* A child of posix_spawn has little stack. It shares its parent's memory, where a mapping stays. */
#define MOST_ON_STACK (16 << 10)

char follow_folder[FOLLOW_PATH_SIZE];

void follow_path(char path[FOLLOW_PATH_SIZE], const char *name) {
  char *limit = path + FOLLOW_PATH_SIZE;
  append_text(append_text(path, limit, follow_folder), limit, name);
}

/* The loader of a 32-bit program would print a complaint about our library. */
static bool is_for_another_machine(long folder, const char *path) {
  Elf64_Ehdr header = {0};
  long file = urdb_sys(SYS_openat, folder, path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
  if (file < 0) return false;
  urdb_sys(SYS_pread64, file, &header, sizeof header, 0);
  urdb_sys(SYS_close, file);
  return after_prefix((char *)header.e_ident, ELFMAG) &&
         (header.e_ident[EI_CLASS] != ELFCLASS64 || header.e_machine != EM_X86_64);
}

/* So would any loader that cannot read it, as after a chroot or a change of user. */
static bool is_readable(const char *library) {
  long file = urdb_sys(SYS_open, library, O_RDONLY | O_CLOEXEC);
  return file >= 0 && !urdb_sys(SYS_close, file);
}

long follow_exec(long number, const long arg[6], long (*make)(long number, const long arg[6])) {
  int first = number == SYS_execveat;
  char library[FOLLOW_PATH_SIZE], **given = (char **)arg[first + 2];
  follow_path(library, FOLLOW_LIBRARY);
  if (!*follow_folder || is_for_another_machine(first ? arg[0] : AT_FDCWD, (char *)arg[first]) ||
      !is_readable(library))
    return make(number, arg);

  size_t count = list_length(given), at = 0;
  while (at < count && !after_prefix(given[at], PRELOAD)) at++;
  const char *users = at < count ? after_prefix(given[at], PRELOAD) : NULL;
  size_t list_size = (count + 2) * sizeof *given;
  size_t size = list_size + sizeof PRELOAD + sizeof library + (users ? text_length(users) : 0);
  bool mapped = size > MOST_ON_STACK;
  char **ours = mapped ? (char **)urdb_sys(SYS_mmap, 0, size, PROT_READ | PROT_WRITE,
                                           MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
                       : __builtin_alloca(size);
  if ((long)ours < 0) return make(number, arg);

  copy_bytes(ours, given, count * sizeof *given);
  ours[count] = ours[count + 1] = NULL;
  char *end = ours[at] = (char *)ours + list_size, *limit = (char *)ours + size;
  end = append_text(append_text(end, limit, PRELOAD), limit, library);
  if (users) append_text(append_text(end, limit, ":"), limit, users);

  long changed[6] = {arg[0], arg[1], arg[2], arg[3], arg[4]};
  changed[first + 2] = (long)ours;
  long failure = make(number, changed);
  if (mapped) urdb_sys(SYS_munmap, ours, size);
  return failure;
}
