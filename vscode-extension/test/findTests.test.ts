import assert from "node:assert/strict";
import { test } from "node:test";
import { findTests } from "../src/tests/findTests";

const found = (file: string, text: string) =>
  findTests(`/project/${file}`, text).map(
    ({ framework, names, line }) => `${line} ${framework} ${names.join("/")}`,
  );

test("pytest: functions, methods, nested classes and coroutines", () => {
  const text = `import pytest
@pytest.mark.parametrize(
    "n", [1, 2])
def test_plain(n):
    def test_inner(): pass
async def test_größe(): pass
class TestOuter:
    class TestInner:
        async def test_deep(
    self,
):
            pass
    def test_after(self): pass
    def helper(self): pass
class Helper:
    def test_not_collected(self): pass
`;
  const tests = [
    "3 pytest test_plain",
    "5 pytest test_größe",
    "8 pytest TestOuter/TestInner/test_deep",
    "12 pytest TestOuter/test_after",
  ];
  assert.deepEqual(found("test_a.py", text), tests);
  assert.deepEqual(found("a_test.py", text.replaceAll("\n", "\r\n")), tests);
  assert.deepEqual(found("network.py", text), []);
});

test("pytest: a fixture, a comment and a string are not tests", () => {
  const text = `@pytest.fixture(scope="module")
def test_client(): pass
# def test_old(): pass
class TestText:
    SAMPLE = """
def test_quoted(): pass
"""
    def test_real(self): pass
`;
  assert.deepEqual(found("test_a.py", text), ["7 pytest TestText/test_real"]);
});

test("A bracket that is still open hides no later test", () => {
  const text = "def test_a():\n    f(1,\n\ndef test_b():\n    pass\n";
  assert.deepEqual(found("test_a.py", text), ["0 pytest test_a", "3 pytest test_b"]);
});

test("unittest: the methods of a TestCase and of its heirs, in a file of any name", () => {
  const text = `class Base(unittest.IsolatedAsyncioTestCase):
    async def testOne(self): pass
class Heir(Mixin, Base):
    def test_two(self): pass
`;
  assert.deepEqual(found("checks.py", text), [
    "1 unittest Base/testOne",
    "3 unittest Heir/test_two",
  ]);
});

test("GoogleTest: each macro, but not in comments, strings or definitions", () => {
  const text = `TEST(Cart, Empty) {}
// TEST(Cart, Old) {}
#define MINE(a, b) TEST(a, b)
const char *text = R"(
TEST(Cart, Quoted) {})";
TEST_F(Shop,
       Opens) { int n = 1'000; }
TEST_P(Sizes, Fit) { char c = '"'; }
MY_TEST(Not, Ours) {}
`;
  assert.deepEqual(found("cart.cc", text), [
    "0 googletest Cart/Empty",
    "5 googletest Shop/Opens",
    "7 googletest Sizes/Fit",
  ]);
});

test("Perl: a .t file is one test", () => {
  assert.deepEqual(found("t/basic.t", "use Test::More;\n"), ["0 perl "]);
  assert.deepEqual(found("basic.pl", "use Test::More;\n"), []);
});
