// With -O2, gcc moves a function's rare path away, and names that after one of its two symbols.
#include <cstdio>

static volatile int size;

[[gnu::cold, gnu::noinline]] void complain(int wanted) { size = wanted; }

extern "C" {
static int resize(int wanted) {
  size = wanted;
  if (wanted < 0) {
    size = 0;
    complain(wanted);  // @rare
  }
  return size + 1;
}

[[gnu::alias("resize")]] int set_size(int wanted);
}

int main(int count, char **) {
  int (*volatile change)(int) = set_size;
  for (int i = 0; i < 3; i++) std::printf("%d\n", change(count - 2 * i));
}
