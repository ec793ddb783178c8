/* Says whether this system lets a process watch its own memory. */
#include <linux/hw_breakpoint.h>
#include <linux/perf_event.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>

int main(void) {
  static long word;
  struct perf_event_attr event = {.type = PERF_TYPE_BREAKPOINT,
                                  .size = sizeof event,
                                  .exclude_kernel = 1,
                                  .bp_type = HW_BREAKPOINT_W,
                                  .bp_addr = (unsigned long)&word,
                                  .bp_len = sizeof word};
  puts(syscall(SYS_perf_event_open, &event, 0, -1, -1, 0) < 0 ? "refused" : "allowed");
}
