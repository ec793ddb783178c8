#include <stdexcept>
#include <vector>

static int check(int n) {
  if (n % 2) throw n;  // @own
  return n;
}

int main() {
  std::vector<int> few(2);
  int caught = 0;
  for (int n = 0; n < 4; n++) {
    try {
      check(n);
    } catch (int) {
      caught++;
    }
  }
  try {
    caught += few.at(5);  // @library
  } catch (const std::out_of_range &) {
    caught++;
  }
  return caught != 3;
}
