/* Each thread's runtime stack, and below it the signals that wait for the engine to take them. */
#include <sys/mman.h>

#include "intercept.h"

#define MOST_WAITING 1024
#define WAITING_SIZE (MOST_WAITING * sizeof(siginfo_t))

URDB_THREAD char *urdb_stack_bottom, *urdb_stack_top;

static URDB_THREAD siginfo_t *waiting;
static URDB_THREAD volatile unsigned first_waiting, end_waiting;
static URDB_THREAD uint16_t waiting_of[NSIG];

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

/* A timer's signals must leave room for others. The kernel too drops one that is pending. */
void signals_keep_waiting(const siginfo_t *info) {
  size_t room = waiting_of[info->si_signo] ? MOST_WAITING - NSIG : MOST_WAITING;
  if (end_waiting - first_waiting >= room) return;
  waiting[end_waiting++ % MOST_WAITING] = *info;
  waiting_of[info->si_signo]++;
}

bool signals_any_waits_alone(void) {
  for (int signal = 1; signals_waiting() && signal < NSIG; signal++)
    if (waiting_of[signal] == 1) return true;
  return false;
}

bool signals_waiting(void) { return first_waiting != end_waiting && !urdb_engine_replays(); }

int signals_first_waiting(void) { return waiting[first_waiting % MOST_WAITING].si_signo; }

bool signals_take_waiting(siginfo_t *info) {
  if (!signals_waiting()) return false;
  *info = waiting[first_waiting % MOST_WAITING];
  first_waiting++;
  __atomic_fetch_sub(&waiting_of[info->si_signo], 1, __ATOMIC_RELAXED);
  return true;
}

void signals_forget_waiting(void) {
  first_waiting = end_waiting;
  for (int signal = 1; signal < NSIG; signal++) waiting_of[signal] = 0;
}
