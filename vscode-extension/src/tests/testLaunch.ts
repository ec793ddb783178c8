/** Chooses the runner for a test file, by what is installed and how the project is laid out. */

import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { promisify } from "node:util";
import { findTests } from "./findTests";
import { googleTestArguments, perlKeys, pytestKeys, RunnerKeys, unittestKeys } from "./runners";

export interface TestFile {
  path: string;
  text: string;
  /** One test's, or none for the whole file. */
  names: string[];
  workspace?: string;
  python?: string;
}

/** Undefined if the file is to be run as an ordinary program. */
export async function testLaunch(file: TestFile): Promise<RunnerKeys | undefined> {
  const { path, text, names, workspace, python = "python3" } = file;
  const tests = findTests(path, text).filter(
    (test) => names.length === 0 || test.names.join() === names.join(),
  );
  const [first] = tests;
  if (!first) {
    return undefined;
  }
  if (first.framework === "perl") {
    return perlKeys(path, workspace, process.env.PERL5LIB);
  }
  if (first.framework === "googletest") {
    return { program: path, args: googleTestArguments(tests) };
  }
  const root = importRoot(path);
  const cwd = workspace ?? root;
  if (await hasPytest(python, cwd)) {
    return pytestKeys(path, names, cwd);
  }
  if (tests.some(({ framework }) => framework === "unittest")) {
    return unittestKeys(path, names, { cwd, root, pythonPath: process.env.PYTHONPATH });
  }
  if (names.length === 0 && /^if __name__ ==/m.test(text)) {
    return undefined;
  }
  throw new Error(
    `Only pytest runs tests that are not in a TestCase, and "${python}" does not have it. ` +
      "Install pytest, or select another Python.",
  );
}

function importRoot(path: string): string {
  const folder = dirname(path);
  return folder !== path && existsSync(join(folder, "__init__.py")) ? importRoot(folder) : folder;
}

async function hasPytest(python: string, cwd: string): Promise<boolean> {
  const probe = "import importlib.util, sys; sys.exit(not importlib.util.find_spec('pytest'))";
  try {
    await promisify(execFile)(python, ["-c", probe], { cwd, timeout: 20_000 });
    return true;
  } catch {
    return false;
  }
}
