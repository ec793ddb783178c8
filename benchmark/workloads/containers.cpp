// Indexes made-up documents with the standard library's containers.
#include <algorithm>
#include <cstdlib>
#include <map>
#include <random>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

namespace {

struct Index {
  std::unordered_map<std::string, std::vector<int>> postings;
  std::map<int, std::set<std::string>> by_count;
};

std::string word(std::mt19937 &random) {
  std::string text;
  for (auto left = random() % 200000; left; left /= 26)
    text.push_back(static_cast<char>('a' + left % 26));
  return text;
}

void add_documents(Index &index, std::mt19937 &random) {
  for (int document = 0; document < 2000; document++) {
    std::vector<std::string> words;
    for (int i = 0; i < 100; i++) words.push_back(word(random));
    std::sort(words.begin(), words.end());
    for (const auto &each : words) index.postings[each].push_back(document);
  }
}

long rank(Index &index) {
  std::vector<std::pair<int, std::string>> counts;
  for (const auto &[text, documents] : index.postings)
    counts.emplace_back(static_cast<int>(documents.size()), text);
  std::sort(counts.begin(), counts.end(),
            [](const auto &one, const auto &other) { return one.second > other.second; });
  for (const auto &[count, text] : counts) index.by_count[count].insert(text);
  return index.by_count.rbegin()->first;
}

}  // namespace

int main(int, char **arguments) {
  std::mt19937 random(1);
  long total = 0;
  for (long round = std::atol(arguments[1]); round > 0; round--) {
    Index index;
    add_documents(index, random);
    total += rank(index);
  }
  if (total == 0)
    std::abort();  // @cold
  return 0;
}
