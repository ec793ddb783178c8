#include <csetjmp>
#include <memory>
#include <string>
#include <vector>

struct Point {
  int x, y;
};
struct Mixed {
  double weight;
  long count;
};
struct Owner {
  long id;
  ~Owner() { id = 0; }
};
struct Large {
  long parts[4];
};

static std::jmp_buf way_out;
static int shared = 7;

static int twice(int n) {
  return 2 * n;  // @inside
}
static char letter() { return 'q'; }
static bool truth() { return true; }
static double half(double n) { return n / 2; }
static float third() { return 0.25F; }
static long double precise() { return 1.5L; }
static const char *word() { return "word"; }
static int &reference() { return shared; }
static Point point() { return {3, -4}; }
static Mixed mixed() { return {2.5, 9}; }
static Owner owner() { return {42}; }
static Large large() { return {{1, 2, 3, 4}}; }
static std::string text() { return "some text"; }
static std::vector<int> numbers() { return {5, 6}; }
static std::unique_ptr<int> boxed() { return std::make_unique<int>(8); }
static void nothing() {}
static int jump() { std::longjmp(way_out, 1); }

int main() {
  int sum = twice(1) + twice(twice(5));  // @both
  letter();  // @kinds
  truth();
  half(5);
  third();
  precise();
  word();
  reference();
  point();
  mixed();
  owner();
  large();
  text();
  numbers();
  boxed();
  nothing();
  if (!setjmp(way_out)) sum += jump();  // @jump
  return sum != 22;  // @end
}
