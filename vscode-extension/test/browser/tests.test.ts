import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { writeFiles } from "../scratch";
import { scenario, server } from "./scenario";

const CART = `class Cart:
    def __init__(self):
        self.total = 0

    def add(self, price, count):
        self.total += price * count

    def discount(self, percent):
        self.total -= percent
`;

const PYTEST = `from cart import Cart


def test_empty():
    assert Cart().total == 0


class TestDiscount:
    def test_ten_percent(self):
        cart = Cart()
        cart.add(price=50, count=4)
        cart.discount(10)
        paid = cart.total
        assert paid == 180
`;

const UNITTEST = `import unittest
from cart import Cart

class Discount(unittest.TestCase):
    def test_none(self):
        self.assertEqual(Cart().total, 0)

    def test_ten(self):
        cart = Cart()
        cart.discount(10)
        total = cart.total
        self.assertEqual(total, 0)
`;

/** Debian's Python has pytest, and an environment sees it only if told to. */
function selectPython(folder: string, ...flags: string[]): void {
  const environment = join(folder, "selected env");
  execFileSync("/usr/bin/python3", ["-m", "venv", "--without-pip", ...flags, environment]);
}

function withPytest(folder: string): void {
  writeFiles(folder, { "cart.py": CART, "tests/test_cart.py": PYTEST });
  selectPython(folder, "--system-site-packages");
}

scenario("pytest: from a failing test's lens to the faulty statement", withPytest, async (code) => {
  await code.open("test_cart.py");
  await code.lenses().nth(1).waitFor();
  await code.screenshot("lenses");
  await code.lenses().nth(1).click();
  await code.showsStop(14, { paid: "190" });
  await code.page.locator(".exception-widget", { hasText: "190 == 180" }).waitFor();
  await code.showsInConsole("collected 1 item");
  await code.timeline.sliderSays("test_cart.py:14");
  await code.screenshot("failed-test");
  await code.picture("test", code.page.locator(".editor-instance"), { width: 640, height: 307 });

  await code.click("When Did This Change?");
  await code.answer("When Did This Change?", "cart.total");
  await code.showsStop(9, { percent: "10" });
  await code.showsNote("cart.total: 200 → 190");
  await code.screenshot("faulty-statement");
});

scenario(
  "F5 in a test file runs pytest, and the lenses can be turned off",
  withPytest,
  async (code) => {
    await code.open("test_cart.py");
    await code.lenses().nth(1).waitFor();
    server.setMachineSettings({ "urdb.testCodeLens": false });
    await code.lenses().first().waitFor({ state: "detached" });
    await code.startDebugging();
    await code.showsStop(14, { paid: "190" });
    await code.showsInConsole("collected 2 items");
  },
);

scenario(
  "Without pytest, F5 runs unittest, in a folder whose name looks like a variable",
  (folder) => {
    writeFiles(folder, { "cart.py": CART, "${env:HOME}/test_cart.py": UNITTEST });
    selectPython(folder);
  },
  async (code) => {
    await code.open("test_cart.py");
    await code.startDebugging();
    await code.showsStop(12, { total: "-10" });
    await code.stop();

    await code.open("test_cart.py");
    await code.toggleBreakpoint(6);
    await code.putCursor(10);
    await code.run("URDB: Debug Test at Cursor");
    await code.showsStop(12, { total: "-10" });
  },
);

scenario(
  "Test::More and GoogleTest, from their lenses to the failed check",
  (folder) => {
    writeFiles(folder, {
      "lib/Cart.pm": "package Cart;\nsub total { return 3 }\n1;\n",
      "t/total.t":
        "use Test::More;\nuse Cart;\nmy $total = Cart::total();\nis($total, 4);\ndone_testing;\n",
      "cart_test.cc": `#include <gtest/gtest.h>
TEST(Cart, Other) { FAIL(); }
TEST(Cart, Total) {
  int total = 3;
  EXPECT_EQ(total, 4);
}
`,
    });
    execFileSync("c++", ["-g", "cart_test.cc", "-lgtest", "-lgtest_main", "-pthread"], {
      cwd: folder,
    });
  },
  async (code) => {
    await code.open("total.t");
    await code.lenses().click();
    await code.showsStop(4, { $total: "3" });
    await code.timeline.sliderSays("total.t:4");
    await code.screenshot("failed-perl-test");
    await code.stop();

    await code.open("cart_test.cc");
    await code.lenses().nth(1).click();
    await code.showsStop(5, { total: "3" });
    await code.screenshot("failed-googletest");
    assert.deepEqual(await code.notices(), []);
  },
);
