/* The second call stores what the first has left in the same place. */
static int twice(int half) {
  int result = 2 * half; /* @result */
  return result;         /* @returns */
}

int main(void) {
  int seed = 21; /* @seed */
  int once = twice(seed);
  int again = twice(seed); /* @again */
  return once - again;     /* @end */
}
