import { execFile } from "node:child_process";
import { mkdtemp, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";

const COMPILE = ["-O3", "--debug", "--noAssert", "--runtime", "minimal", "--enable", "simd,threads", "--use", "abort="];
const MEMORY = ["--importMemory", "--sharedMemory", "--initialMemory", "16", "--maximumMemory", "65536"];
// Without this, each thread that starts would wipe the static scratch that the main thread is using.
const UNWRITTEN_ZEROS = "--zero-filled-memory";
// About vectors in exported functions. JavaScript calls none that has one.
const QUIET = ["--disableWarning", "112"];
const FEATURES = ["threads", "simd", "bulk-memory", "mutable-globals", "nontrapping-float-to-int", "sign-ext"];

// Node 20 does not inline WebAssembly calls, so Binaryen does it. Larger limits would run no faster, and take longer to
// compile at every start. The few hot functions that these limits leave out are marked `@inline` or `inline.always`.
const INLINE = [
  "--always-inline-max-function-size=160",
  "--flexible-inline-max-function-size=450",
  "--one-caller-inline-max-function-size=500",
  "--partial-inlining-ifs=2",
];

/**
 * Compiles AssemblyScript for a shared memory. `constants` become compile-time globals.
 * Function names are kept, so that profiles can be read.
 */
export async function compileKernel(entry: string, constants: Record<string, number> = {}): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), "keyray-kernel-"));
  const wasm = join(folder, "kernel.wasm");
  try {
    const uses = Object.entries(constants).flatMap(([name, value]) => ["--use", `${name}=${value}`]);
    await runTool("assemblyscript/bin/asc.js", [entry, "-o", wasm, ...COMPILE, ...MEMORY, ...QUIET, ...uses]);
    const features = [...FEATURES.map((feature) => `--enable-${feature}`), UNWRITTEN_ZEROS];
    await runTool("binaryen/bin/wasm-opt", [wasm, "-o", wasm, "-O3", "--debuginfo", ...features, ...INLINE]);
    return await readFile(wasm);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** The compilers are far too large to pass through the loader that runs this script. */
async function runTool(path: string, args: string[]): Promise<void> {
  const tool = fileURLToPath(new URL(`../node_modules/${path}`, import.meta.url));
  await promisify(execFile)(process.execPath, ["--enable-source-maps", tool, ...args]);
}
