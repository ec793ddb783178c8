/* Each argument picks an unusual use of memory, signals or the kernel, with a fixed result. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/filter.h>
#include <linux/futex.h>
#include <linux/seccomp.h>
#include <sched.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGE 4096L
#define WRITABLE (PROT_READ | PROT_WRITE)

static long total;
static volatile int signals;
static sigjmp_buf escape;

static void note(long amount) {
  total += amount; // @note
}

static int file_of(long size) {
  int file = memfd_create("corners", 0);
  return ftruncate(file, size) || write(file, "a", 1) < 0 ? -1 : file;
}

static void sparse(void) {
  char *huge = mmap(NULL, 1L << 36, WRITABLE, MAP_SHARED, file_of(1L << 36), 0);
  huge[1L << 35] = 5;
  note(huge[0]);
  note(huge[1L << 35]);
}

static void dropped(void) {
  char *of_file = mmap(NULL, PAGE, WRITABLE, MAP_PRIVATE, file_of(PAGE), 0);
  char *plain = mmap(NULL, 2 * PAGE, WRITABLE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  *of_file = *plain = 1;
  madvise(of_file, PAGE, MADV_DONTNEED);
  note(*of_file);
  munmap(plain + PAGE, PAGE);
  note(madvise(plain, 2 * PAGE, MADV_DONTNEED));
  note(*plain);
}

static void leave(int signal) { siglongjmp(escape, signal); }

static void past_the_end(void) {
  volatile char *bytes = mmap(NULL, 2 * PAGE, PROT_READ, MAP_PRIVATE, file_of(1), 0);
  signal(SIGBUS, leave);
  note(sigsetjmp(escape, 1) ? 100 : bytes[PAGE]);
}

static void count_signal(int signal) {
  signals += signal > 0;
  __asm__ volatile("pxor %%xmm7, %%xmm7" : : : "xmm7");
}

static void set_timer(long microseconds, long again) {
  signal(SIGALRM, count_signal);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, again}, {0, microseconds}}, NULL);
}

static void storm(void) {
  set_timer(200, 200);
  while (signals < 500) continue;
  set_timer(0, 0);
  note(1);
}

/* As a profiler's. Most of its signals come in library code, which has no ticks. */
static void timer(void) {
  static char text[8 << 20];
  set_timer(1000, 1000);
  while (signals < 300) continue;
  note(1);
  while (signals < 2500) memfrob(text, sizeof text);
  set_timer(0, 0);
  note(2);
}

/* Too many to be logged whole. */
static void many_mappings(void) {
  int file = file_of(8 << 20);
  for (int i = 1; i <= 60; i++) {
    if (pwrite(file, &(char){(char)i}, 1, 4 << 20) != 1) exit(1);
    char *bytes = mmap(NULL, 8 << 20, PROT_READ, MAP_SHARED, file, 0);
    total += bytes[4 << 20];
    if (i % 20 == 0) note(bytes[0]);
    munmap(bytes, 8 << 20);
  }
}

/* The log does not know msgrcv. */
static void interrupted_seam(void) {
  int queue = msgget(IPC_PRIVATE, 0600);
  set_timer(20000, 20000);
  long failed = msgrcv(queue, &(long[2]){0}, 1, 0, 0);
  set_timer(0, 0);
  msgctl(queue, IPC_RMID, NULL);
  note(failed);
}

static void kept_registers(void) {
  long result = SYS_kill, kept = 42;
  signal(SIGUSR1, count_signal);
  __asm__ volatile("movq %1, %%xmm7; syscall; movq %%xmm7, %1"
                   : "+a"(result), "+b"(kept)
                   : "D"(getpid()), "S"(SIGUSR1)
                   : "rcx", "r11", "xmm7", "memory");
  note(kept + signals);
}

static void filtered(void) {
  struct sock_filter rules[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0),
      BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_read, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ERRNO | EDOM),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW),
  };
  prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0);
  note(prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){4, rules}));
  note(read(-1, rules, 1) < 0 ? errno : 0);
}

static void shared_semaphore(void) {
  sem_t *semaphore = mmap(NULL, PAGE, WRITABLE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  sem_init(semaphore, 1, 0);
  if (!fork()) sem_post(semaphore), sem_post(semaphore), _exit(0);
  wait(NULL);
  for (int i = 0; i < 3; i++) note(10 + sem_trywait(semaphore));
}

static int run_bare(void *unused) {
  note(1);
  return (int)syscall(SYS_exit, unused);
}

static void bare_thread(void) {
  static _Alignas(16) char stack[1 << 16];
  static volatile pid_t alive = 1;
  int flags = CLONE_VM | CLONE_SIGHAND | CLONE_THREAD | CLONE_CHILD_CLEARTID;
  clone(run_bare, stack + sizeof stack, flags, NULL, NULL, NULL, &alive);
  while (alive) syscall(SYS_futex, &alive, FUTEX_WAIT, 1, NULL);
  note(10);
}

static void note_mask(int signal) {
  sigset_t now;
  sigprocmask(SIG_BLOCK, NULL, &now);
  note(1000 * sigismember(&now, SIGHUP) + 100 * sigismember(&now, SIGUSR2) + signal);
}

static void waiting_mask(void) {
  sigset_t before = {0}, during = {0};
  sigaddset(&before, SIGUSR1), sigaddset(&before, SIGUSR2), sigaddset(&during, SIGHUP);
  sigprocmask(SIG_SETMASK, &before, NULL);
  signal(SIGUSR1, note_mask);
  raise(SIGUSR1), sigsuspend(&during);
  raise(SIGUSR1), pselect(0, NULL, NULL, NULL, NULL, &during);
  note_mask(0);
}

static void listed_descriptors(void) {
  DIR *folder = opendir("/proc/self/fd");
  for (struct dirent *entry; (entry = readdir(folder));) note(1 + atoi(entry->d_name));
}

static void forbidden_counter(void) {
  for (int wanted = PR_TSC_SIGSEGV, mode; wanted >= PR_TSC_ENABLE; wanted--) {
    prctl(PR_SET_TSC, wanted);
    prctl(PR_GET_TSC, &mode);
    note(mode);
  }
}

static void own_pids(void) {
  if (unshare(CLONE_NEWUSER | CLONE_NEWPID)) return;
  int status;
  if (!fork()) raise(SIGTERM), _exit(getpid());
  wait(&status);
  note(WEXITSTATUS(status));
}

static void lingering_child(void) {
  if (unshare(CLONE_NEWUSER | CLONE_NEWPID)) exit(1);
  if (!fork()) pause();
}

static void own_root(void) {
  if (unshare(CLONE_NEWUSER) || chroot("/usr")) exit(1);
}

#define KIND(name) \
  if (!strcmp(words[count - 1], #name)) name();

int main(int count, char **words) {
  total = 0; // @begin
  KIND(sparse) KIND(dropped) KIND(past_the_end) KIND(storm) KIND(interrupted_seam)
  KIND(kept_registers) KIND(filtered) KIND(shared_semaphore) KIND(bare_thread) KIND(own_pids)
  KIND(waiting_mask) KIND(listed_descriptors) KIND(forbidden_counter) KIND(lingering_child)
  KIND(own_root) KIND(timer) KIND(many_mappings)
  printf("%ld\n", total);
}
