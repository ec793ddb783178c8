/*
 * The rdtsc instruction is a clock too. The kernel can make it fault, which lets us log it. Some
 * hypervisors ignore that, so a tracer may also put a hlt, which always faults, over its first
 * byte.
 */
#include <sys/prctl.h>

#include "threads/threads.h"

/* What the program believes it has set. */
static int programs_mode = PR_TSC_ENABLE;

void policy_watch(bool watched) {
  urdb_sys(SYS_prctl, PR_SET_TSC, watched ? PR_TSC_SIGSEGV : programs_mode);
}

long timestamp_setting(const long arg[6]) {
  if ((int)arg[0] == PR_GET_TSC)
    return careful_copy((void *)arg[1], &programs_mode, sizeof programs_mode) ? 0 : -EFAULT;
  if (arg[1] != PR_TSC_ENABLE && arg[1] != PR_TSC_SIGSEGV) return -EINVAL;
  programs_mode = (int)arg[1];
  policy_watch(urdb_debugged);
  return 0;
}

static uint64_t read_counter(void) {
  urdb_sys(SYS_prctl, PR_SET_TSC, PR_TSC_ENABLE);
  uint64_t counter = __builtin_ia32_rdtsc();
  policy_watch(true);
  return counter;
}

static uint64_t logged_counter(ucontext_t *context) {
  struct entry entry = {.kind = TIMESTAMP};
  if (!urdb_engine_in_copy()) {
    entry.result = (long)read_counter();
    log_write_entry(entry);
  } else {
    while (log_peek().kind != TIMESTAMP)
      urdb_tracer_event(URDB_ON_DIVERGENCE, context, -1,
                        "the replay ran rdtsc, and the program did not");
    entry = log_take_entry();
    preempt_foresee();
  }
  shared_note_waiting();
  return (uint64_t)entry.result;
}

bool timestamp_fault(const siginfo_t *info, ucontext_t *context) {
  if (info->si_signo != SIGSEGV || info->si_code != SI_KERNEL) return false;
  if (programs_mode == PR_TSC_SIGSEGV && !urdb_inside) return false;
  greg_t *registers = context->uc_mcontext.gregs;
  const char *code = (const char *)registers[REG_RIP];
  if (*code != '\x0f' && *code != '\xf4') return false;
  const char *after_rdtscp = after_prefix(code + 1, "\x01\xf9");
  const char *next = after_rdtscp ? after_rdtscp : after_prefix(code + 1, "\x31");
  if (!next) return false;
  bool logged = urdb_on_timeline && urdb_debugged && !urdb_inside;
  uint64_t counter = logged ? logged_counter(context) : read_counter();
  registers[REG_RAX] = (uint32_t)counter;
  registers[REG_RDX] = (greg_t)(counter >> 32);
  if (after_rdtscp) registers[REG_RCX] = 0;
  registers[REG_RIP] = (greg_t)next;
  return true;
}
