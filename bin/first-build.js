// Plain JavaScript, as it runs before anything has been compiled.
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const HOME = fileURLToPath(new URL("..", import.meta.url));
const SOURCES = ["src", "scripts", "tsconfig.json", "tsconfig.build.json", "package-lock.json"];
const UNUSED_TOOLS = /^(@biomejs\/biome|fast-check|playwright-core|vitest)$/;

/**
 * Builds in a temporary folder, so that the compilers do not stay installed, and moves the result here.
 * @returns {boolean} Whether it worked. If not, one line has said what to do.
 */
export function buildInPlace() {
  const folders = [];
  let advice = "Run it once as a user who may write there.";
  try {
    folders.push(mkdtempSync(join(HOME, ".dist-")), mkdtempSync(join(tmpdir(), "keyray-build-")));
    const [staging, workshop] = folders;
    console.error("keyray was installed without its build, so it builds itself now, once. That takes a minute or two.");
    advice = "Run it again where npm can reach its registry, or install the tarball that `npm pack` makes in a clone.";
    copySources(workshop);
    runNpm("install --global=false --include=dev --include=optional --ignore-scripts --no-audit --no-fund", workshop);
    runNpm("run build --silent", workshop);
    cpSync(join(workshop, "dist"), join(staging, "dist"), { recursive: true });
    // Another first run may have finished meanwhile.
    if (!existsSync(join(HOME, "dist/cli/main.js"))) {
      rmSync(join(HOME, "dist"), { recursive: true, force: true });
      renameSync(join(staging, "dist"), join(HOME, "dist"));
    }
    return true;
  } catch (error) {
    console.error(`keyray: cannot build itself in ${HOME} (${error.code ?? error.message}). ${advice}`);
    return false;
  } finally {
    for (const folder of folders) rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** @param {string} workshop */
function copySources(workshop) {
  for (const name of SOURCES.filter((each) => existsSync(join(HOME, each)))) {
    cpSync(join(HOME, name), join(workshop, name), { recursive: true, dereference: true });
  }
  const manifest = JSON.parse(readFileSync(join(HOME, "package.json"), "utf8"));
  const tools = Object.entries(manifest.devDependencies).filter(([name]) => !UNUSED_TOOLS.test(name));
  const lean = { ...manifest, devDependencies: Object.fromEntries(tools), optionalDependencies: {} };
  writeFileSync(join(workshop, "package.json"), JSON.stringify(lean));
}

/**
 * On Windows npm is a batch file, which only a shell can run. The command holds no text of the user's.
 * @param {string} command
 * @param {string} cwd
 */
function runNpm(command, cwd) {
  // Under npx, this would lead npm back to the user's project.
  const env = { ...process.env, npm_config_local_prefix: undefined };
  const { status, stderr } = spawnSync(`npm ${command}`, { cwd, env, shell: true, encoding: "utf8" });
  if (status === 0) return;
  const reason = stderr?.split("\n").find((line) => /error|not found|not recognized/i.test(line));
  throw new Error(`npm ${command.split(" --")[0]} failed${reason ? `: ${reason.trim()}` : ""}`);
}
