// Builds dist/. A step is skipped while its inputs are unchanged.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

interface Step {
  name: string;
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
    reads: isKernel,
    async run(): Promise<void> {
      const { exports, memory } = (await import("../src/render/load-kernel.js")).loadKernel("kernel");
      const table = exports.newAlbedoTable(exports.newArena());
      writeFileSync("dist/albedos.bin", new Uint8Array(memory.buffer, table, exports.ALBEDO_TABLE_BYTES.value));
    },
  },
  {
    name: "denoiser",
    reads: (path) => path.endsWith("denoiser.bin"),
    run: () => copyFileSync("src/film/denoiser.bin", "dist/denoiser.bin"),
  },
  {
    name: "javascript",
    reads: (path) => !isKernel(path),
    async run(): Promise<void> {
      execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.build.json"], {
        stdio: "inherit",
      });
      const { bundleCommandLine, bundleExcerpts } = await import("./bundle.js");
      await Promise.all([bundleExcerpts(), bundleCommandLine()]);
      if (existsSync("dist/cli/main.js")) chmodSync("dist/cli/main.js", 0o755);
    },
  },
  {
    name: "resources",
    reads: (path) => /bundle/.test(path),
    run: async () => (await import("./bundle.js")).copyResources(),
  },
  {
    name: "page",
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

const wanted = process.argv.slice(2);
mkdirSync("dist/.stamps", { recursive: true });
for (const step of steps.filter(({ name }) => wanted.length === 0 || wanted.includes(name))) {
  const stamp = `dist/.stamps/${step.name}`;
  const current = fingerprint(step);
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === current) continue;
  await step.run();
  writeFileSync(stamp, current);
}
