/** Finds the executables in a tree of folders. */

import { open, readdir } from "node:fs/promises";
import { join } from "node:path";

/** CMakeFiles holds the programs with which CMake tries the compiler. */
const SKIPPED_FOLDER = /^(?:\.git|\.hg|\.svn|node_modules|site-packages|__pycache__|CMakeFiles)$/;
const NEVER_A_PROGRAM = /\.(?:[cdhoa]|cc|cpp|cxx|hh|hpp|so[.\d]*|py|js|ts|json|md|txt|cmake)$/;

export interface Executable {
  path: string;
  modified: number;
}

/** Shallow folders first, so that what is found by the time of `stop` is the likeliest. */
export async function executablesIn(roots: string[], stop: AbortSignal): Promise<Executable[]> {
  const found: Executable[] = [];
  // A set's loop also visits what is added on the way.
  const folders = new Set(roots);
  for (const folder of folders) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      if (stop.aborted) {
        return found;
      }
      const path = join(folder, entry.name);
      if (entry.isDirectory() && !SKIPPED_FOLDER.test(entry.name)) {
        folders.add(path);
      } else if (entry.isFile() && !NEVER_A_PROGRAM.test(entry.name)) {
        found.push(...(await asExecutable(path).catch(() => [])));
      }
    }
  }
  return found;
}

async function asExecutable(path: string): Promise<Executable[]> {
  const file = await open(path);
  try {
    const { mode, mtimeMs } = await file.stat();
    const runs = mode & 0o111 && isElfProgram((await file.read(Buffer.alloc(4096))).buffer);
    return runs ? [{ path, modified: mtimeMs }] : [];
  } finally {
    await file.close();
  }
}

const ET_EXEC = 2;
const PT_INTERP = 3;

/** A position-independent program differs from a library only in that it names a loader. */
function isElfProgram(head: Buffer): boolean {
  if (head.toString("latin1", 0, 5) !== "\x7fELF\x02") {
    return false;
  }
  const table = Number(head.readBigUInt64LE(32));
  const [size, count] = [head.readUInt16LE(54), head.readUInt16LE(56)];
  const segments = Array.from({ length: count }, (_, index) => table + index * size);
  return (
    head.readUInt16LE(16) === ET_EXEC ||
    segments.some((at) => at + 4 <= head.length && head.readUInt32LE(at) === PT_INTERP)
  );
}
