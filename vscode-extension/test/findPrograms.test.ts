import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { chmodSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { test, TestContext } from "node:test";
import { findPrograms, Search } from "../src/programs/findPrograms";
import { project } from "./scratch";

const MAIN = '#include "../twice.h"\nint main(void) { return twice(0); }\n';

function built(t: TestContext, ...commands: string[]): string {
  const folder = project(t, {
    "app/main.c": MAIN,
    "tool/main.c": MAIN,
    "twice.h": "static int twice(int n) { return 2 * n; }\n",
    "build/run": "#!/bin/sh\n",
  });
  chmodSync(join(folder, "build/run"), 0o755);
  for (const command of commands) {
    execFileSync("cc", command.split(" "), { cwd: join(folder, "build") });
  }
  return folder;
}

async function programs(folder: string, source: string, search?: Partial<Search>) {
  const found = await findPrograms(join(folder, source), {
    roots: [folder],
    limitMs: 120_000,
    ...search,
  });
  assert.equal(found.complete, true);
  return found.programs.map((program) => relative(folder, program)).sort();
}

test("A source is told from its namesake, and a header is in both programs", async (t) => {
  const folder = built(
    t,
    "-g -o app ../app/main.c",
    "-gdwarf-4 -gz -no-pie -o tool ../tool/main.c",
  );
  assert.deepEqual(await programs(folder, "app/main.c"), ["build/app"]);
  assert.deepEqual(await programs(folder, "tool/main.c"), ["build/tool"]);
  assert.deepEqual(await programs(folder, "twice.h"), ["build/app", "build/tool"]);
});

test("A library, an object and a program without -g are not offered", async (t) => {
  const folder = built(
    t,
    "-g -shared -fPIC -o plugin ../app/main.c",
    "-g -c -o object ../app/main.c",
    "-o bare ../app/main.c",
  );
  assert.deepEqual(await programs(folder, "app/main.c"), []);
});

test("A workspace that is opened through a link, and holds a loop of links", async (t) => {
  const folder = built(t, "-g -o app ../app/main.c");
  symlinkSync(folder, join(folder, "link"));
  assert.deepEqual(await programs(join(folder, "link"), "app/main.c"), ["build/app"]);
});

test("The search ends at its limit, and says so", async (t) => {
  const folder = built(t, "-g -o app ../app/main.c");
  const gdb = join(project(t, { gdb: "#!/bin/sh\nexec tail -f /dev/null\n" }), "gdb");
  chmodSync(gdb, 0o755);
  const found = await findPrograms(join(folder, "app/main.c"), {
    roots: [folder],
    gdb,
    limitMs: 500,
  });
  assert.deepEqual(found, { programs: [], complete: false });
});

test("A missing gdb is named", async (t) => {
  const folder = built(t, "-g -o app ../app/main.c");
  await assert.rejects(
    programs(folder, "app/main.c", { gdb: "/no/gdb" }),
    /cannot run "\/no\/gdb"/,
  );
});
