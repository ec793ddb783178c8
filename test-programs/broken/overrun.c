/* With no argument it overruns the heap; with one, the stack; with two, it leaks. */
#include <stdlib.h>
#include <string.h>

static void copy(const char *text) {
  char buffer[8];
  strcpy(buffer, text); /* @smashes */
}

int never_called(int n) { return n ? never_called(n - 1) + 1 : 0; }

int main(int count, char **arguments) {
  if (count == 2) copy(arguments[1]); /* @first */
  for (int i = 0; count == 3 && i < 9; i++) arguments[2] = malloc(5);
  if (count == 3) return 0; /* @leaked */
  int *numbers = malloc(4 * sizeof *numbers);
  int last = 3;
  last += 1; /* @cause */
  numbers[last] = 1; /* @overrun */
  free(numbers);
  return 0;
}
