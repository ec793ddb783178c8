// Calls that recurse, fail, or are made by a library.
#include <pthread.h>

#include <csetjmp>
#include <cstdlib>
#include <stdexcept>

static int fib(int n) {
  return n < 2 ? n : fib(n - 1) + fib(n - 2);
}

static int check(int n) {
  if (n % 2) throw std::range_error("odd");
  return n / 2;
}

static int order(const void *one, const void *other) {
  return *static_cast<const int *>(other) - *static_cast<const int *>(one);
}

static void *work(void *given) {
  return given;
}

static std::jmp_buf landing;

static int leap(int n) {
  if (n) std::longjmp(landing, 1);
  return 10;
}

static void try_leap(int n) {
  if (!setjmp(landing)) leap(n);
}

int main() {
  fib(3);
  for (int n = 0; n < 4; n++) {
    try {
      check(n);
    } catch (const std::exception &) {
    }
  }
  try_leap(0);
  try_leap(1);
  int pair[] = {1, 8};
  qsort(pair, 2, sizeof *pair, order);
  pthread_t worker;
  pthread_create(&worker, nullptr, work, reinterpret_cast<void *>(3));
  pthread_join(worker, nullptr);
}
