import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

export function startKeyray(args: readonly string[], cwd: string): ChildProcessWithoutNullStreams {
  return spawn(process.execPath, [MAIN, ...args], { cwd });
}

/** The whole process's seconds, from start to exit. */
export async function timeKeyray(args: readonly string[], cwd: string, main = MAIN): Promise<number> {
  const started = performance.now();
  const child = spawn(process.execPath, [main, ...args, "--quiet"], { cwd, stdio: "inherit" });
  const [status] = await once(child, "close");
  if (status !== 0) throw new Error(`keyray ${args.join(" ")} ended with ${status}.`);
  return (performance.now() - started) / 1000;
}

/** Resolves once all that the process has printed is accepted. */
export function waitForOutput(child: ChildProcess, accept: (text: string) => boolean): Promise<void> {
  return new Promise((resolve, reject) => {
    let text = "";
    for (const stream of [child.stdout, child.stderr]) {
      stream?.on("data", (more) => {
        text += more;
        if (accept(text)) resolve();
      });
    }
    child.on("close", () => reject(new Error(`${child.spawnargs.join(" ")} ended early:\n${text}`)));
  });
}

export async function stop(child: ChildProcess, signal: NodeJS.Signals = "SIGTERM"): Promise<void> {
  if (child.kill(signal)) await once(child, "close");
}

/** Runs `measure` in a new folder with film.yaml in it: a turning ring of balls, whose frames cost about the same. */
export async function withFilm(frames: number, measure: (folder: string) => Promise<void>): Promise<void> {
  const balls = Array.from({ length: 12 }, (_, index) => {
    const [x, z] = [Math.cos, Math.sin].map((wave) => 2 * wave((index * Math.PI) / 6));
    const material = { color: `hsl(${30 * index} 70% 55%)`, metallic: index % 2, roughness: 0.3 };
    return [`ball${index}`, { sphere: { radius: 0.45 }, translate: [x, 0.45, z], material }];
  });
  const keys = [0, 1].map((turn) => ({ at: `${turn * frames}f`, rotate: [0, 360 * turn, 0] }));
  const nodes = {
    eye: { camera: { fov: 35 }, translate: [0, 3, 6], lookAt: [0, 0.2, 0] },
    floor: { plane: { size: [30, 30] } },
    ring: { keys, children: Object.fromEntries(balls) },
  };
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    writeFileSync(join(folder, "film.yaml"), JSON.stringify({ size: [320, 180], nodes }));
    await measure(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
