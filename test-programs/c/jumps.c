/* Every shape of loop and jump. It is also built as C++. */
#include <setjmp.h>

int state;
static jmp_buf escape;

static int twice(int n) {
  state += 1;
  return 2 * n;
}

static void endless_loops(void) {
  int n = 0;
  while (1) { /* @loop */
    n++;
    if (n == 3) break;
    state += n;
  }
  for (;;) { /* @loop */
    if (++n > 5) {
      state += 7;
      break;
    }
    if (n % 2) continue;
    state++;
  }
}

static void counted_loops(void) {
  for (int i = 0; i < 4; i++) { /* @loop */
    if (i % 2) continue;
    state += i;
  }
  for (int i = 0; i < 2; i++)   /* @loop */
    for (int j = 0; j < 3; j++) { /* @loop */
      if (j == 1) break;
      state += 3;
    }
  int n = 0;
  for (; n < 2;) { /* @loop */
    n++;
  }
  for (n = 0; n < 3; n++) state++; /* @loop */
  for (n = 0;                      /* @loop */
       n < 2;                      /* @loop */
       n++)                        /* @loop */
    state += 2;
}

static void tested_loops(int n) {
  while (n < 3) { /* @loop */
    n++;
    if (n == 2) continue;
    state += n;
  }
  do {
    n--;
    if (n == 1) continue;
    state++;
  } while (n > 0);
  while (n < 0) state = -1; /* @loop */
  while (n < 2 && twice(n) < 9) /* @loop */
    n++;
}

static int choose(int n) {
  switch (n) {
    case 0:
      state += 1;
      break;
    case 1: state += 2; break;
    case 2:
    case 3:
      if (n == 2) break;
      state += 3;
      __attribute__((fallthrough));
    case 4:
      return n;
    case 5: return -n;
    default:
      state += 5;
  }
  if (n == 0) {
    state++;
  } else if (n == 1 || n == 6) {
    state--;
  } else
    state += 9;
  return n > 1 ? twice(n) : 0;
}

static void go_to(int n) {
again:
  state += n; /* @saved */
  if (++n < 3) goto again;
  if (n == 3) goto out;
  state = -1;
out:
  if (state) return;
  state = -2;
}

static void leap(int n) {
  if (n == 0) longjmp(escape, 1);
  if (n > 0) leap(n - 1);
}

static void span_lines(int n) {
  state += twice(n) +
           twice(n + 1) +
           twice(n + 2);
  state += n > 0
               ? twice(n)
               : 4;
  if (n > 0 &&
      twice(n) > 1)
    state++;
}

int main(void) {
  endless_loops();
  counted_loops();
  tested_loops(0);
  for (int n = 0; n < 7; n++) choose(n); /* @loop */
  go_to(0);
  span_lines(0);
  span_lines(1);
  if (!setjmp(escape)) { /* @unstepped: from here on, gdb's step loses its way */
    leap(2);
  }
  return 0;
}
