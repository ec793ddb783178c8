/* One way of using threads for each argument. Each prints the same in every run. */
#define _GNU_SOURCE
#include <errno.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/eventfd.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define WORKERS 3

static pthread_mutex_t *mutex;
static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
static pthread_rwlock_t shelf = PTHREAD_RWLOCK_INITIALIZER;
static pthread_spinlock_t spinning;
static pthread_barrier_t barrier;
static sem_t ready;
static atomic_int flag;
static long total;
static int ends[2], event;
static char inbox[8];

static void note(long amount) {
  total += amount; // @note
}

static pthread_t start(void *(*work)(void *)) {
  pthread_t thread;
  pthread_create(&thread, NULL, work, NULL);
  return thread;
}

static void together(void *(*work)(void *)) {
  pthread_t threads[WORKERS];
  for (int i = 0; i < WORKERS; i++) threads[i] = start(work);
  for (int i = 0; i < WORKERS; i++) pthread_join(threads[i], NULL);
}

static void make_mutex(int (*set)(pthread_mutexattr_t *, int), int value) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  set(&attributes, value);
  int sharing = set == pthread_mutexattr_setpshared ? MAP_SHARED : MAP_PRIVATE;
  mutex = mmap(NULL, sizeof *mutex, PROT_READ | PROT_WRITE, sharing | MAP_ANONYMOUS, -1, 0);
  pthread_mutex_init(mutex, &attributes);
}

static void *contend(void *unused) {
  pthread_mutex_lock(mutex);
  usleep(500);
  note(1);
  pthread_mutex_unlock(mutex);
  return unused;
}

static void *die_holding(void *unused) {
  pthread_mutex_lock(mutex);
  sem_post(&ready);
  usleep(2000);
  return unused;
}

static void mutexes(void) {
  int types[] = {PTHREAD_MUTEX_NORMAL, PTHREAD_MUTEX_RECURSIVE, PTHREAD_MUTEX_ERRORCHECK,
                 PTHREAD_MUTEX_ADAPTIVE_NP};
  for (int i = 0; i < 4; i++) make_mutex(pthread_mutexattr_settype, types[i]), together(contend);
  make_mutex(pthread_mutexattr_setprotocol, PTHREAD_PRIO_INHERIT), together(contend);
  make_mutex(pthread_mutexattr_setpshared, PTHREAD_PROCESS_SHARED), together(contend);
  make_mutex(pthread_mutexattr_setrobust, PTHREAD_MUTEX_ROBUST);
  start(die_holding);
  sem_wait(&ready);
  note(100 * (pthread_mutex_lock(mutex) == EOWNERDEAD));
}

static void *meet(void *unused) {
  pthread_barrier_wait(&barrier);
  pthread_rwlock_wrlock(&shelf);
  usleep(200);
  note(1);
  pthread_rwlock_unlock(&shelf);
  pthread_mutex_lock(mutex);
  flag++;
  pthread_cond_broadcast(&changed);
  while (flag < WORKERS) pthread_cond_wait(&changed, mutex);
  struct timespec long_ago = {1, 0};
  note(10 * (pthread_cond_timedwait(&changed, mutex, &long_ago) != EINVAL));
  pthread_mutex_unlock(mutex);
  return unused;
}

static void conditions(void) {
  make_mutex(pthread_mutexattr_settype, PTHREAD_MUTEX_NORMAL);
  pthread_barrier_init(&barrier, NULL, WORKERS);
  together(meet);
}

static void *spin(void *unused) {
  flag++;
  while (flag < WORKERS) continue;
  pthread_spin_lock(&spinning);
  usleep(200);
  note(1);
  pthread_spin_unlock(&spinning);
  return unused;
}

static void spins(void) {
  pthread_spin_init(&spinning, PTHREAD_PROCESS_PRIVATE);
  together(spin);
}

static void *idle(void *unused) { return unused; }

/* Chaos favours threads that start others, so these could keep the turn among themselves. */
static void *start_and_spin(void *unused) {
  pthread_detach(start(idle));
  sem_post(&ready);
  while (!flag) continue;
  return unused;
}

static void *release_spinners(void *unused) {
  for (int i = 0; i < WORKERS; i++) sem_wait(&ready);
  note(1);
  flag = 1;
  return unused;
}

static void favoured_spins(void) {
  pthread_t thread = start(release_spinners);
  together(start_and_spin);
  pthread_join(thread, NULL);
}

/* As in a library, this loop has no ticks. */
static void *spin_unseen(void *unused) {
  sem_post(&ready);
  __asm__ volatile("1: pause; cmpl $0, (%0); je 1b" : : "r"(&flag));
  note(1);
  return unused;
}

