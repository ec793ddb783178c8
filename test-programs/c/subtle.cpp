#include <string>
#include <vector>

struct Cell {
  char state;
} cells[300000];

int main() {
  std::vector<char> many(300000);
  std::string essay(300000, 'a');
  std::string names[2] = {std::string(40, 'a'), std::string(40, 'b')};
  names[1][30] = 'c';  // @names
  cells[250000].state = 1;  // @cells
  int rest = many[0];
  return rest;  // @done
}
