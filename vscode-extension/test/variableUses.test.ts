import assert from "node:assert/strict";
import { test } from "node:test";
import { inlineTexts } from "../src/inlineTexts";
import { Language } from "../src/source/codeOnly";
import { variableUses } from "../src/source/variableUses";

/** The stop is at the line that says STOP. Only `variables` count, as in a debug session. */
function shown(language: Language, variables: string, text: string): string[] {
  const stop = text.split("\n").findIndex((line) => line.includes("STOP"));
  return variableUses(text, language, stop)
    .filter(({ name }) => variables.split(" ").includes(name))
    .map(({ line, name }) => `${line} ${name}`);
}

test("Python: this function up to the stop, without strings, comments, members or keywords", () => {
  const text = `def other(a): pass
def ship(a,
         b=1):
    """Takes a
    and b."""
    def inner(b):
        return b
    f = f"a {0}" + x.a  # b
    g(a=b, c=b)  # STOP
    return a
`;
  assert.deepEqual(shown("python", "a b f g", text), ["1 a", "2 b", "7 f", "8 b"]);
});

test("Python: the module's own lines leave out its functions and classes", () => {
  const text = "a = 1\nclass C:\n    def m(a): return a\nb = a\ndef f(a):  # STOP\n    pass\n";
  assert.deepEqual(shown("python", "a b", text), ["0 a", "3 b", "3 a"]);
});

test("C: no members, tags, macros or variable that is yet to be set", () => {
  const text = `static int other(int value) { return value; }
static struct node *
push(int value) {
#define TWICE(value) value
  struct node *node = make("value", 'v'); /* value */
  if (head) { head->value = 1; }
  int v = node[0].value; // STOP
}
`;
  assert.deepEqual(shown("c", "value node head v", text), [
    "2 value",
    "4 node",
    "5 head",
    "6 node",
  ]);
});

test("C++: a method in a class in a namespace, and a lambda in it", () => {
  const text = (inner: string, outer: string) => `namespace shop {
class Cart {
  int size(int n) { return n; }
  int total(int n) const {
    auto add = [&](int item) {
      return item + n; ${inner}
    };
    return std::n + n; ${outer}
  }
};
}`;
  assert.deepEqual(shown("c", "n item std", text("", "// STOP")), ["3 n", "7 n"]);
  assert.deepEqual(shown("c", "n item", text("// STOP", "")), ["4 item", "5 item", "5 n"]);
});

test("Perl: an element is of its container, and quotes of every kind hide names", () => {
  const text = `my %h;
sub add {
    my ( $r, @a ) = @_;
    print "$r {", q{$r}, <<END;
$r }
END
    s/'$r/}/ if $x =~ /"$r/;
    $h{k} = $a[0] + $#a;
    $$r{k} = $r->{k};    # $h{k} STOP
}
`;
  assert.deepEqual(shown("perl", "$r @a %h %r $a $h", text), [
    "2 $r",
    "2 @a",
    "7 %h",
    "7 @a",
    "8 $r",
  ]);
});

test("Octave: a quote may transpose, and a script goes on after its functions", () => {
  const text = (inner: string, outer: string) => `a = 1;
function b = f(a)
if a(end) > 0
b = a' * b';
end
disp('a'); s.a = b; ${inner}
end
c = a; ${outer}
`;
  assert.deepEqual(shown("octave", "a b", text("% a STOP", "")), [
    "1 b",
    "1 a",
    "2 a",
    "3 b",
    "3 a",
    "5 b",
  ]);
  assert.deepEqual(shown("octave", "a b", text("", "% STOP")), ["0 a", "7 a"]);
});

test("A long value is cut and shown once, and a function is not shown", () => {
  const uses = variableUses("f, n, s\nf, n, s\n", "python", 1);
  const values = new Map(Object.entries({ f: "<function f at 0x1>", n: "1", s: "x".repeat(99) }));
  assert.deepEqual(
    inlineTexts(uses, values).map(({ line, text }) => `${line} ${text}`),
    ["0 n = 1", "1 n = 1", `1 s = ${"x".repeat(39)}…`],
  );
});
