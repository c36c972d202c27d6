import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, it, onTestFinished } from "vitest";
import { bundledFfmpeg, decodeVideo } from "../support/ffmpeg.js";
import { keyray, keyrayCommand, PATIENCE, startProcess, tinyFilm, tripwire } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

const FRAMES = 40;
const RENDER = "render film.yaml --threads 1 --ffmpeg ./ffmpeg";

/** A folder with a film, an earlier output, and an ffmpeg that a test can spoil. */
function studio() {
  const ffmpeg = `#!/bin/sh\nexec "${bundledFfmpeg}" "$@"\n`;
  const cwd = scratchFolder({ ...tinyFilm({ frames: FRAMES }), ffmpeg, "film.mp4": "earlier" });
  chmodSync(join(cwd, "ffmpeg"), 0o755);
  return cwd;
}

let unbroken = null;

async function expectResumes(cwd) {
  expect(readFileSync(join(cwd, "film.mp4"), "utf8")).toBe("earlier");
  const { status, stderr } = await keyray(RENDER, { cwd });
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^Resuming: \d+ of 40 frames/)]);
  expect(readdirSync(cwd).filter((name) => name.startsWith("."))).toEqual([]);
  unbroken ??= await keyray(`${RENDER} -o unbroken.mp4`, { cwd }).then(() => decodeVideo(join(cwd, "unbroken.mp4")));
  expect(unbroken.pixels.length).toBe(FRAMES * 16 * 10 * 4);
  expect(decodeVideo(join(cwd, "film.mp4")).pixels.equals(unbroken.pixels)).toBe(true);
}

function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync("/proc") || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, "latin1"));
  } catch {
    return false;
  }
}

describe("the same command gives an unbroken run's video", () => {
  it("after being killed again and again at random points", async () => {
    const cwd = studio();
    for (const [round, steps] of fc.sample(fc.nat(40), { seed: 7, numRuns: 3, unbiased: true }).entries()) {
      const signal = ["SIGKILL", "SIGINT", "SIGKILL"][round % 3];
      const ended = await keyray(RENDER, { cwd, env: tripwire({ steps, signal }) });
      expect(ended.signal, ended.stderr).toBe(signal);
      const [, ffmpeg] = ended.stderr.match(/Tripped, with child (\d+)/);
      await expect.poll(() => isRunning(Number(ffmpeg)), PATIENCE).toBe(false);
    }
    await expectResumes(cwd);
  });

  it("after its ffmpeg dies", async () => {
    const cwd = studio();
    const ended = await keyray(RENDER, { cwd, env: tripwire({ signal: "SIGKILL", target: "child" }) });
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining("was killed by SIGKILL") });
    await expectResumes(cwd);
  });

  it("after the disk takes no more", async () => {
    const cwd = studio();
    // No file may pass 2 KB, which the journal does after about thirty frames.
    const command = ["sh", "-c", 'ulimit -f 4 && exec "$@"', "sh", ...keyrayCommand(RENDER)];
    const { status, stderr } = await startProcess(command, { cwd }).ended;
    expect([status, stderr]).toEqual([1, expect.stringMatching(/kept.*\n.*(file too large|SIGXFSZ)/i)]);
    await expectResumes(cwd);
  });

  it("after ffmpeg leaves a broken file and reports success, as it does when the disk fills at the very end", async () => {
    const cwd = studio();
    const working = readFileSync(join(cwd, "ffmpeg"));
    const spoil = 'case "$*" in *"c:v copy"*) for last; do :; done; truncate -s -9 "$(echo "$last" | cut -c6-)";; esac';
    writeFileSync(join(cwd, "ffmpeg"), `#!/bin/sh\n"${bundledFfmpeg}" "$@"\n${spoil}\n`);
    const { status, stderr } = await keyray(RENDER, { cwd });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/40 frames kept.*\n.*cut off/)]);
    writeFileSync(join(cwd, "ffmpeg"), working);
    await expectResumes(cwd);
  });

  it("after ffmpeg fails at the very end, with nothing left to render", async () => {
    const cwd = studio();
    const working = readFileSync(join(cwd, "ffmpeg"));
    writeFileSync(join(cwd, "ffmpeg"), `#!/bin/sh\n[ "$1" = -version ] && exit\ncat >/dev/null\necho Oops >&2\nexit 3`);
    const { status, stderr } = await keyray(RENDER, { cwd });
    expect([status, stderr]).toEqual([1, expect.stringMatching(/40 frames kept.*\n.*status 3:\nOops/)]);
    writeFileSync(join(cwd, "ffmpeg"), working);
    await expectResumes(cwd);
  });
});

it("a render with no terminal outlives a hangup of its whole process group", async () => {
  const cwd = studio();
  const [program, ...args] = keyrayCommand(RENDER);
  const gate = join(cwd, "gate");
  const env = { ...process.env, ...tripwire({ gate }) };
  const render = spawn(program, args, { cwd, env, detached: true });
  onTestFinished(() => render.kill("SIGKILL"));
  render.stderr.on("data", (text) => {
    if (!/Tripped/.test(text)) return;
    process.kill(-render.pid, "SIGHUP");
    writeFileSync(gate, "");
  });
  expect(await once(render, "close")).toEqual([0, null]);
  expect([existsSync(gate), decodeVideo(join(cwd, "film.mp4")).pixels.length]).toEqual([true, FRAMES * 16 * 10 * 4]);
});
