/* What each system call does to the program's memory. Recording and replay share this. */
#include <fcntl.h>
#include <net/if.h>
#include <poll.h>
#include <sys/epoll.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <sys/ptrace.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/statfs.h>
#include <sys/sysinfo.h>
#include <sys/time.h>
#include <sys/times.h>
#include <sys/user.h>
#include <sys/utsname.h>
#include <time.h>

#include "live.h"

#define KERNEL_TERMIOS_SIZE 36
#define THREAD_NAME_SIZE 16
/* PR_SET_VMA, which only newer headers have. */
#define NAME_MAPPING 0x53564d41

struct description {
  const char *name;
  enum treatment treatment;
  struct output outputs[MOST_OUTPUTS];
};

#include "call_table.h"

static const struct description *describe(long number) {
  static const struct description unknown;
  return (unsigned long)number < URDB_COUNT(table) ? &table[number] : &unknown;
}

static size_t smaller(size_t one, size_t other) { return one < other ? one : other; }

/* The size of what the third argument receives, or -1 if we do not know the request. */
static long control_output(const struct call *call) {
  unsigned request = (unsigned)call->arg[1];
  if (call->number == SYS_fcntl) {
    if (request == F_GETLK || request == F_OFD_GETLK) return sizeof(struct flock);
    if (request == F_GETOWN_EX) return sizeof(struct f_owner_ex);
    return request <= F_GET_SEALS ? 0 : -1;
  }
  switch (request) {
    case TCGETS:
      return KERNEL_TERMIOS_SIZE;
    case TIOCGWINSZ:
      return sizeof(struct winsize);
    case SIOCGIFFLAGS: case SIOCGIFADDR: case SIOCGIFNETMASK: case SIOCGIFBRDADDR: case SIOCGIFMTU:
    case SIOCGIFHWADDR: case SIOCGIFINDEX: case SIOCGIFNAME:
      return sizeof(struct ifreq);
    case SIOCGIFCONF:
      return sizeof(struct ifconf);
    case FIONREAD: case TIOCGPGRP: case TIOCGPTN:
      return sizeof(int);
    case TCSETS: case TCSETSW: case TCSETSF: case TCFLSH: case TCXONC: case TCSBRK:
    case TIOCSWINSZ: case TIOCSPGRP: case TIOCSPTLCK: case FIONBIO: case FIOCLEX: case FIONCLEX:
      return 0;
    default: /* Newer terminal requests, such as TCGETS2 and TCSETS2, state direction and size. */
      if (_IOC_TYPE(request) != 'T' || _IOC_DIR(request) == _IOC_NONE) return -1;
      return _IOC_DIR(request) & _IOC_READ ? (long)_IOC_SIZE(request) : 0;
  }
}

/* The same for the second argument of prctl. */
static long setting_output(const struct call *call) {
  switch ((int)call->arg[0]) {
    case PR_GET_NAME:
      return THREAD_NAME_SIZE;
    case PR_GET_PDEATHSIG: case PR_GET_CHILD_SUBREAPER:
      return sizeof(int);
    case PR_SET_NAME: case PR_SET_PDEATHSIG: case PR_SET_CHILD_SUBREAPER: case PR_GET_DUMPABLE:
    case PR_SET_DUMPABLE: case PR_GET_KEEPCAPS: case PR_SET_KEEPCAPS: case PR_CAPBSET_READ:
    case PR_GET_TIMERSLACK: case PR_SET_TIMERSLACK: case PR_GET_NO_NEW_PRIVS: case PR_SET_PTRACER:
    case PR_SET_NO_NEW_PRIVS: case PR_GET_THP_DISABLE: case PR_SET_THP_DISABLE: case NAME_MAPPING:
      return 0;
    default:
      return -1;
  }
}

/* The same for the fourth argument of ptrace. */
static long tracing_output(const struct call *call) {
  switch ((int)call->arg[0]) {
    case PTRACE_PEEKTEXT: case PTRACE_PEEKDATA: case PTRACE_PEEKUSER: case PTRACE_GETEVENTMSG:
    case PTRACE_GETSIGMASK:
      return sizeof(long);
    case PTRACE_GETREGS:
      return sizeof(struct user_regs_struct);
    case PTRACE_GETFPREGS:
      return sizeof(struct user_fpregs_struct);
    case PTRACE_GETSIGINFO:
      return sizeof(siginfo_t);
    case PTRACE_GETREGSET: case PTRACE_SETREGSET:
      return sizeof(struct iovec);
    case PTRACE_GET_SYSCALL_INFO:
      return call->arg[2];
    case PTRACE_TRACEME: case PTRACE_POKETEXT: case PTRACE_POKEDATA: case PTRACE_POKEUSER:
    case PTRACE_CONT: case PTRACE_KILL: case PTRACE_SINGLESTEP: case PTRACE_SETREGS:
    case PTRACE_SETFPREGS: case PTRACE_ATTACH: case PTRACE_DETACH: case PTRACE_SYSCALL:
    case PTRACE_SETOPTIONS: case PTRACE_SETSIGINFO: case PTRACE_SEIZE: case PTRACE_INTERRUPT:
    case PTRACE_LISTEN: case PTRACE_SETSIGMASK: case PTRACE_SYSEMU: case PTRACE_SYSEMU_SINGLESTEP:
      return 0;
    default:
      return -1;
  }
}

