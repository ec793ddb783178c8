/*
 * Python's global lock. A thread lets go of it before its turn ends at an event, so others seldom
 * wait for it. But one may block in C code that holds it, and then a halt finds it in use.
 */
#include <dlfcn.h>
#include <link.h>
#include <pthread.h>
#include <sys/syscall.h>
#include <time.h>

#include "python.h"

/* Asked for no version, glibc before 2.36 gives one for condition variables of another layout. */
#define CURRENT_VERSION "GLIBC_2.3.2"

/* The lock is somewhere in here. */
static uintptr_t runtime, runtime_size;
static bool keeping;
static int (*real_wait)(pthread_cond_t *, pthread_mutex_t *);
static int (*real_signal)(pthread_cond_t *);
static int (*real_lock)(pthread_mutex_t *);

void lock_start(void) {
  Dl_info library;
  const Elf64_Sym *symbol;
  runtime = (uintptr_t)dlsym(RTLD_DEFAULT, "_PyRuntime");
  if (dladdr1((void *)runtime, &library, (void **)&symbol, RTLD_DL_SYMENT) && symbol)
    runtime_size = symbol->st_size;
  real_wait = dlvsym(RTLD_NEXT, "pthread_cond_wait", CURRENT_VERSION);
  real_signal = dlvsym(RTLD_NEXT, "pthread_cond_signal", CURRENT_VERSION);
  real_lock = dlsym(RTLD_NEXT, "pthread_mutex_lock");
}

static bool is_part_of_lock(uintptr_t address) { return address - runtime < runtime_size; }

void language_pass_turn(void) {
  void *state = PyEval_SaveThread();
  urdb_engine_pass_turn(NULL);
  PyEval_RestoreThread(state);
}

static int wait_unless_keeping(pthread_cond_t *condition, pthread_mutex_t *mutex) {
  return keeping && is_part_of_lock((uintptr_t)condition) ? 0 : real_wait(condition, mutex);
}

static int signal_unless_keeping(pthread_cond_t *condition) {
  return keeping && is_part_of_lock((uintptr_t)condition) ? 0 : real_signal(condition);
}

/* A thread that ran freely may have held the lock's own mutex as this copy was made without it. */
static int lock_even_if_held(pthread_mutex_t *mutex) {
  if (keeping && is_part_of_lock((uintptr_t)mutex)) pthread_mutex_init(mutex, NULL);
  return real_lock(mutex);
}

/* Python would hand the lock to a thread that has asked for it, and wait for it to be taken. */
void lock_keep(bool keep) {
  static bool diverted;
  bool others_stand_still = urdb_engine_in_copy() || !urdb_engine.holds_threads;
  keeping = keep && others_stand_still;
  if (!keeping || diverted || !(urdb_engine_saw_threads() || urdb_engine.holds_threads)) return;
  diverted = true;
  real_wait = urdb_engine_divert(real_wait, wait_unless_keeping);
  real_signal = urdb_engine_divert(real_signal, signal_unless_keeping);
  if (urdb_engine.holds_threads) real_lock = urdb_engine_divert(real_lock, lock_even_if_held);
}

static void let_go_if_held(void *state) {
  if (PyGILState_Check()) *(void **)state = PyEval_SaveThread();
}

static void take_back(void *state) { PyEval_RestoreThread(state); }

void lock_run_with(void (*work)(void *), void *argument) {
  const struct urdb_thread *holder = NULL;
  void *state = NULL;
  lock_keep(true);
  bool is_elsewhere = !PyGILState_Check();
  for (const struct urdb_thread *each = urdb_turns.threads; is_elsewhere && each && !state;
       each = each->next)
    urdb_engine_act_as(holder = each, let_go_if_held, &state);
  int before = PyGILState_Ensure();
  work(argument);
  PyGILState_Release(before);
  if (state) urdb_engine_act_as(holder, take_back, state);
  lock_keep(false);
}

/* The rest is for threads that run freely. They wait while the process is halted. */
void language_wait_for_turn(void) {
  struct timespec nap = {0, 1000000};
  while (urdb_halted) {
    void *state = PyEval_SaveThread();
    urdb_sys(SYS_nanosleep, &nap, 0);
    PyEval_RestoreThread(state);
  }
}

int language_lock(void) { return PyGILState_Ensure(); }
void language_unlock(int lock) { PyGILState_Release(lock); }
bool language_awaits_lock(void) { return is_part_of_lock(halts_awaited_word); }
