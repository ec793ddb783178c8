/** Finds the tests in a source file, without running anything. */

import { basename } from "node:path";
import { codeOnly, lineFinder } from "../source/codeOnly";
import { PythonBlock, pythonBlocks } from "../source/pythonBlocks";

export interface Test {
  /** `unittest` is for the methods of a TestCase, which pytest runs too. */
  framework: "pytest" | "unittest" | "googletest" | "perl";
  /** The classes or the suite, then the test. A Perl file is one test, with no names. */
  names: string[];
  /** GoogleTest: the macro that defines it. */
  macro?: string;
  /** From 0. */
  line: number;
}

export function findTests(path: string, text: string): Test[] {
  if (path.endsWith(".py")) {
    return pythonTests(basename(path), text);
  }
  if (path.endsWith(".t")) {
    return [{ framework: "perl", names: [], line: 0 }];
  }
  return /\.(cc|cpp|cxx|c\+\+)$/i.test(path) ? googleTests(text) : [];
}

const PYTHON_TEST_FILE = /^(test_.*|.*_test|tests?)\.py$/;

function pythonTests(file: string, text: string): Test[] {
  const blocks = pythonBlocks(codeOnly(text, "python"));
  const inTestFile = PYTHON_TEST_FILE.test(file);
  const testCases = new Set<string>();
  for (const { kind, name, signature } of blocks) {
    const bases = signature.match(/\p{ID_Continue}+/gu) ?? [];
    if (
      kind === "class" &&
      bases.some((base) => base.endsWith("TestCase") || testCases.has(base))
    ) {
      testCases.add(name);
    }
  }
  // A base from another file may be a TestCase too, if its name says so.
  const mayBeTestCase = ({ name, signature }: PythonBlock) =>
    testCases.has(name) || (inTestFile && signature.includes("Test"));
  const isCollected = (outer: PythonBlock) =>
    outer.kind === "class" &&
    (mayBeTestCase(outer) || (inTestFile && outer.name.startsWith("Test")));

  return blocks.flatMap((block): Test[] => {
    const outers = ancestors(block);
    const isTest =
      block.kind === "def" &&
      block.name.startsWith("test") &&
      !block.decorators.some((decorator) => /^@[\w.]*\bfixture\b/.test(decorator)) &&
      (outers.length > 0 ? outers.every(isCollected) : inTestFile);
    if (!isTest) {
      return [];
    }
    return [
      {
        framework: block.parent && mayBeTestCase(block.parent) ? "unittest" : "pytest",
        names: [...outers, block].map(({ name }) => name),
        line: block.first,
      },
    ];
  });
}

function ancestors({ parent }: PythonBlock): PythonBlock[] {
  return parent ? [...ancestors(parent), parent] : [];
}

function googleTests(text: string): Test[] {
  const code = codeOnly(text, "c");
  const lineOf = lineFinder(code);
  const definition =
    /\b(TEST|TEST_F|TEST_P|TYPED_TEST|TYPED_TEST_P)\s*\(\s*(\w+)\s*,\s*(\w+)\s*\)/g;
  return [...code.matchAll(definition)].map(({ 1: macro, 2: suite = "", 3: name = "", index }) => ({
    framework: "googletest",
    names: [suite, name],
    macro,
    line: lineOf(index),
  }));
}
