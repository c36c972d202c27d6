import { spawnSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export interface Cost {
  status: number | null;
  output: string;
  seconds: number;
  /** Of all its threads, and of the processes that it has waited for. */
  cpuSeconds: number;
  /** The most that was resident at once. */
  megabytes: number;
}

export const keyrayCommand = (...args: string[]): string[] => [process.execPath, MAIN, ...args];

/** Runs a whole process under GNU time. */
export function measureProcess(command: readonly string[], cwd: string): Cost {
  const log = join(cwd, "time.log");
  const started = performance.now();
  const run = spawnSync("time", ["--quiet", "--format=%M %U %S", `--output=${log}`, ...command], {
    cwd,
    encoding: "utf8",
  });
  const seconds = (performance.now() - started) / 1000;
  if (run.error) throw run.error;
  const [kibibytes, user, system] = readFileSync(log, "utf8").split(" ").map(Number);
  const [cpuSeconds, megabytes] = [user + system, (kibibytes * 1024) / 1e6];
  return { status: run.status, output: run.stdout + run.stderr, seconds, cpuSeconds, megabytes };
}

/** Node writes under 2 GB in one call. */
function write(path: string, content: string | Uint8Array): void {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  writeFileSync(path, bytes.subarray(0, 2 ** 30));
  for (let at = 2 ** 30; at < bytes.length; at += 2 ** 30) appendFileSync(path, bytes.subarray(at, at + 2 ** 30));
}

/** Calls `use` on a new folder with these files in it, and then removes the folder. */
export function withFiles<Result>(files: Record<string, string | Uint8Array>, use: (folder: string) => Result): Result {
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    for (const [name, content] of Object.entries(files)) write(join(folder, name), content);
    return use(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
