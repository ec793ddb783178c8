// Lines into which a compiler inlines code of its library, even without optimisation.
#include <emmintrin.h>

#include <string>
#include <utility>
#include <vector>

int state;

int main() {
  std::vector<int> numbers{3, 1, 2};
  std::string text("text");
  for (int turn = 0; turn < 9; turn++) {
    state += _mm_cvtsi128_si32(_mm_set1_epi32(turn)) + 1;
    std::string moved = std::move(text);
    switch (turn) {
      case 0:
        state += _mm_cvtsi128_si32(_mm_set1_epi32(state)) + 1;
        [[fallthrough]];
      case 1:
        text = std::string("longer") + moved;
        break;
      case 2:
        numbers = std::vector<int>(3, turn);
        break;
      case 3:
        state += numbers[0];
        break;
      case 4:
        state++;
    }
  }
  return 0;  // @unstepped
}
