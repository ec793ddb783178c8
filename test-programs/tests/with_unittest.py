import unittest

from cart import share, total


class Cart(unittest.TestCase):
    def setUp(self):
        self.state = "set up"

    def tearDown(self):
        self.state = "torn down"

    def test_1_expected_error(self):
        with self.assertRaises(ZeroDivisionError):
            share(1, 0)

    @unittest.expectedFailure
    def test_2_known_to_fail(self):
        self.assertEqual(total([1], 1), 0)

    def test_3_skipped(self):
        self.skipTest("not here")

    def test_4_total(self):
        amount = total([10, 20], 5)
        self.assertEqual(amount, 25)  # @assertion

    def test_5_error(self):
        share(10, 0)


class Parts(unittest.TestCase):
    def test_each(self):
        for discount in (0, 1):
            with self.subTest(discount=discount):
                self.assertEqual(total([4], discount), 4 - discount)  # @subtest


class Unready(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        raise OSError("no database")  # @fixture

    def test_never_run(self):
        self.fail()


if __name__ == "__main__":
    unittest.main()
