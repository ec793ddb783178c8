/** Finds the executables whose debug information names a source file. */

import { execFile } from "node:child_process";
import { realpath } from "node:fs/promises";
import { basename, parse, resolve } from "node:path";
import { promisify } from "node:util";
import { executablesIn } from "./executables";

const GDBS_AT_ONCE = 4;

export interface Search {
  roots: string[];
  gdb?: string;
  /** The walk through the folders may take half of it. */
  limitMs: number;
}

export interface Found {
  /** The likeliest first. */
  programs: string[];
  /** False if time ran out, so that there may be more. */
  complete: boolean;
}

export async function findPrograms(source: string, search: Search): Promise<Found> {
  const walkEnds = AbortSignal.timeout(Math.floor(search.limitMs / 2));
  const searchEnds = AbortSignal.timeout(search.limitMs);
  const executables = await executablesIn(search.roots, walkEnds);
  const walkedAll = !walkEnds.aborted;
  const isNamesake = (path: string) => Number(parse(path).name === parse(source).name);
  const candidates = executables
    .sort((a, b) => isNamesake(b.path) - isNamesake(a.path) || b.modified - a.modified)
    .map(({ path }) => path);

  const wanted = await realpath(source).catch(() => source);
  const matches = new Set<string>();
  const queue = candidates.values();
  async function work(): Promise<void> {
    for (const program of queue) {
      if (searchEnds.aborted) {
        return;
      }
      const listing = await listSources(program, search, searchEnds);
      if (await namesFile(listing, wanted, search.roots[0] ?? "")) {
        matches.add(program);
      }
    }
  }
  await Promise.all(Array.from({ length: GDBS_AT_ONCE }, work));
  return {
    programs: candidates.filter((program) => matches.has(program)),
    complete: walkedAll && !searchEnds.aborted,
  };
}

/** gdb knows every form of debug information: compressed, split, or in a file of its own. */
async function listSources(program: string, search: Search, signal: AbortSignal): Promise<string> {
  const flags = ["-batch", "-nx", "-iex", "set auto-load off", "-ex", "info sources"];
  try {
    const { stdout } = await promisify(execFile)(search.gdb ?? "gdb", [...flags, program], {
      cwd: search.roots[0],
      env: { ...process.env, DEBUGINFOD_URLS: "" },
      maxBuffer: 64 << 20,
      killSignal: "SIGKILL",
      signal,
    });
    return stdout;
  } catch (failure) {
    if ((failure as NodeJS.ErrnoException).code === "ENOENT") {
      throw new Error(`URDB needs gdb for C and C++, and cannot run "${search.gdb ?? "gdb"}".`);
    }
    return "";
  }
}

async function namesFile(listing: string, file: string, cwd: string): Promise<boolean> {
  // gdb puts commas between the paths, and does not quote those in them.
  const entries = listing.split(/\n|, (?=\.*\/)/).flatMap((entry) => [entry, ...entry.split(", ")]);
  const namesakes = entries.filter((entry) => basename(entry) === basename(file));
  const paths = namesakes.map((entry) => realpath(resolve(cwd, entry)).catch(() => undefined));
  return (await Promise.all(paths)).includes(file);
}
