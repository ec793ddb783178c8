/* Ways in which memory changes behind the program's back. The argument names one. */
#define _GNU_SOURCE
#include <fcntl.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/shm.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>

#define PAGE 4096L
#define BOTH (PROT_READ | PROT_WRITE)

static long total;

static void note(long amount) {
  total += amount; // @note
}

static void check(int holds) {
  if (!holds) abort();
}

static int new_file(long size) {
  int file = fileno(tmpfile());
  check(!ftruncate(file, size));
  return file;
}

static void *shared(long size) { return mmap(NULL, size, BOTH, MAP_SHARED | MAP_ANONYMOUS, -1, 0); }

#define IN_CHILD(work) \
  if (!fork()) work, _exit(0)

static void written(void) {
  int file = new_file(PAGE);
  char *seen = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, file, 0);
  char *own = mmap(NULL, PAGE, PROT_READ, MAP_PRIVATE, file, 0);
  for (char byte = 1; byte < 4; byte++)
    check(pwrite(file, &byte, 1, 9) == 1), note(seen[9] + own[9]);
}

static void twice_mapped(void) {
  int file = new_file(PAGE);
  volatile char *one = mmap(NULL, PAGE, BOTH, MAP_SHARED, file, 0);
  volatile char *other = mmap(NULL, PAGE, BOTH, MAP_SHARED, file, 0);
  for (char byte = 1; byte < 4; byte++) one[5] = byte, note(other[5]);
}

static void undebugged_writer(void) {
  int file = new_file(PAGE);
  volatile char *seen = mmap(NULL, PAGE, PROT_READ, MAP_SHARED, file, 0);
  check(dup2(file, 9) == 9 && !system("(sleep 0.1; printf x >&9) &"));
  while (!*seen) continue;
  note(*seen);
}

static void atomics(void) {
  atomic_long *counter = shared(PAGE);
  int is_child = !fork();
  for (int i = 0; i < 5000; i++) ++*counter;
  if (is_child) _exit(0);
  wait(NULL);
  note(*counter);
}

static void make_robust(pthread_mutex_t *lock) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  pthread_mutexattr_setpshared(&attributes, PTHREAD_PROCESS_SHARED);
  pthread_mutexattr_setrobust(&attributes, PTHREAD_MUTEX_ROBUST);
  pthread_mutex_init(lock, &attributes);
}

static void killed_owner(void) {
  pthread_mutex_t *locks = shared(PAGE);
  for (int i = 0; i < 3; i++) make_robust(&locks[i]);
  if (!fork()) {
    for (int i = 0; i < 3; i++) pthread_mutex_lock(&locks[i]);
    raise(SIGKILL);
  }
  wait(NULL);
  for (int i = 0; i < 3; i++) note(pthread_mutex_trylock(&locks[i]));
}

static void mutex(void) {
  struct guarded {
    pthread_mutex_t lock;
    long count;
  } *guarded = shared(PAGE);
  make_robust(&guarded->lock);
  int is_child = !fork();
  for (int i = 0; i < 1000; i++) {
    if (pthread_mutex_lock(&guarded->lock)) pthread_mutex_consistent(&guarded->lock);
    guarded->count++;
    if (is_child && i == 999) _exit(0);
    pthread_mutex_unlock(&guarded->lock);
  }
  wait(NULL);
  note(guarded->count);
}

static void slow_flag(void) {
  char *text = shared(PAGE);
  memset(text, 'a', 8);
  IN_CHILD((usleep(100000), text[2] = 0));
  while (strlen(text) > 2) continue;
  note((long)strlen(text));
}

static long sum(const unsigned char *bytes, long size, long stride) {
  long all = 0;
  for (long i = 0; i < size; i += stride) all += bytes[i];
  return all;
}

static void bulk(void) {
  long size = 100 * PAGE;
  unsigned char *memory = shared(2 * size);
  IN_CHILD(memset(memory, 3, size));
  wait(NULL);
  note(sum(memory, size, 1));
  memmove(memory + size - 7, memory + 1, size - 1);
  IN_CHILD(memory[0] = (unsigned char)(sum(memory, 2 * size, 1) % 251));
  wait(NULL);
  note(memory[0]);
}

static __attribute__((target("avx512f"))) void write_widest(unsigned char *at) {
  __asm__ volatile("vmovdqu64 (%0), %%zmm9; vmovdqu64 64(%0), %%zmm21; vmovdqu64 %%zmm21, 200(%0);"
                   "vmovups %%zmm9, 300(%0); vmovdqu %%ymm9, 400(%0); vmovsd %%xmm21, 500(%0)"
                   :
                   : "r"(at)
                   : "xmm9", "xmm21", "memory");
}

