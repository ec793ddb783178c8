/* Starts the engine in a process under DMTCP, which loads it as a plugin. */
#include <dlfcn.h>
#include <stdlib.h>
#include <unistd.h>

#include "bridge.h"

/* DMTCP's record of a thread is smaller than this. */
#define WORDS_SEARCHED 448
#define STATE_WORD 1

/* A restart maps the arena as if all of it were used, so it is kept small. */
const struct urdb_engine urdb_engine = {.holds_threads = true,
                                        .own_threads = 1,
                                        .signals = 1UL << (SIGUSR2 - 1),
                                        .library_prefix = "libdmtcp",
                                        .arena_size = 1UL << 30};

static enum patched patched;
static size_t lock_word;
/* The state of a thread of the program. DMTCP's own has another. */
static uint32_t running;

/* DMTCP calls this before it starts its thread, which would be asleep in the code that we patch. */
URDB_API void dmtcp_initialize_plugin(void);
void dmtcp_initialize_plugin(void) {
  patch_bypassed = true;
  patched = patch_libc();
  void (*next)(void) = dmtcp_dlsym(RTLD_NEXT, "dmtcp_initialize_plugin");
  if (next) next();
}

/* A checkpoint waits for each thread to leave DMTCP's wrappers. We see where that is counted. */
static bool find_lock_word(void) {
  uint32_t before[WORDS_SEARCHED], *words = dmtcp_current_thread();
  copy_bytes(before, words, sizeof before);
  dmtcp_plugin_disable_ckpt();
  while (lock_word < WORDS_SEARCHED && words[lock_word] == before[lock_word]) lock_word++;
  dmtcp_plugin_enable_ckpt();
  return lock_word < WORDS_SEARCHED && words[lock_word] == 0;
}

bool urdb_engine_can_halt(void) {
  extern URDB_THREAD uint32_t *curThread __attribute__((weak, visibility("default")));
  return curThread && curThread[STATE_WORD] == running && curThread[lock_word] == 0;
}

/* DMTCP would load its plugins into the program's children too. Ours come first in its list. */
static void keep_from_children(const char *folder) {
  char *list = getenv("DMTCP_HIJACK_LIBS"), *rest = list;
  while (rest && after_prefix(rest, folder))
    while (*rest && *rest++ != ':') continue;
  if (list) append_text(list, list + text_length(list) + 1, rest);
}

const char *urdb_engine_start(const char *folder, urdb_handler *on_nudge) {
  if (!dmtcp_checkpoint || !dmtcp_get_ckpt_dir || !dmtcp_current_thread ||
      !dmtcp_plugin_disable_ckpt || !find_lock_word())
    return "this DMTCP lacks what URDB needs of it; version 4.2 has it";
  if (patched == PATCH_FORBIDDEN || !patch_use_of_vdso_entropy())
    return "this system does not let a process change its own code";
  /* Before 2.34, some are in a library of their own. */
  if (patched != PATCHED_ALL || !__GLIBC_PREREQ(2, 34))
    return "the DMTCP engine cannot see every system call of this C library, so going back could "
           "change your files; use the live engine";
  append_text(bridge_folder, bridge_folder + sizeof bridge_folder, folder);
  bridge_has_other_processes = getenv("URDB_COMPANIONS");
  keep_from_children(folder);
  running = dmtcp_current_thread()[STATE_WORD];
  signals_start(on_nudge);
  patch_bypassed = false;
  return NULL;
}

/* By the last system call DMTCP has shut down, and the end could have no checkpoint. */
static __attribute__((destructor)) void end(void) {
  urdb_engine_announce(URDB_ON_EXIT, NULL);
  urdb_debugged = false;
}

/* DMTCP gives out ids that outlast a restart. */
uint64_t urdb_engine_thread_id(void) {
  static URDB_THREAD uint64_t id;
  if (!id) id = (uint64_t)syscall(SYS_gettid);
  return id;
}
