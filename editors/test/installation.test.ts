import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { copyFileSync, cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT, scratchFolder } from "./checkout";
import { NewUser } from "./newUser";

const { URDB_ARCHIVE = "" } = process.env;

function assertFindsBothBugs(user: NewUser, urdb: string, folder: string): void {
  assert.notEqual(user.run("id", ["-u"]).trim(), "0");
  const python = user.run(urdb, ["examples/inventory.py"], {
    folder,
    input: "continue\nreverse-watch stock['washer']\n",
  });
  assert.match(python, /TypeError.*changes from 51 to '114'.*in restock at inventory.py:14/s);

  user.run("cc", ["-g", "-o", "list", "examples/linked_list.c"], { folder });
  const c = user.run(urdb, ["./list"], {
    folder,
    input: "continue\nreverse-watch length() > 10\n",
  });
  assert.match(c, /SIGABRT.*changes from 0 to 1.*in push at linked_list.c:26/s);
}

test(
  "The archive, in a path with spaces, runs the examples for an unprivileged user",
  { skip: !URDB_ARCHIVE && "URDB_ARCHIVE is not set" },
  (t) => {
    const user = new NewUser(scratchFolder(t));
    const folder = "my tools";
    copyFileSync(URDB_ARCHIVE, join(user.home, "urdb.tar.gz"));
    user.takeHome();
    user.run("mkdir", [folder]);
    user.run("tar", ["-xzf", "../urdb.tar.gz", "--strip-components=1"], { folder });

    assertFindsBothBugs(user, "bin/urdb", folder);
    assert.match(readFileSync(join(user.home, folder, "LICENSE"), "utf8"), /MIT License/);
    symlinkSync(join(folder, "bin/urdb"), join(user.home, "link"));
    assert.match(user.run("./link", ["doctor"]), /^ok +debugger pdb/m);
  },
);

test(
  "The archive has the README and the docs, and all that they link to",
  { skip: !URDB_ARCHIVE && "URDB_ARCHIVE is not set" },
  (t) => {
    const folder = scratchFolder(t);
    execFileSync("tar", ["-xzf", URDB_ARCHIVE, "--strip-components=1"], { cwd: folder });
    const docs = readdirSync(join(ROOT, "docs"), { recursive: true, encoding: "utf8" });
    const pages = docs.filter((name) => name.endsWith(".md")).map((name) => join("docs", name));
    const targets = ["README.md", ...pages].flatMap((page) => {
      const links = readFileSync(join(folder, page), "utf8").matchAll(/\]\(([\w./-]+)[#)]/g);
      return [...links].map(([, link = ""]) => join(dirname(page), link));
    });
    assert.ok(targets.includes("docs/images/vscode.png"));
    assert.deepEqual(
      targets.filter((target) => !existsSync(join(folder, target))),
      [],
    );
  },
);

test(
  "A fresh clone builds itself and runs the examples for an unprivileged user",
  { skip: !existsSync(join(ROOT, ".git")) && "this is not a git checkout" },
  (t) => {
    const user = new NewUser(scratchFolder(t));
    const origin = join(user.home, "origin.git");
    // No hard links, or giving the copy to the user would give away the original.
    execFileSync("git", ["clone", "--quiet", "--bare", "--no-local", ROOT, origin]);
    // Spares downloading Maven's plugins again. The user still builds all of URDB.
    const downloads = join(homedir(), ".m2/repository");
    if (existsSync(downloads)) {
      cpSync(downloads, join(user.home, ".m2/repository"), {
        recursive: true,
        filter: (path) => path !== join(downloads, "org/urdb"),
      });
    }
    user.takeHome();
    user.run("git", ["clone", "--quiet", pathToFileURL(origin).href, "my clone"]);

    assertFindsBothBugs(user, "./urdb", "my clone");
    assert.equal(user.run("git", ["status", "--short"], { folder: "my clone" }), "");
  },
);
