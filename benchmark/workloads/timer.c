/* Computes while a timer fires every millisecond, as under a sampling profiler. */
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>

static volatile long alarms;

static void on_alarm(int signal) {
  (void)signal;
  alarms++;
}

int main(int count, char **arguments) {
  unsigned long state = 1;
  signal(SIGALRM, on_alarm);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 1000}, {0, 1000}}, NULL);
  for (long left = count > 1 ? atol(arguments[1]) : 0; left > 0; left--)
    state = state * 6364136223846793005 + (state >> 33);
  return state == 0;
}
