// Four threads lose each other's updates, and write down what each of them saw.
#include <cstdio>
#include <mutex>
#include <thread>
#include <vector>

struct Entry {
  int who;
  long seen;
};

static Entry journal[12];
static int written;
static volatile long total;
static std::mutex now_and_then;
static thread_local long own;

static void dawdle(long rounds) {
  for (long i = 0; i < rounds; i++) own += i;
}

static void work(int who) {
  for (int round = 0; round < 3; round++) {
    long seen = total;
    dawdle(300000 * (1 + (who + round) % 3));
    journal[written++] = {who, seen};  // @hit
    std::lock_guard<std::mutex> held(now_and_then);
    dawdle(100000);
    total = seen + who + 1;
  }
}

int main() {
  std::vector<std::thread> threads;
  for (int who = 0; who < 4; who++) threads.emplace_back(work, who);
  for (auto &thread : threads) thread.join();
  for (const Entry &entry : journal) std::printf("%d %ld\n", entry.who, entry.seen);
}
