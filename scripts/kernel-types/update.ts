// Keeps each layer's kernel-types.ts true to the kernel. The build and the type check both run it first.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL("../..", import.meta.url)));

const STAMP = "dist/.stamps/kernel-types";

const filesUnder = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" }).map((path) => join(folder, path));
const isOutput = (path: string): boolean => path.endsWith("kernel-types.ts");

/** It covers the output too, so a file that was deleted or edited is written again. */
function fingerprint(): string {
  const hash = createHash("sha256");
  const kernel = filesUnder("src").filter((path) => /[\\/]kernel[\\/].*\.ts$/.test(path) || isOutput(path));
  for (const path of [...kernel, ...filesUnder("scripts/kernel-types")].sort()) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest("hex");
}

if (!existsSync(STAMP) || readFileSync(STAMP, "utf8") !== fingerprint()) {
  for (const path of filesUnder("src").filter(isOutput)) rmSync(path);
  // The compiler takes several times as long to load through the loader that runs this script, so it gets a plain Node.
  const { outputFiles } = await (await import("esbuild")).build({
    entryPoints: ["scripts/kernel-types/write.ts"],
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    write: false,
  });
  const { status } = spawnSync(process.execPath, ["--input-type=module"], {
    input: outputFiles[0].text,
    stdio: ["pipe", "inherit", "inherit"],
  });
  if (status !== 0) process.exit(1);
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, fingerprint());
}
