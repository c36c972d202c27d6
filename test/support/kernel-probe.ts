// Compiles a part of the kernel by itself, so that a test can call what the whole kernel does not export.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

const CACHE = "node_modules/.cache/keyray";

export async function instantiateProbe<Exports>(
  entry: string,
): Promise<{ exports: Exports; memory: WebAssembly.Memory }> {
  const memory = new WebAssembly.Memory({ initial: 16, maximum: 65536, shared: true });
  const { instance } = await WebAssembly.instantiate(readFileSync(await compiled(entry)), { env: { memory } });
  return { exports: instance.exports as Exports, memory };
}

/** The entry, and all that it imports. */
function sourcesOf(entry: string): Set<string> {
  const sources = new Set([entry]);
  for (const source of sources) {
    for (const [, name] of readFileSync(source, "utf8").matchAll(/from "(\.[^"]+)"/g)) {
      const path = join(dirname(source), name);
      sources.add(existsSync(`${path}.ts`) ? `${path}.ts` : join(path, "index.ts"));
    }
  }
  return sources;
}

async function compiled(entry: string): Promise<string> {
  const hash = createHash("sha256");
  for (const source of [...sourcesOf(entry), "scripts/compile-kernel.ts"]) hash.update(readFileSync(source));
  const path = `${CACHE}/probe-${hash.digest("hex").slice(0, 16)}.wasm`;
  if (!existsSync(path)) {
    const { compileKernel } = await import("../../scripts/compile-kernel.js");
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(`${path}.${process.pid}`, await compileKernel(entry, { INSTRUMENTED: 1 }));
    renameSync(`${path}.${process.pid}`, path);
  }
  return path;
}
