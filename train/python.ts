import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

/** Resolves a path from this folder. */
export const beside = (path: string): string => fileURLToPath(new URL(path, import.meta.url));

export function python(script: string, ...args: (string | number)[]): void {
  execFileSync(process.env.PYTHON ?? "python", [beside(script), ...args.map(String)], { stdio: "inherit" });
}
