#include <gtest/gtest-spi.h>
#include <gtest/gtest.h>

#include <stdexcept>

static int total(int sum, int discount) {
  sum -= discount * 2;  // @fault
  return sum;
}

TEST(Cart, Expected) {
  EXPECT_THROW(throw std::runtime_error("expected"), std::runtime_error);
  EXPECT_NONFATAL_FAILURE(EXPECT_EQ(1, 2), "equality");
  SUCCEED();
  GTEST_SKIP();
}

TEST(Cart, Total) {
  int amount = total(30, 5);
  EXPECT_EQ(amount, 25);  // @assertion
  for (int discount = 0; discount < 2; discount++) {
    ASSERT_EQ(total(4, discount), 4 - discount);  // @subtest
  }
}

TEST(Cart, DISABLED_Throws) {
  throw std::runtime_error("unexpected");  // @throws
}

int main(int count, char **words) {
  testing::InitGoogleTest(&count, words);
  return RUN_ALL_TESTS();
}
