/*
 * A parent and two children that talk by a pipe, a socket and shared memory. Each writes what it
 * has come to know to a journal of its own, in the folder that is named: a line for each note.
 */
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#define ROUNDS 6
#define ADDITIONS 50

static struct board {
  atomic_long clock, total, round;
  long secret;
} *board;

static FILE *journal;
static int who, count;
static long state, order;

/* `order` comes from one counter for all, so it says which of two notes was begun first. */
static void note(long news) {
  long next = atomic_fetch_add(&board->clock, 1);
  state = (state * 31 + news) % 1000003, order = next, count++; // @changes
  fprintf(journal, "%ld %ld\n", state, order);                  // @note
}

static long draw(void) {
  unsigned short number;
  return getrandom(&number, sizeof number, 0) > 0 ? number : 0;
}

static void tell(int line, long number) {
  if (write(line, &number, sizeof number) < 0) abort();
}

static long hear(int line) {
  long number;
  if (read(line, &number, sizeof number) <= 0) abort();
  return number;
}

static void race(void) {
  for (int i = 0; i < ADDITIONS; i++) atomic_fetch_add(&board->total, 1);
  note(board->total);
}

static void open_journal(const char *folder) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%d", folder, who);
  journal = fopen(path, "w");
}

static void child(const char *folder, int line) {
  open_journal(folder);
  for (long round = 1; round <= ROUNDS; round++) {
    while (board->round < round) continue;
    note(board->secret);
    race();
    tell(line, state + draw());
  }
  exit(0);
}

int main(int words, char **arguments) {
  int pipes[2], sockets[2]; // @begin
  board = mmap(NULL, sizeof *board, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (words < 2 || pipe(pipes) || socketpair(AF_UNIX, SOCK_STREAM, 0, sockets)) return 2;
  for (who = 1; who <= 2; who++)
    if (!fork()) child(arguments[1], who == 1 ? pipes[1] : sockets[1]);
  who = 0;
  open_journal(arguments[1]);
  for (long round = 1; round <= ROUNDS; round++) {
    board->secret = draw();
    board->round = round;
    race();
    note(hear(pipes[0]));
    note(hear(sockets[0]));
  }
  while (wait(NULL) > 0) continue;
  fclose(journal);
  printf("%ld\n", board->total);
  return 0;
}
