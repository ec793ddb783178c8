/** Runs the real test runners with the keys that the extension would give URDB. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { perlKeys } from "../src/tests/runners";
import { testLaunch } from "../src/tests/testLaunch";
import { project } from "./scratch";

const WITH_PYTEST = "/usr/bin/python3";

function withoutPytest(folder: string): string {
  execFileSync(WITH_PYTEST, ["-m", "venv", "--without-pip", join(folder, "bare")]);
  return join(folder, "bare/bin/python");
}

function keysFor(workspace: string, file: string, names: string[], python?: string) {
  const path = join(workspace, file);
  return testLaunch({ path, text: readFileSync(path, "utf8"), names, workspace, python });
}

async function output(workspace: string, file: string, names: string[], runner: string) {
  const {
    module,
    program = "",
    args = [],
    cwd,
    env,
  } = (await keysFor(workspace, file, names, runner)) ?? {};
  const { stdout, stderr } = spawnSync(
    runner,
    [...(module ? ["-m", module] : [program]), ...args],
    {
      cwd,
      env: { ...process.env, ...env },
      encoding: "utf8",
    },
  );
  return stdout + stderr;
}

const CASES = `import unittest
class Cart(unittest.TestCase):
    def test_add(self): self.fail("add ran")
    def test_add_more(self): pass
`;

test("pytest runs one test, or the file, whatever its path looks like", async (t) => {
  const file = "-v tests/test_cart.py";
  const folder = project(t, { [file]: CASES });
  assert.match(await output(folder, file, ["Cart", "test_add"], WITH_PYTEST), /= 1 failed in/);
  assert.match(await output(folder, file, [], WITH_PYTEST), /= 1 failed, 1 passed in/);
});

test("Without pytest, unittest does: in a package, and in plain folders of any name", async (t) => {
  const folder = project(t, {
    "src/shop/__init__.py": "",
    "src/shop/test_cart.py": `from . import __name__ as package\n${CASES}`,
    "test/test_cart.py": CASES,
    "a:b/test_cart.py": `import src.shop\n${CASES}`,
  });
  const python = withoutPytest(folder);
  for (const file of ["src/shop/test_cart.py", "test/test_cart.py", "a:b/test_cart.py"]) {
    assert.match(await output(folder, file, ["Cart", "test_add"], python), /add ran.*Ran 1 test/s);
    assert.match(await output(folder, file, [], python), /Ran 2 tests/);
  }
});

test("Plain functions need pytest, unless the file runs them itself", async (t) => {
  const plain = "def test_it(): pass\n";
  const folder = project(t, {
    "test_plain.py": plain,
    "test_script.py": `${plain}if __name__ == "__main__":\n    test_it()\n`,
  });
  const python = withoutPytest(folder);
  await assert.rejects(keysFor(folder, "test_plain.py", [], python), /Install pytest/);
  assert.equal(await keysFor(folder, "test_script.py", [], python), undefined);
});

test("A file with no tests is an ordinary program", async (t) => {
  const folder = project(t, { "test_data.py": "print(1)\n" });
  assert.equal(await keysFor(folder, "test_data.py", [], WITH_PYTEST), undefined);
});

test("A .t file finds the lib of its own distribution", async (t) => {
  const folder = project(t, {
    "Cart/lib/Cart.pm": "package Cart; sub total { 3 } 1;\n",
    "Cart/t/unit/total.t": "use Test::More tests => 1; use Cart; is(Cart::total(), 3);\n",
  });
  assert.match(await output(folder, "Cart/t/unit/total.t", [], "perl"), /^ok 1/m);
});

test("Perl keeps the user's path, and looks for no t above the workspace", () => {
  assert.deepEqual(perlKeys("/t/shop/a.t", "/t/shop", "/mine").env, {
    PERL5LIB: "/t/shop/lib:/mine",
  });
  assert.deepEqual(perlKeys("/a:b/t/a.t").env, { PERL5LIB: "lib" });
});

test("GoogleTest runs every instance of the chosen test, and no other", async (t) => {
  const folder = project(t, {
    "cart.cc": `#include <gtest/gtest.h>
TEST(Cart, Add) {}
TEST(Cart, AddMore) {}
TEST(Cart, DISABLED_Slow) {}
struct Sizes : testing::TestWithParam<int> {};
TEST_P(Sizes, Fit) {}
INSTANTIATE_TEST_SUITE_P(Small, Sizes, testing::Values(1, 2));
INSTANTIATE_TEST_SUITE_P(, Sizes, testing::Values(3));
template <class T> struct Typed : testing::Test {};
using Types = testing::Types<int, char>;
TYPED_TEST_SUITE(Typed, Types);
TYPED_TEST(Typed, Holds) {}
`,
  });
  execFileSync("c++", ["cart.cc", "-lgtest", "-lgtest_main", "-pthread"], { cwd: folder });
  const passed = async (...names: string[]) => {
    const keys = await keysFor(folder, "cart.cc", names);
    const printed = execFileSync(join(folder, "a.out"), keys?.args ?? [], { encoding: "utf8" });
    return Number(/PASSED +\] (\d+)/.exec(printed)?.[1]);
  };
  assert.equal(await passed("Cart", "Add"), 1);
  assert.equal(await passed("Cart", "DISABLED_Slow"), 1);
  assert.equal(await passed("Sizes", "Fit"), 3);
  assert.equal(await passed("Typed", "Holds"), 2);
  assert.equal(await passed(), 7);
});