/* Each width of write, at each alignment around the end of a page. */
static void widths(void) {
  typedef char __attribute__((vector_size(16), aligned(1))) vector;
  unsigned char *memory = shared(16 * PAGE), *at = memory;
  IN_CHILD((void)0);
  wait(NULL);
  for (long shift = -9; shift < 4; shift++) {
    at += PAGE;
    *(short *)(at + shift) = -2, *(int *)(at + shift + 20) = -70000, at[shift + 30] = 200;
    *(long *)(at + shift + 40) = -5, *(long *)(at + shift - 1) ^= shift * 0x0102030405060708;
    *(double *)(at + 64) = 1.0 / (double)shift, *(float *)(at + 80) = (float)shift;
    *(vector *)(at + shift - 20) = (vector){1, 2, 3} + (char)shift;
    *(short *)(at + 90) = (short)shift, *(int *)(at + 94) = (int)shift, at[99] = (char)shift;
    memset(at + 200, (int)shift, 100), memcpy(at + 400 + shift, at, 130 + shift);
  }
  for (long i = 1; i < 3 * PAGE; i++) memory[i] += memory[i - 1];
  if (__builtin_cpu_supports("avx512f")) write_widest(memory + 128);
  unsigned long hash = 0;
  for (long i = 0; i < 16 * PAGE; i++) hash = hash * 31 + memory[i];
  note((long)(hash >> 8));
}

static void huge(void) {
  long size = 1L << 30;
  int file = new_file(size);
  unsigned char *memory = mmap(NULL, size, PROT_READ, MAP_SHARED, file, 0);
  note(memory[size / 2]);
  check(pwrite(file, "\5", 1, size / 2) == 1 && pwrite(file, "\6", 1, 4 * PAGE + 1) == 1);
  note(sum(memory, size, 256 * PAGE)); // @huge
}

static void buffers(void) {
  char *memory = shared(PAGE);
  int ends[2];
  check(!socketpair(AF_UNIX, SOCK_DGRAM, 0, ends));
  IN_CHILD(strcpy(memory, "abcdef"));
  wait(NULL);
  struct iovec from = {memory + 1, 2}, to = {memory + 100, 2};
  check(write(ends[0], memory, 1) == 1 && read(ends[1], memory + 50, 1) == 1);
  note(memory[50]);
  check(writev(ends[0], &from, 1) == 2 && readv(ends[1], &to, 1) == 2);
  note(memory[101]);
  from.iov_base = memory + 4;
  check(sendmsg(ends[0], &(struct msghdr){.msg_iov = &from, .msg_iovlen = 1}, 0) == 2);
  check(recvmsg(ends[1], &(struct msghdr){.msg_iov = &to, .msg_iovlen = 1}, 0) == 2);
  note(memory[101]);
  struct mmsghdr several = {.msg_hdr = {.msg_iov = &from, .msg_iovlen = 1}};
  check(sendmmsg(ends[0], &several, 1, 0) > 0);
  check(read(ends[1], memory + 60, 1) == 1);
  note(memory[60]);
}

static void remapped(void) {
  int file = new_file(4 * PAGE);
  char *memory = mmap(NULL, 2 * PAGE, BOTH, MAP_SHARED, file, 0);
  memory = mremap(memory, 2 * PAGE, 4 * PAGE, MREMAP_MAYMOVE);
  check(!munmap(memory + PAGE, PAGE) && !mprotect(memory + 2 * PAGE, PAGE, PROT_READ));
  for (long page = 0; page < 4; page += page ? 1 : 2)
    check(pwrite(file, "\7", 1, page * PAGE) == 1), note(memory[page * PAGE]);
}

static sigjmp_buf recovery;

static void recover(int signal) { siglongjmp(recovery, signal); }

static void faults(void) {
  volatile char *memory = mmap(NULL, 2 * PAGE, PROT_READ, MAP_SHARED, new_file(PAGE), 0);
  signal(SIGSEGV, recover), signal(SIGBUS, recover);
  int caught = sigsetjmp(recovery, 1);
  note(caught);
  if (!caught) memory[0] = 1;
  if (caught == SIGSEGV) note(memory[PAGE]);
}

static void segment(void) {
  int id = shmget(IPC_PRIVATE, PAGE, 0600);
  char *memory = shmat(id, NULL, 0);
  shmctl(id, IPC_RMID, NULL);
  IN_CHILD(*memory = 9);
  wait(NULL);
  note(*memory); // @unread
  note(shmdt(memory));
}

static void cut_segment(void) {
  int id = shmget(IPC_PRIVATE, 3 * PAGE, 0600);
  char *memory = shmat(id, NULL, 0);
  shmctl(id, IPC_RMID, NULL);
  munmap(memory, PAGE);
  note(memory[PAGE] = 4);
  note(shmdt(memory));
}

#define KIND(name) \
  if (!strcmp(words[count - 1], #name)) name();

int main(int count, char **words) {
  total = 0; // @begin
  KIND(written) KIND(twice_mapped) KIND(undebugged_writer) KIND(atomics) KIND(mutex)
  KIND(slow_flag) KIND(bulk) KIND(huge) KIND(buffers) KIND(remapped) KIND(faults) KIND(segment)
  KIND(widths) KIND(killed_owner) KIND(cut_segment)
  printf("%ld\n", total);
}
