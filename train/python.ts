import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Resolves a path from this folder. */
export const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

/** Without these, glibc gives each large tensor's pages back to the system, and takes them again at the next step. */
const KEEP_MEMORY = { MALLOC_MMAP_THRESHOLD_: "2000000000", MALLOC_TRIM_THRESHOLD_: "4000000000" };

export function python(script: string, ...args: (string | number)[]): void {
  execFileSync(process.env.PYTHON ?? "python", [beside(script), ...args.map(String)], {
    stdio: "inherit",
    env: { ...KEEP_MEMORY, ...process.env },
  });
}
