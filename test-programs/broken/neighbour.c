/* A name that is too long for its block runs on into the next. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct account {
  long balance;
};

static void rename_to(char *name, const char *text) {
  memcpy(name, text, strlen(text) + 1); /* @overrun */
}

int main(void) {
  char *name = malloc(16);
  struct account *account = malloc(sizeof *account);
  account->balance = 0;
  for (int day = 0; day < 50; day++) {
    account->balance += day < 20;
    rename_to(name, day == 30 ? "a name that is far too long for it" : "short");
  }
  printf("%ld\n", account->balance); /* @end */
}
