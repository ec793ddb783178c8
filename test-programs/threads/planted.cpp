// Three races that a plain run does not show. The argument picks one.
#include <chrono>
#include <cstdlib>
#include <mutex>
#include <string>
#include <thread>

static volatile long balance, data;
static volatile bool ready;
static std::mutex left, right;

static long compute(long from) { return from + 1; }

static void deposit() {
  long seen = balance;
  balance = compute(seen);
}

static void publish() {
  ready = true;
  data = compute(41);
}

static void consume() {
  if (ready && data != 42) std::abort();
}

static void lock_both(std::mutex *first, std::mutex *second) {
  std::lock_guard<std::mutex> one(*first);
  std::lock_guard<std::mutex> other(*second);  // @second
}

template <typename First, typename Second>
static void one_after_the_other(First first, Second second) {
  std::thread early(first);
  std::this_thread::sleep_for(std::chrono::milliseconds(20));
  std::thread late(second);
  early.join();  // @joins
  late.join();
}

int main(int count, char **words) {
  std::string race = words[count - 1];
  if (race == "flag") one_after_the_other(publish, consume);
  if (race == "order")
    one_after_the_other([] { lock_both(&left, &right); }, [] { lock_both(&right, &left); });
  if (race == "update") one_after_the_other(deposit, deposit);
  if (race == "update" && balance != 2) std::abort();
}
