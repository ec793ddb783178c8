// What C++ adds to jumps.c: ranges, destructors on the way out of a block, and exceptions.
int state;

struct Guard {
  int weight;
  ~Guard() {
    state += weight;
  }
};

static void fail(int n) {
  Guard guard{10};
  if (n == 1) throw n;
  state++;
}

static void go_round(bool throwing) {
  int numbers[] = {0, 2, throwing ? 1 : 2, 3};
  for (int n : numbers) {  // @loop
    Guard guard{n};
    if (n == 0) continue;
    if (n == 3) break;
    try {
      fail(n);
    } catch (int caught) {
      state += caught;
    }
  }
}

int main() {
  go_round(false);
  auto add = [](int n) {
    state += n;
  };
  while (true) {  // @loop
    add(20);
    if (state > 60) break;
  }
  go_round(true);  // @unstepped: from here on, gdb's step loses its way
  return 0;
}
