/* Each function is first entered in another way than by a plain call of the program's. */
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

static int total;

static int for_debugger(int amount) {
  return total += amount; // @debugger
}

static int for_borrower(int amount) {
  return total += amount; // @borrower
}

static int for_child(int amount) {
  return amount + total; // @child
}

int main(void) {
  total = 0; // @begin
  for_debugger(1);
  if (!vfork()) _exit(for_borrower(10));
  for_borrower(100);
  while (wait(NULL) > 0) continue;
  if (!fork()) _exit(for_child(1));
  int status;
  wait(&status);
  printf("%d %d\n", total, WEXITSTATUS(status));
}
