/* Has a handler for SIGSEGV, and faults in ways that do and do not let it run. */
#include <setjmp.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static char room[1 << 16];
static const char *how;
static sigjmp_buf way_out;
static volatile int handled, *nowhere;

static int is(const char *name) { return !strcmp(how, name); }

static int recurse(int depth) { return recurse(depth + 1) + 1; }

static void on_fault(int signal) {
  handled++;
  write(1, "h", 1);
  if (is("in-handler")) *nowhere = 2;
  siglongjmp(way_out, 1);
}

static void fault(void) {
  if (sigsetjmp(way_out, !is("twice-with-mask-kept"))) return;
  if (strstr(how, "overflow")) recurse(0);
  if (strstr(how, "division")) handled = 10 / handled;
  if (strstr(how, "trap")) __builtin_trap();
  *nowhere = 1;
}

static void block_on_return(int signal, siginfo_t *info, void *context) {
  sigaddset(&((ucontext_t *)context)->uc_sigmask, SIGSEGV);
}

int main(int count, char **arguments) {
  how = arguments[1];
  stack_t own = {.ss_sp = room, .ss_size = sizeof room};
  if (is("overflow-with-own-stack")) sigaltstack(&own, NULL);
  struct sigaction action = {.sa_handler = on_fault, .sa_flags = SA_ONSTACK};
  sigaction(SIGSEGV, &action, NULL); /* @before */
  sigset_t all;
  sigfillset(&all);
  if (strstr(how, "blocked")) sigprocmask(SIG_BLOCK, &all, NULL);
  if (is("unblocked")) sigprocmask(SIG_UNBLOCK, &all, NULL);
  struct sigaction blocking = {.sa_sigaction = block_on_return, .sa_flags = SA_SIGINFO};
  if (is("masked-by-handler")) sigaction(SIGUSR1, &blocking, NULL), raise(SIGUSR1);
  fault();
  if (strstr(how, "twice")) fault();
  return 0;
}