static void move_tracing_output(const struct call *call, size_t result, transfer *move) {
  size_t size = (size_t)tracing_output(call);
  const struct iovec *registers = (void *)call->arg[3];
  if ((int)call->arg[0] == PTRACE_GET_SYSCALL_INFO) size = smaller(size, result);
  move((void *)call->arg[3], size);
  if ((int)call->arg[0] == PTRACE_GETREGSET) move(registers->iov_base, registers->iov_len);
}

enum treatment calls_treatment(const struct call *call) {
  if (call->number == SYS_ptrace && tracing_output(call) < 0) return UNKNOWN;
  if (call->number == SYS_prctl && setting_output(call) < 0) return UNKNOWN;
  bool controls = call->number == SYS_ioctl || call->number == SYS_fcntl;
  if (controls && control_output(call) < 0) return UNKNOWN;
  return describe(call->number)->treatment;
}

const struct output *calls_outputs(long number) { return describe(number)->outputs; }

const char *calls_name(long number) { return describe(number)->name; }

uint32_t calls_capacity(const struct call *call) {
  socklen_t capacity = 0;
  if (call->number == SYS_recvmsg)
    careful_copy(&capacity, &((struct msghdr *)call->arg[1])->msg_namelen, sizeof capacity);
  for (const struct output *output = describe(call->number)->outputs, *end = output + 2;
       output < end; output++)
    if (output->extent == WITH_LENGTH && call->arg[output->other])
      careful_copy(&capacity, (void *)call->arg[output->other], sizeof capacity);
  return capacity;
}

static void move_vectors(const struct iovec *vectors, size_t count, size_t total, transfer *move) {
  for (size_t i = 0; i < count && total; i++) {
    size_t size = smaller(vectors[i].iov_len, total);
    move(vectors[i].iov_base, size);
    total -= size;
  }
}

static void move_message(struct msghdr *message, size_t size, uint32_t capacity, transfer *move) {
  move(&message->msg_namelen, sizeof message->msg_namelen);
  move(&message->msg_controllen, sizeof message->msg_controllen);
  move(&message->msg_flags, sizeof message->msg_flags);
  if (message->msg_name) move(message->msg_name, smaller(message->msg_namelen, capacity));
  if (message->msg_control) move(message->msg_control, message->msg_controllen);
  move_vectors(message->msg_iov, message->msg_iovlen, size, move);
}

static void move_output(const struct output *output, const struct call *call, size_t result,
                        uint32_t capacity, transfer *move) {
  void *memory = (void *)call->arg[output->argument];
  size_t other = (size_t)call->arg[output->other];
  if (!memory && (output->extent != WITH_LENGTH || call->number == SYS_recvfrom || !other)) return;
  switch ((enum extent)output->extent) {
    case NO_OUTPUT:
      return;
    case FIXED:
      return move(memory, output->size);
    case PER_RESULT:
      return move(memory, result * output->size);
    case PER_ARGUMENT:
      return move(memory, (uint32_t)other * (size_t)output->size);
    case RESULT_UP_TO_ARGUMENT:
      return move(memory, smaller(result, other));
    case WITH_LENGTH:
      move((void *)other, sizeof(socklen_t));
      return move(memory, memory ? smaller(*(socklen_t *)other, capacity) : 0);
    case VECTORS:
      return move_vectors(memory, other, result, move);
    case DESCRIPTOR_SET:
      return move(memory, ((uint32_t)other + 63) / 64 * sizeof(uint64_t));
  }
}

void calls_transfer(const struct call *call, long result, uint32_t capacity, transfer *move) {
  if (result < 0 && result != -EINTR) return;
  const struct description *description = describe(call->number);
  for (size_t i = 0; i < URDB_COUNT(description->outputs); i++) {
    const struct output *output = &description->outputs[i];
    /* An interrupted sleep or poll still writes how much time is left, and what is ready. */
    if (result >= 0 || output->extent == FIXED || output->extent == PER_ARGUMENT)
      move_output(output, call, (size_t)result, capacity, move);
  }
  if (result < 0) return;
  if (call->number == SYS_ioctl || call->number == SYS_fcntl)
    move((void *)call->arg[2], (size_t)control_output(call));
  const struct ifconf *interfaces = (void *)call->arg[2];
  if (call->number == SYS_ioctl && (unsigned)call->arg[1] == SIOCGIFCONF && interfaces->ifc_buf)
    move(interfaces->ifc_buf, (size_t)interfaces->ifc_len);
  if (call->number == SYS_prctl) move((void *)call->arg[1], (size_t)setting_output(call));
  if (call->number == SYS_ptrace) move_tracing_output(call, (size_t)result, move);
  if (call->number == SYS_recvmsg)
    move_message((struct msghdr *)call->arg[1], (size_t)result, capacity, move);
  if (spawn_is_clone(call->number)) spawn_transfer(call, move);
}

uint32_t calls_check(const struct call *call, long result) {
  uint64_t check = urdb_tracer_tick();
  long number = call->number;
  bool writes = number == SYS_write || number == SYS_pwrite64 || number == SYS_sendto;
  if (writes || number == SYS_read || number == SYS_pread64)
    check = urdb_mix(urdb_mix(check, (uint32_t)call->arg[0]), (uint64_t)call->arg[2]);
  if (writes && result > 0 && result <= call->arg[2])
    check = urdb_hash(check, (void *)call->arg[1], smaller((size_t)result, CHECKED_BYTES));
  return (uint32_t)check;
}
