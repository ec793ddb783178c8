// A test that fails about once in thirty runs, when one thread comes before the other.
#include <cassert>
#include <chrono>
#include <map>
#include <random>
#include <string>
#include <thread>

static int balance;

static void open_account() {
  bool is_slow = std::random_device()() % 30 == 0;
  std::this_thread::sleep_for(std::chrono::milliseconds(is_slow ? 60 : 0));
  balance = 100;  // @cause
}

static void deposit() {
  std::this_thread::sleep_for(std::chrono::milliseconds(30));
  balance += 5;
}

int main() {
  std::map<std::string, int> expected = {{"balance", 105}};
  std::thread opener(open_account), depositor(deposit);
  opener.join();
  depositor.join();
  assert(balance == expected["balance"]);  // @fails
}
