/* Each thread's runtime stack, and below it the signals that wait for the engine to take them. */
#include <sys/mman.h>

#include "intercept.h"

#define MOST_WAITING 1024
#define WAITING_SIZE (MOST_WAITING * sizeof(siginfo_t))

URDB_THREAD char *urdb_stack_bottom, *urdb_stack_top;

static URDB_THREAD siginfo_t *waiting;
static URDB_THREAD volatile unsigned first_waiting, end_waiting;

long signals_map_stack(long address, size_t extra) {
  long memory = urdb_sys(SYS_mmap, address ? address - (long)WAITING_SIZE : 0,
                         WAITING_SIZE + RUNTIME_STACK_SIZE + extra, PROT_READ | PROT_WRITE,
                         MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE | MAP_STACK |
                             (address ? MAP_FIXED_NOREPLACE : 0),
                         -1, 0);
  if (memory < 0) return memory;
  urdb_sys(SYS_mprotect, memory + WAITING_SIZE, URDB_PAGE, PROT_NONE);
  return memory + (long)WAITING_SIZE;
}

void signals_use_stack(char *bottom) {
  waiting = (siginfo_t *)(bottom - WAITING_SIZE);
  urdb_stack_bottom = bottom;
  urdb_stack_top = bottom + RUNTIME_STACK_SIZE;
  urdb_sys(SYS_sigaltstack, &((stack_t){.ss_sp = bottom, .ss_size = RUNTIME_STACK_SIZE}), 0);
}

void signals_give_thread_a_stack(void) {
  long bottom = urdb_stack_bottom ? 0 : signals_map_stack(0, 0);
  if (bottom > 0) signals_use_stack((char *)bottom);
}

void signals_exit_thread(long status) {
  signals_mask(SIG_SETMASK, ~0UL);
  bool own_stack = urdb_stack_bottom && !spawning;
  unmap_and_exit(waiting, own_stack ? WAITING_SIZE + RUNTIME_STACK_SIZE : 0, status);
}

void signals_keep_waiting(const siginfo_t *info) {
  if (end_waiting - first_waiting < MOST_WAITING) waiting[end_waiting++ % MOST_WAITING] = *info;
}

bool signals_waiting(void) { return first_waiting != end_waiting && !urdb_engine_replays(); }

int signals_first_waiting(void) { return waiting[first_waiting % MOST_WAITING].si_signo; }

bool signals_take_waiting(siginfo_t *info) {
  if (!signals_waiting()) return false;
  *info = waiting[first_waiting % MOST_WAITING];
  first_waiting++;
  return true;
}

void signals_forget_waiting(void) { first_waiting = end_waiting; }
