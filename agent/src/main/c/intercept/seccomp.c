/* A filter that the program sets for its own system calls would catch ours too. */
#include <linux/filter.h>
#include <linux/seccomp.h>
#include <sys/prctl.h>

#include "intercept.h"

#define CALLER offsetof(struct seccomp_data, instruction_pointer)
#define LOAD(offset) BPF_STMT(BPF_LD | BPF_W | BPF_ABS, offset)
#define IF_EQUAL(value, then, otherwise) \
  BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, (uint32_t)(value), then, otherwise)

bool seccomp_sets_filter(const struct call *call) {
  if (call->number == SYS_seccomp) return (int)call->arg[0] == SECCOMP_SET_MODE_FILTER;
  return call->number == SYS_prctl && (int)call->arg[0] == PR_SET_SECCOMP &&
         call->arg[1] == SECCOMP_MODE_FILTER;
}

/*
 * Puts a rule in front of the program's filter, which allows the two syscall instructions that only
 * we use.
 */
long seccomp_set_filter(const struct call *call) {
  uintptr_t own = (uintptr_t)after_own_call;
  const struct sock_filter exemption[] = {
      LOAD(CALLER + sizeof(uint32_t)),
      IF_EQUAL(own >> 32, 0, 4),
      LOAD(CALLER),
      IF_EQUAL(own, 1, 0),
      IF_EQUAL((uintptr_t)after_signal_return, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
      BPF_STMT(BPF_LD | BPF_IMM, 0),
  };
  struct sock_filter both[BPF_MAXINSNS + URDB_COUNT(exemption)];
  struct sock_fprog filter;
  if (!careful_copy(&filter, (void *)call->arg[2], sizeof filter)) return -EFAULT;
  if (!filter.len || filter.len > BPF_MAXINSNS) return -EINVAL;
  copy_bytes(both, exemption, sizeof exemption);
  if (!careful_copy(both + URDB_COUNT(exemption), filter.filter, filter.len * sizeof *both))
    return -EFAULT;
  filter = (struct sock_fprog){filter.len + URDB_COUNT(exemption), both};
  return urdb_sys(call->number, call->arg[0], call->arg[1], &filter);
}
