/* Takes the evaluator's place in its tables of virtual methods, and keeps Octave to one thread. */
#include <dlfcn.h>
#include <stdio_ext.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "octave.h"

const char *program_path;

static const char *helpers_folder;
static int (*real_read_key)(bool wait);

/* The count of arguments is there, and they follow it. */
extern long *__libc_stack_end;

/*
 * OctaveDebugger.java puts the helper first on the path, and the program right after "--". This is
 * no constructor, since a library that starts a thread as it loads has us start before those run.
 */
static void read_arguments(void) {
  long count = *__libc_stack_end;
  char **arguments = (char **)(__libc_stack_end + 1);
  for (int i = 1; i + 1 < count && !program_path; i++) {
    if (!helpers_folder) helpers_folder = after_prefix(arguments[i], "--path=");
    if (same_text(arguments[i], "--")) program_path = arguments[i + 1];
  }
}

static __attribute__((noreturn)) void refuse(void) {
  urdb_die("this Octave does not export the parts of its evaluator that URDB needs");
}

/* Unlike a symbol that stands in front, this works however the library was linked. */
static void override(void **methods, void *real, void *ours) {
  if (!methods || !real) refuse();
  for (void **slot = methods; slot < methods + MOST_METHODS; slot++) {
    if (*slot != real) continue;
    urdb_sys(SYS_mprotect, (uintptr_t)slot & ~(URDB_PAGE - 1), URDB_PAGE, PROT_READ | PROT_WRITE);
    *slot = ours;
    return;
  }
  refuse();
}

/* `pause` polls for a key. URDB passes on what is typed only when it sees the program wait. */
static int on_read_key(bool wait) {
  Dl_info caller;
  if (!dladdr(__builtin_return_address(0), &caller) || caller.dli_saddr != sleep_or_pause)
    return real_read_key(wait);
  int key = real_read_key(true);
  /* A whole line comes at once, and the rest of it is not meant for the next question. */
  if (isatty(0)) __fpurge(stdin);
  return key;
}

void urdb_tracer_start(void) {
  read_arguments();
  if (!go_to_frame || !eval_string || !statement_line || !statement_column ||
      !statement_ends_code || !(error_system || error_system_for) || !save_exception ||
      !raise_error || !call_by_name || !objects_start() || !lookup_start(helpers_folder))
    refuse();
  real_read_key = urdb_engine_divert(read_key, on_read_key);
  override(function_methods, execute_function, on_function);
  override(script_methods, execute_script, on_script);
  override(builtin_methods, execute_builtin, on_builtin);
  override(evaluator_methods, visit_statement, on_statement);
  override(evaluator_methods, visit_block, on_block);
  override(evaluator_methods, visit_try, on_try);
}

/*
 * Octave would take signals, such as each child's SIGCHLD, in a thread of their own, and no replay
 * could tell when. It has handlers for them too, and those the engine logs.
 */
URDB_API void octave_create_interrupt_watcher_thread(void *handler) {
  (void)handler;
  unblock_signals();
  if (set_blas_threads) set_blas_threads(1);
}
