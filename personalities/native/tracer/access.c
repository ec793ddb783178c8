/* Memory, registers and function calls, for gdb by way of RemoteStub.java. */
#include <fcntl.h>

#include "native.h"

#define FLOATING_POINT_SIZE 416
#define SPARE_STACK_SIZE (4UL << 20)
#define BRIDGE_STACK_SIZE (64UL << 10)

static URDB_THREAD void **guard;

static __attribute__((noreturn)) void recover(void) { __builtin_longjmp(guard, 1); }

bool access_guarded(void (*work)(void *), void *argument) {
  void *jump[5], **volatile outer = guard;
  guard = jump;
  if (__builtin_setjmp(jump)) return guard = outer, false;
  work(argument);
  guard = outer;
  return true;
}

struct transfer {
  char *to;
  const char *from;
  size_t size;
};

static void move(void *argument) {
  struct transfer *transfer = argument;
  copy_bytes(transfer->to, transfer->from, transfer->size);
}

struct registers {
  gregset_t general;
  char floating[FLOATING_POINT_SIZE];
};

static void save(struct registers *to, ucontext_t *context) {
  copy_bytes(to->general, registers_of(context), sizeof to->general);
  copy_bytes(to->floating, context->uc_mcontext.fpregs, sizeof to->floating);
}

static void load(const struct registers *from, ucontext_t *context) {
  /* The kernel loads the floating-point registers only if the frame says that they are in use. */
  enum { STATE_IN_USE = 512, X87_AND_SSE = 3 };
  copy_bytes(registers_of(context), from->general, REG_CSGSFS * sizeof(greg_t));
  copy_bytes(context->uc_mcontext.fpregs, from->floating, sizeof from->floating);
  ((char *)context->uc_mcontext.fpregs)[STATE_IN_USE] |= X87_AND_SSE;
}

/* A function call runs between two signals: our own trap, and whichever one ends it. */
static struct {
  enum { IDLE, ENTERING, RUNNING } state;
  struct registers program, ours;
  int signal;
  char *stack;
  const struct urdb_thread *thread; /* whose variables it is to see, if not the halted one's */
} call;

bool access_trap(int signal, ucontext_t *context) {
  if (guard && (signal == SIGSEGV || signal == SIGBUS)) {
    registers_of(context)[REG_RIP] = (greg_t)recover;
  } else if (urdb_on_timeline && call.state == ENTERING && signal == SIGTRAP) {
    save(&call.ours, context);
    load(&call.program, context);
    call.state = RUNNING;
  } else if (urdb_on_timeline && call.state == RUNNING) {
    save(&call.program, context);
    load(&call.ours, context);
    call.signal = signal;
    call.state = IDLE;
  } else {
    return false;
  }
  return true;
}

static void use_signal_stack(char *bottom, char *top) {
  urdb_sys(SYS_sigaltstack, &((stack_t){.ss_sp = bottom, .ss_size = (size_t)(top - bottom)}), 0);
  urdb_stack_bottom = bottom;
  urdb_stack_top = top;
}

static void enter_call(void *unused) {
  (void)unused;
  char *bottom = urdb_stack_bottom, *top = urdb_stack_top;
  use_signal_stack(call.stack + BRIDGE_STACK_SIZE, call.stack + SPARE_STACK_SIZE);
  call.state = ENTERING;
  __asm__ volatile("int3" : : : "memory");
  use_signal_stack(bottom, top);
}

/* The halt is on the signal stack, so the call needs another, which cannot be set from there. */
static void call_from_bridge(void) {
  if (call.thread) urdb_engine_act_as(call.thread, enter_call, NULL);
  else enter_call(NULL);
  use_signal_stack(urdb_stack_bottom, urdb_stack_top);
}

