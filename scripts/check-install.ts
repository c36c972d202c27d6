// Installs the committed package in the ways that the manual gives, and renders the starter and each template.
// It needs the npm registry, so it stands outside `npm test`: npx tsx scripts/check-install.ts [WAY...]
import { execFileSync, spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";

const scratch = mkdtempSync(join(tmpdir(), "keyray-install-"));
const clone = join(scratch, "clone");
const url = `git+${pathToFileURL(clone)}`;

function run(cwd: string, program: string, ...args: string[]): string {
  return execFileSync(program, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });
}

const npmVersion = run(scratch, "npm", "--version").trim();
const INSTALL = ["npm", "install", "--no-audit", "--no-fund"];
const FROM_GIT = [...INSTALL, ...(Number.parseInt(npmVersion, 10) >= 12 ? ["--allow-git=root"] : []), url];

/** Each gives the command that installs it in a new folder. */
const WAYS: Record<string, () => string[]> = {
  git: () => FROM_GIT,
  "ignore-scripts": () => [...FROM_GIT, "--ignore-scripts"],
  global: () => [...FROM_GIT, "--global", "--install-links", "--prefix", "prefix"],
  pnpm: () => ["pnpm", "add", "--ignore-scripts", url],
  pack(): string[] {
    run(clone, "npm", "ci", "--include=dev", "--no-audit", "--no-fund");
    return [...INSTALL, join(clone, run(clone, "npm", "pack", "--silent").trim())];
  },
};

function installAndRender(way: string): void {
  const folder = join(scratch, way);
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), "{}");
  const [program, ...args] = WAYS[way]();
  run(folder, program, ...args);
  const command = join(folder, way === "global" ? "prefix/bin/keyray" : "node_modules/.bin/keyray");
  const keyray = (line: string): string => run(folder, command, ...line.split(" "));
  keyray("init");
  keyray("render scene.yaml --draft --size 64x36 --frames 0-3 --quiet");
  if (!readFileSync(join(folder, "scene.mp4")).includes("avc1")) throw new Error(`${way}: scene.mp4 holds no H.264.`);
  const [megabytes] = run(folder, "du", "-sm", "--apparent-size", ".").split("\t");
  for (const template of keyray("init --template").match(/(?<=^ {2})\S+(?= +[A-Z].+\.$)/gm) ?? []) {
    keyray(`init ${template} --template ${template}`);
    const flags = "--draft --size 64x36 --frames 0-1 --quiet".split(" ");
    const { status, stderr } = spawnSync(command, ["render", `${template}/scene.yaml`, ...flags], { cwd: folder });
    if (status !== 0 || stderr.length > 0) throw new Error(`${way}: the template ${template} says: ${stderr}`);
    console.log(`${way}: ${template} renders with no warning.`);
  }
  console.log(`${way}, with npm ${npmVersion} on Node ${process.version}: it renders, and takes ${megabytes} MiB.`);
}

try {
  run(fileURLToPath(new URL("..", import.meta.url)), "git", "clone", "--quiet", ".", clone);
  for (const way of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(WAYS)) installAndRender(way);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
