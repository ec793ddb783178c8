"""A test that fails about once in thirty runs."""

import random
import unittest

prices = {"bolt": 4, "nut": 2}


def restock(item):
    if random.randrange(60) == 0:
        prices[item] = 0  # @cause


class Prices(unittest.TestCase):
    def test_nothing_is_free(self):
        for item in prices:
            restock(item)
        self.assertTrue(all(prices.values()))  # @fails


unittest.main()