static void run_call(void) {
  uint64_t tick = clock_now();
  if (!call.stack) call.stack = urdb_allocate(SPARE_STACK_SIZE);
  __asm__ volatile("mov %%rsp, %%rbx; mov %0, %%rsp; call *%1; mov %%rbx, %%rsp"
                   :
                   : "r"(call.stack + BRIDGE_STACK_SIZE), "r"(call_from_bridge)
                   : "rax", "rbx", "rcx", "rdx", "rsi", "rdi", "r8", "r9", "r10", "r11", "memory",
                     "cc");
  clock_set(tick);
}

static void put_registers(struct registers *registers) {
  registers->general[REG_RIP] = (greg_t)plan_original((uintptr_t)registers->general[REG_RIP]);
  urdb_put_bytes(registers, sizeof *registers);
}

static bool registers_command(char *line, ucontext_t *main_context) {
  bool get = urdb_verb(&line, "registers");
  if (!get && !urdb_verb(&line, "set-registers")) return false;
  uintptr_t thread_pointer = own_thread_pointer();
  ucontext_t *context = threads_context(urdb_take_number(&line), &thread_pointer);
  struct registers registers;
  if (!context) context = main_context;
  if (get) {
    save(&registers, context);
    put_registers(&registers);
    urdb_put_number(thread_pointer);
  } else {
    copy_bytes(&registers, urdb_take_text(&line), sizeof registers);
    registers.general[REG_RIP] =
        registers_of(context)[REG_RIP]; /* the timeline decides where it is */
    load(&registers, context);
  }
  return true;
}

/* Kept from the start, since /proc has another auxiliary vector after a restart from an image. */
static char auxiliary_vector[1024];
static long auxiliary_size;

void access_start(void) {
  long file = urdb_sys(SYS_open, "/proc/self/auxv", O_RDONLY | O_CLOEXEC);
  auxiliary_size = urdb_sys(SYS_read, file, auxiliary_vector, sizeof auxiliary_vector);
  urdb_sys(SYS_close, file);
}

bool access_command(char *line, ucontext_t *main_context) {
  if (urdb_verb(&line, "read-page")) {
    char page[URDB_PAGE];
    struct transfer transfer = {page, (char *)urdb_take_number(&line), sizeof page};
    urdb_outside.contact = URDB_NO_CONTACT;
    urdb_put_bytes(page, access_guarded(move, &transfer) ? sizeof page : 0);
    urdb_put_outside();
  } else if (urdb_verb(&line, "auxv")) {
    urdb_put_bytes(auxiliary_vector, auxiliary_size < 0 ? 0 : (size_t)auxiliary_size);
  } else if (urdb_verb(&line, "write")) {
    bool written = true;
    while (*line) {
      struct transfer transfer = {.to = (char *)urdb_take_number(&line)};
      transfer.size = urdb_take_number(&line);
      transfer.from = urdb_take_text(&line);
      written &= access_guarded(move, &transfer);
    }
    urdb_put_number(written);
  } else if (urdb_verb(&line, "call")) {
    copy_bytes(&call.program, urdb_take_text(&line), sizeof call.program);
    call.thread = urdb_waiting_thread(urdb_take_number(&line));
    urdb_outside.contact = URDB_NO_CONTACT;
    run_call();
    put_registers(&call.program);
    urdb_put_number((uint64_t)call.signal);
    urdb_put_outside();
  } else {
    return registers_command(line, main_context);
  }
  return true;
}

/*
 * Only gdb knows whether a small class is returned in registers. So gdb_returns.py calls this as if
 * it returned that class, with (0, rax, rdx, size). Where gdb puts a place for the result before
 * those, the result is in memory, at rax.
 */
__asm__(".text; .globl urdb_return_again; .type urdb_return_again, @function\n"
        "urdb_return_again: test %rdi, %rdi; jnz 1f; mov %rsi, %rax; ret\n"
        "1: mov %rdi, %rax; mov %rdx, %rsi; mov %r8, %rcx; rep movsb; ret\n"
        ".size urdb_return_again, . - urdb_return_again");
