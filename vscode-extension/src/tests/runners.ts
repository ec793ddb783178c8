/** The launch keys that make each test runner run some tests. Paths are absolute. */

import { basename, delimiter, dirname, join, relative, sep } from "node:path";
import { Test } from "./findTests";

export interface RunnerKeys {
  program?: string;
  module?: string;
  args?: string[];
  cwd?: string;
  env?: Record<string, string>;
}

/** Without names, the whole file. */
export function pytestKeys(file: string, names: string[], cwd: string): RunnerKeys {
  // Relative, because pytest refuses brackets anywhere in a path. The dot keeps it from being a flag.
  const path = `./${relative(cwd, file)}`;
  return { module: "pytest", args: [[path, ...names].join("::")], cwd };
}

/** `root` is the folder that holds the file's outermost package, or the file if it is in none. */
export function unittestKeys(
  file: string,
  names: string[],
  { cwd, root, pythonPath }: { cwd: string; root: string; pythonPath?: string },
): RunnerKeys {
  const modules = relative(root, file).replace(/\.py$/, "").split(sep);
  // Python imports from its working folder too, whose name may be one that no search path can hold.
  const [from, other] = relative(cwd, root).includes(delimiter) ? [root, cwd] : [cwd, root];
  const env = root === cwd ? {} : { env: { PYTHONPATH: prepend(other, pythonPath, from) } };
  const args = ["--", [...modules, ...names].join(".")];
  return { module: "unittest", args, cwd: from, ...env };
}

/** As `prove -l` runs it: from the folder that holds `t`, with that folder's `lib`. */
export function perlKeys(file: string, workspace?: string, perlPath?: string): RunnerKeys {
  let folder = dirname(file);
  while (!["t", "xt", ""].includes(basename(folder)) && folder !== workspace) {
    folder = dirname(folder);
  }
  const cwd = ["t", "xt"].includes(basename(folder))
    ? dirname(folder)
    : (workspace ?? dirname(file));
  return { program: file, cwd, env: { PERL5LIB: prepend(join(cwd, "lib"), perlPath, cwd) } };
}

export function googleTestArguments(tests: Test[]): string[] {
  const filter = `--gtest_filter=${tests.flatMap(googleTestPatterns).join(":")}`;
  const onlyDisabled = tests.every(({ names }) =>
    names.some((name) => name.startsWith("DISABLED_")),
  );
  return onlyDisabled ? [filter, "--gtest_also_run_disabled_tests"] : [filter];
}

/** An instance of a test has a number for its value or type, and may have a prefix. */
function googleTestPatterns({ macro, names: [suite = "", name = ""] }: Test): string[] {
  if (macro === "TEST_P") {
    return [`${suite}.${name}/*`, `*/${suite}.${name}/*`];
  }
  return macro?.startsWith("TYPED_")
    ? [`${suite}/*.${name}`, `*/${suite}/*.${name}`]
    : [`${suite}.${name}`];
}

function prepend(folder: string, searchPath: string | undefined, cwd: string): string {
  // A search path has no way to quote its delimiter.
  const entry = folder.includes(delimiter) ? relative(cwd, folder) : folder;
  return searchPath ? entry + delimiter + searchPath : entry;
}
