// Builds dist/. A step is skipped while its inputs are unchanged.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
// The steps read the types that this writes.
import "./kernel-types/update.js";
import { WEIGHTS } from "./weights.js";

interface Step {
  name: string;
  /** The steps whose output it uses. The others run side by side. */
  after?: string[];
  reads(path: string): boolean;
  run(): Promise<void> | void;
}

process.chdir(fileURLToPath(new URL("..", import.meta.url)));

const isKernel = (path: string): boolean => /[\\/]kernel[\\/]|compile-kernel/.test(path);

function kernelStep(name: string, entry: string, constants: Record<string, number>): Step {
  return {
    name,
    reads: isKernel,
    async run(): Promise<void> {
      const { compileKernel } = await import("./compile-kernel.js");
      const partial = `dist/.stamps/${name}.${process.pid}`;
      writeFileSync(partial, await compileKernel(entry, constants));
      renameSync(partial, `dist/${name}.wasm`);
    },
  };
}

const steps: Step[] = [
  kernelStep("kernel", "src/render/kernel/index.ts", { INSTRUMENTED: 0 }),
  kernelStep("instrumented", "src/render/kernel/index.ts", { INSTRUMENTED: 1 }),
  {
    name: "albedos",
    after: ["kernel"],
    reads: isKernel,
    async run(): Promise<void> {
      const { exports, memory } = (await import("../src/render/load-kernel.js")).loadKernel("kernel");
      const table = exports.newAlbedoTable(exports.newArena());
      writeFileSync("dist/albedos.bin", new Uint8Array(memory.buffer, table, exports.ALBEDO_TABLE_BYTES.value));
    },
  },
  {
    name: "weights",
    reads: (path) => path.endsWith(".bin"),
    run(): void {
      // Weights that an earlier build copied under another name would be packed too.
      const earlier = readdirSync("dist").filter((name) => name.endsWith(".bin") && name !== "albedos.bin");
      for (const name of earlier) rmSync(join("dist", name));
      for (const file of WEIGHTS) copyFileSync(file, join("dist", basename(file)));
    },
  },
  {
    name: "javascript",
    reads: (path) => !isKernel(path),
    async run(): Promise<void> {
      const tsc = ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"];
      await promisify(execFile)(process.execPath, tsc);
      (await import("./script-type.js")).writeScriptType();
      await (await import("./bundle.js")).bundleExcerpts();
      await (await import("./bundle-command-line.js")).bundleCommandLine();
    },
  },
  {
    name: "resources",
    reads: (path) => /bundle|scripts.fonts|^src.(outlines|meshes.contour|base.fingerprint)/.test(path),
    run: async () => (await import("./bundle.js")).copyResources(),
  },
  {
    name: "page",
    after: ["javascript"],
    reads: (path) => /^src[\\/](studio|scene|base)[\\/]|bundle/.test(path),
    run: async () => (await import("./bundle.js")).bundlePage(),
  },
  {
    name: "schema",
    reads: (path) => /^src[\\/](script|anim|scene|base)[\\/]/.test(path),
    async run(): Promise<void> {
      const { scriptJsonSchema } = await import("../src/script/schema/json-schema.js");
      writeFileSync("dist/schema.json", scriptJsonSchema());
    },
  },
  {
    name: "version",
    after: ["kernel", "javascript", "resources"],
    reads: () => true,
    run: async () => (await import("./renderer-version.js")).writeRendererVersion(),
  },
];

function fingerprint(step: Step): string {
  const hash = createHash("sha256").update(readFileSync("package.json"));
  for (const folder of ["src", "scripts"]) {
    const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => join(folder, path));
    for (const path of paths.filter((path) => /\.\w+$/.test(path) && step.reads(path)).sort()) {
      hash.update(path).update(readFileSync(path));
    }
  }
  return hash.digest("hex");
}

async function update(step: Step, earlier: (Promise<void> | undefined)[]): Promise<void> {
  await Promise.all(earlier);
  const stamp = `dist/.stamps/${step.name}`;
  const current = fingerprint(step);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === current) return;
  // What a step leaves when it is stopped half-way must not pass for its earlier output.
  rmSync(stamp, { force: true });
  await step.run();
  writeFileSync(stamp, current);
}

const wanted = process.argv.slice(2);
mkdirSync("dist/.stamps", { recursive: true });
const started = new Map<string, Promise<void>>();
for (const step of steps.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  started.set(
    step.name,
    update(
      step,
      (step.after ?? []).map((name) => started.get(name)),
    ),
  );
}
await Promise.all(started.values());
