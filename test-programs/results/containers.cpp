#include <deque>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

struct Item {
  std::string name;
  int count;
};
enum class Colour { red, green };

int main() {
  std::vector<int> numbers(500, 1);
  std::vector<Item> items;
  std::map<std::string, int> stock = {{"bolt", 1}, {"odd {} \"name\"", 2}};
  std::unordered_map<int, Item> by_id = {{7, {"nut", 1}}};
  std::map<Colour, double> shades = {{Colour::red, 0.5}};
  std::map<std::pair<int, int>, int> grid = {{{1, 2}, 3}};
  std::set<int> seen = {1, 5};
  std::deque<int> queue = {1, 2};
  auto only = std::make_unique<Item>(Item{"washer", 1});
  auto common = std::make_shared<int>(1);
  Item nut = {"nut", 4};
  items.push_back(nut);  // @pushed
  numbers.insert(numbers.begin() + 300, 9);  // @inserted
  stock["odd {} \"name\""] = 20;  // @stock
  stock["screw"] = 3;  // @added
  by_id[7].count = 70;  // @by_id
  shades[Colour::red] = 0.75;  // @shades
  grid[{1, 2}] = 30;  // @grid
  seen.erase(5);  // @removed
  queue[1] = 20;  // @queue
  only->count = 10;  // @only
  *common = 11;  // @common
  return 0;  // @end
}
