import { spawn } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Starts a program, which is killed if it is still running when the test ends. */
export function startProcess([program, ...args], { cwd, env } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  const listeners = new Set();
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
      for (const listener of listeners) listener();
    });
  }
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, ...output })));
  const kill = (signal = "SIGKILL") => {
    child.kill(signal);
    return ended;
  };
  onTestFinished(() => kill());
  /** Waits until it has printed something that matches. */
  const says = (expected) =>
    new Promise((resolve, reject) => {
      const listener = () => expected.test(output.stdout + output.stderr) && resolve();
      listeners.add(listener);
      listener();
      ended.then(() => reject(new Error(`It ended without saying ${expected}:\n${output.stdout}${output.stderr}`)));
    });
  return { pid: child.pid, output, ended, kill, says };
}

/** The built command line. `args` is a list, or a string that is split at spaces. */
export const keyrayCommand = (args) => [process.execPath, MAIN, ...(Array.isArray(args) ? args : args.split(" "))];
export const startKeyray = (args, options) => startProcess(keyrayCommand(args), options);
export const keyray = (args, options) => startKeyray(args, options).ended;

/**
 * The environment for a process that trips `steps` steps after it has printed `lines` lines that match `after`. It then
 * sends `signal` to itself, or to its last child if that is the `target`; or it stands still until the file `gate` exists.
 */
export const tripwire = (options) => ({
  NODE_OPTIONS: `--import ${new URL("tripwire.mjs", import.meta.url)}`,
  TRIPWIRE: JSON.stringify({ after: "^\\d+/\\d+ frames", ...options }),
});

/** For `expect.poll`. It is reached only when the test fails. */
export const PATIENCE = { timeout: 60_000 };

export const filesIn = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "base64")]));

/** A script whose frames all differ, and which reads one other file. */
export function tinyFilm({ frames = 4, samples = 2, size = [16, 10] } = {}) {
  const script = {
    duration: `${frames}f`,
    size,
    render: { samples, noise: 0, bounces: 1 },
    nodes: {
      eye: { camera: { fov: 40 }, translate: [0, 1, 4], lookAt: [0, 0.3, 0] },
      floor: { plane: { size: [20, 20] } },
      flag: {
        model: "flag.obj",
        material: { color: "tomato" },
        keys: [
          { at: 0, translate: [-1.5, 0, 0] },
          { at: `${frames}f`, translate: [1.5, 0, 0] },
        ],
      },
    },
  };
  return { "film.yaml": JSON.stringify(script), "flag.obj": "v -1 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n" };
}
