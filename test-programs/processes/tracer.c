/*
 * A small debugger: it steps a child, reads and changes its memory, and lets it start a program.
 * It also attaches to one that runs, where the system allows that.
 */
#define _GNU_SOURCE
#include <elf.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/ptrace.h>
#include <sys/uio.h>
#include <sys/user.h>
#include <sys/wait.h>
#include <unistd.h>

static volatile long word = 41;
static long total;

static void note(long amount) {
  total += amount; // @note
}

static int traced(void) {
  ptrace(PTRACE_TRACEME, 0, 0, 0);
  word = 1000;
  raise(SIGSTOP);
  if (word == 1001) execlp("sh", "sh", "-c", "exit 7", NULL);
  return 1;
}

/* As gdb starts a program. The child changes the parent's memory on its way. */
static pid_t start_by_vfork(void) {
  pid_t child = vfork();
  if (child) return child;
  ptrace(PTRACE_TRACEME, 0, 0, 0);
  for (int i = 0; i < 5; i++) word++;
  execlp("true", "true", NULL);
  _exit(1);
}

static int await(pid_t child) {
  int status;
  waitpid(child, &status, 0);
  return WIFSTOPPED(status) ? WSTOPSIG(status) : 100 + WEXITSTATUS(status);
}

int main(void) {
  struct user_regs_struct registers;
  pid_t child = fork(); // @begin
  if (!child) return traced();
  note(await(child));
  long seen = ptrace(PTRACE_PEEKDATA, child, &word, 0);
  note(seen);
  ptrace(PTRACE_POKEDATA, child, &word, seen + 1);
  process_vm_readv(child, &(struct iovec){&seen, 8}, 1, &(struct iovec){(void *)&word, 8}, 1, 0);
  note(seen);
  ptrace(PTRACE_GETREGS, child, 0, &registers);
  note((long)registers.orig_rax);
  unsigned long long before = registers.rip;
  ptrace(PTRACE_SINGLESTEP, child, 0, 0);
  note(await(child));
  ptrace(PTRACE_GETREGSET, child, NT_PRSTATUS, &(struct iovec){&registers, sizeof registers});
  note(registers.rip != before);
  for (int signal = 0; signal < 100; note(signal = await(child))) ptrace(PTRACE_CONT, child, 0, 0);
  child = start_by_vfork();
  note(word);
  for (int signal = 0; signal < 100; ptrace(PTRACE_CONT, child, 0, 0)) note(signal = await(child));
  child = fork();
  if (child < 0) return 1; /* To kill, -1 would mean every process. */
  while (!child) word += usleep(100);
  note(ptrace(PTRACE_ATTACH, child, 0, 0) ? SIGSTOP : await(child));
  ptrace(PTRACE_CONT, child, 0, 0);
  usleep(5000);
  kill(child, SIGKILL);
  note(await(child));
  long mark = 9;
  if (pwrite(open("/proc/self/mem", O_RDWR), &mark, sizeof mark, (off_t)&word) > 0) note(word);
  printf("%ld\n", total);
}
