// Node 20 compiles modules anew at every start, but can keep a script's compiled code. So scripts/bundle-command-line.ts
// makes the command line one script, in which each chunk is a function that runs when it is first imported.
import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { Script } from "node:vm";

type Exports = Record<string, unknown>;
type Chunk = (load: (specifier: string) => Promise<Exports>, url: string, require: NodeJS.Require) => Promise<Exports>;

export interface Bundle {
  run(args: readonly string[]): Promise<void>;
  script: Script;
}

// These paths hold from src/ and from dist/ alike.
export const BUNDLE = new URL("../../dist/cli/bundle.js", import.meta.url);
/** Another version of Node refuses it, and compiles the script instead. */
export const CODE_CACHE = new URL("../../dist/cli/bundle.cache", import.meta.url);

export async function openBundle(): Promise<Bundle> {
  const cachedData = existsSync(CODE_CACHE) ? readFileSync(CODE_CACHE) : undefined;
  const script = new Script(readFileSync(BUNDLE, "latin1"), { filename: fileURLToPath(BUNDLE), cachedData });
  const chunks: Record<string, Chunk | undefined> = script.runInThisContext();
  const require = createRequire(BUNDLE);
  const loaded = new Map<string, Promise<Exports>>();

  async function start(specifier: string): Promise<Exports> {
    // Importing one of Node's own modules loads all that its getters would.
    if (specifier.startsWith("node:")) return require(specifier);
    return chunks[specifier]?.(load, BUNDLE.href, require) ?? import(specifier);
  }

  function load(specifier: string): Promise<Exports> {
    const exports = loaded.get(specifier) ?? start(specifier);
    loaded.set(specifier, exports);
    return exports;
  }

  const { run } = await load("./run.js");
  return { run: run as Bundle["run"], script };
}
