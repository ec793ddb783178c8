/*
 * Threads that run freely, as under DMTCP. They stand still while the main thread is halted, and
 * halt by asking it to.
 */
#include <dirent.h>
#include <fcntl.h>
#include <limits.h>
#include <linux/futex.h>
#include <time.h>

#include "native.h"

#define MOST_THREADS 1024
#define NAP_NS 50000
/* A thread that is stuck in the kernel is not waited for any longer than this. */
#define MOST_NAPS 4000

static struct frozen {
  uint64_t id;
  ucontext_t *context;
  uintptr_t thread_pointer;
} frozen[MOST_THREADS];
static size_t slots_taken, frozen_count;
/* Odd while threads are to stand still. */
static unsigned generation;

static struct request request;
static enum { FREE, CLAIMED, ASKED, SERVED } volatile request_state;
static URDB_THREAD ucontext_t *waiting_at;

static void nap(void) { urdb_sys(SYS_nanosleep, &((struct timespec){0, NAP_NS}), 0); }

static void nudge(long thread) { urdb_sys(SYS_tgkill, urdb_sys(SYS_getpid), thread, URDB_NUDGE); }

/* Returns how many other threads the program has. The engine's own never stand still. */
static size_t nudge_others(bool really) {
  long folder = urdb_sys(SYS_open, "/proc/self/task", O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  long self = urdb_sys(SYS_gettid);
  size_t found = 0;
  char block[4096] __attribute__((aligned(8)));
  for (long size; (size = urdb_sys(SYS_getdents64, folder, block, sizeof block)) > 0;) {
    for (char *at = block; at < block + size; at += ((struct dirent64 *)at)->d_reclen) {
      long thread = (long)leading_decimal(((struct dirent64 *)at)->d_name);
      if (!thread || thread == self) continue;
      if (really) nudge(thread);
      found++;
    }
  }
  urdb_sys(SYS_close, folder);
  return found - urdb_engine.own_threads;
}

void threads_freeze(void) {
  if (!urdb_engine.holds_threads || !urdb_engine_saw_threads() || urdb_engine_in_copy()) return;
  slots_taken = frozen_count = 0;
  __atomic_add_fetch(&generation, 1, __ATOMIC_SEQ_CST);
  int naps = 0;
  while (nudge_others(naps % 32 == 0) > __atomic_load_n(&frozen_count, __ATOMIC_ACQUIRE) &&
         ++naps < MOST_NAPS)
    nap();
}

void threads_thaw(void) {
  if (generation % 2 == 0) return;
  __atomic_add_fetch(&generation, 1, __ATOMIC_SEQ_CST);
  urdb_sys(SYS_futex, &generation, FUTEX_WAKE_PRIVATE, INT_MAX);
}

void threads_on_nudge(ucontext_t *context) {
  if (!waiting_at && !urdb_engine_can_halt()) return; /* it will be nudged again */
  unsigned now = __atomic_load_n(&generation, __ATOMIC_SEQ_CST);
  size_t slot = now % 2 ? __atomic_fetch_add(&slots_taken, 1, __ATOMIC_SEQ_CST) : MOST_THREADS;
  if (slot >= MOST_THREADS) return;
  frozen[slot] =
      (struct frozen){urdb_thread_id(), waiting_at ? waiting_at : context, own_thread_pointer()};
  __atomic_add_fetch(&frozen_count, 1, __ATOMIC_RELEASE);
  while (__atomic_load_n(&generation, __ATOMIC_SEQ_CST) == now)
    urdb_sys(SYS_futex, &generation, FUTEX_WAIT_PRIVATE, now);
}

void threads_ask_for_halt(enum urdb_cause cause, struct place place, const char *detail) {
  uint64_t nudges = urdb_signal_bit(URDB_NUDGE), before;
  waiting_at = place.context;
  urdb_sys(SYS_rt_sigprocmask, SIG_UNBLOCK, &nudges, &before, sizeof nudges);
  while (!__sync_bool_compare_and_swap(&request_state, FREE, CLAIMED)) nap();
  request.cause = cause;
  request.detail = detail;
  request.thread = urdb_thread_id();
  request.call_count = frames_calls(place.context, request.calls, MOST_CALLS);
  place.call = request.call_count ? request.calls[0] : 1;
  request.place = place;
  /* The filter may have changed while this thread waited its turn. */
  if (cause != URDB_MATCH || filter_matches(&place)) request_state = ASKED;
  for (int naps = 0; request_state == ASKED && urdb_debugged; naps++) {
    if (naps % 16 == 0 && !urdb_halted) nudge(urdb_sys(SYS_getpid));
    nap();
  }
  request_state = FREE;
  urdb_sys(SYS_rt_sigprocmask, SIG_SETMASK, &before, 0, sizeof before);
  waiting_at = NULL;
}

struct request *threads_request(void) { return request_state == ASKED ? &request : NULL; }

void threads_request_served(void) { request_state = SERVED; }

ucontext_t *threads_context(uint64_t thread, uintptr_t *thread_pointer) {
  const struct urdb_thread *waiting = urdb_waiting_thread(thread);
  if (waiting) return *thread_pointer = waiting->pointer, waiting->context;
  for (size_t i = 0; i < frozen_count; i++) {
    if (frozen[i].id != thread) continue;
    *thread_pointer = frozen[i].thread_pointer;
    return frozen[i].context;
  }
  return NULL;
}

void threads_put_all(void) {
  for (size_t i = 0; i < frozen_count; i++) urdb_put_number(frozen[i].id);
}