static void blind_spins(void) {
  pthread_t thread = start(spin_unseen);
  sem_wait(&ready);
  flag = 1;
  pthread_join(thread, NULL);
}

static void clean_up(void *unused) { (void)unused, note(1); }

static void *await_cancel(void *unused) {
  pthread_cleanup_push(clean_up, NULL);
  sem_post(&ready);
  if (flag == 0) note(1000 * read(ends[0], inbox, 1));
  if (flag == 1) pause();
  pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
  while (flag) continue;
  pthread_cleanup_pop(0);
  return unused;
}

static void cancels(void) {
  for (flag = 0; flag < 3; flag++) {
    pthread_t thread = start(await_cancel);
    void *result;
    sem_wait(&ready);
    usleep(1000);
    pthread_cancel(thread);
    pthread_join(thread, &result);
    note(10 * (result == PTHREAD_CANCELED));
  }
}

static _Thread_local volatile int signalled;

static void on_signal(int signal) { signalled = signal; }

static void *await_signals(void *unused) {
  sigset_t both, none;
  sigemptyset(&none);
  pthread_sigmask(SIG_BLOCK, NULL, &both);
  sigsuspend(&none);
  note(signalled);
  pthread_sigmask(SIG_SETMASK, &none, NULL);
  sem_post(&ready);
  while (signalled != SIGUSR2) continue;
  note(signalled + sigismember(&both, SIGUSR1));
  return unused;
}

static void signals(void) {
  sigset_t all;
  sigfillset(&all);
  signal(SIGUSR1, on_signal);
  signal(SIGUSR2, on_signal);
  pthread_sigmask(SIG_BLOCK, &all, NULL);
  pthread_t thread = start(await_signals);
  pthread_kill(thread, SIGUSR1);
  sem_wait(&ready);
  pthread_kill(thread, SIGUSR2);
  pthread_join(thread, NULL);
  note(signalled);
}

static void *receive(void *unused) {
  struct pollfd wanted = {ends[0], POLLIN, 0};
  struct iovec halves[] = {{inbox, 1}, {inbox + 1, 2}};
  struct msghdr message = {.msg_iov = halves, .msg_iovlen = 2};
  note(poll(&wanted, 1, -1) + wanted.revents);
  note(recvmsg(ends[0], &message, MSG_WAITALL));
  note(read(ends[0], inbox + 3, 1));
  eventfd_t amount;
  eventfd_read(event, &amount);
  note((long)amount);
  return unused;
}

/* This thread keeps looking at what the kernel is writing for the other. */
static void input(void) {
  event = eventfd(0, 0);
  pthread_t thread = start(receive);
  for (int i = 0; i < 4; i++) {
    usleep(500);
    if (write(ends[1], "abcd" + i, 1) < 0) abort();
  }
  while (!*(volatile char *)&inbox[3]) flag++;
  eventfd_write(event, 3);
  pthread_join(thread, NULL);
  puts(inbox);
}

static void *fork_child(void *unused) {
  int status;
  pid_t child = fork();
  if (!child) pthread_join(start(contend), NULL), _exit(7);
  waitpid(child, &status, 0);
  note(WEXITSTATUS(status) + WEXITSTATUS(system("exit 2")));
  return unused;
}

static void forks(void) {
  make_mutex(pthread_mutexattr_settype, PTHREAD_MUTEX_NORMAL);
  together(fork_child);
}

static void *post(void *unused) {
  pthread_detach(pthread_self());
  note(1);
  sem_post(&ready);
  return unused;
}

static void detached(void) {
  for (int i = 0; i < 5; i++) start(post), sem_wait(&ready), usleep(200);
}

static pthread_t first;

static void *outlive(void *unused) {
  note(1 + pthread_join(first, NULL));
  printf("%ld\n", total);
  return unused;
}

static void main_ends(void) {
  first = pthread_self();
  start(outlive);
  pthread_exit(NULL);
}

#define KIND(name) \
  if (!strcmp(words[count - 1], #name)) name();

int main(int count, char **words) {
  sem_init(&ready, 0, 0); // @begin
  socketpair(AF_UNIX, SOCK_STREAM, 0, ends);
  KIND(mutexes) KIND(conditions) KIND(spins) KIND(blind_spins) KIND(cancels) KIND(signals)
  KIND(input) KIND(forks) KIND(detached) KIND(main_ends) KIND(favoured_spins)
  printf("%ld\n", total);
}
