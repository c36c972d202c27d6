// Whether a long film starts as soon as one scene does, and needs no more memory than a short one.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { keyrayCommand, measureProcess } from "./support/peak-memory.js";
import { median, peerInstalled, printTable } from "./support/report.js";

const SECONDS_A_SCENE = 6;
const RATE = 8000;
/** The time to a first frame is taken at the default size and rate. Whole films are smaller, so that they end soon. */
const WHOLE = ["--size", "160x90", "--set", "fps=2"];
const TURNS = 3;
const LIBRARY = new URL("../dist/index.js", import.meta.url).href;

export async function run(): Promise<void> {
  if (!peerInstalled("time", "time")) return;
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    for (const count of [1, 10, 100]) writeFilm(folder, count);
    const starts: number[][] = [[], []];
    for (let turn = 0; turn < TURNS; turn++) {
      for (const [index, count] of [1, 100].entries()) starts[index].push(firstFrame(folder, count, turn));
    }
    const [one, hundred] = starts.map(median);
    printTable(["Seconds to the first frame: 1 scene", "100 scenes", "Ratio"], [[one, hundred, hundred / one]]);
    const [short, long] = [10, 100].map((count) => {
      const cost = measureProcess(keyrayCommand("render", `${count}.yaml`, "-q", ...WHOLE), folder);
      if (cost.status !== 0) throw new Error(cost.output);
      return cost.megabytes;
    });
    printTable(["Peak MB: 10 scenes", "100 scenes", "Ratio"], [[short, long, long / short]]);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** No two scenes are alike, and each has a voice and two sounds, all in files of their own. */
function writeFilm(folder: string, count: number): void {
  const scenes = Array.from({ length: count }, (_, i) => {
    const [voice, ...sounds] = [SECONDS_A_SCENE + 0.5, 0.5, 0.5].map((seconds, k) => {
      writeFileSync(join(folder, `${i}-${k}.wav`), tone(seconds, 200 + 3 * i + k));
      return `${i}-${k}.wav`;
    });
    return `  scene${i}:
    ${i > 0 ? "transition: {fade: 0.5s}" : ""}
    voice: ${voice}
    audio: [{file: ${sounds[0]}, at: 1}, {file: ${sounds[1]}, at: 3}]
    overlay: {title: {text: Scene ${i}, place: top}}
    nodes:
      eye: {camera: {fov: 35}, translate: [0, 2, 8], lookAt: [0, 1, 0]}
      floor: {plane: {size: 30}}
      number: {text: {string: No. ${i}, depth: 0.2}, translate: [0, 1, -1]}
      ball:
        each: {k: 5}
        sphere: {radius: ${0.2 + i / 1000}}
        keys: [{at: 0, translate: [= k - 2, 2, 0], ease: bounce-out}, {at: 2, translate: [= k - 2, 0.3, 0]}]
`;
  });
  writeFileSync(join(folder, `${count}.yaml`), `scenes:\n${scenes.join("")}`);
}

function tone(seconds: number, pitch: number): Buffer {
  const samples = Int16Array.from(
    { length: seconds * RATE },
    (_, i) => 4000 * Math.sin((2 * Math.PI * pitch * i) / RATE),
  );
  const numbers = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
  return Buffer.concat([
    ...[Buffer.from("RIFF"), numbers(36 + samples.byteLength), Buffer.from("WAVEfmt ")],
    ...[numbers(16, 0x1_0001, RATE, 2 * RATE, 0x10_0002), Buffer.from("data"), numbers(samples.byteLength)],
    Buffer.from(samples.buffer),
  ]);
}

/** Starts a render of the whole film to an MP4 in a new process, and gives that process's age at its first frame. */
function firstFrame(cwd: string, count: number, turn: number): number {
  const program = `
    const { loadScript, renderClip } = await import(${JSON.stringify(LIBRARY)});
    const stop = new AbortController();
    function onProgress({ done }) {
      if (done === 0 || stop.signal.aborted) return;
      console.log(process.uptime());
      stop.abort();
    }
    await renderClip(await loadScript("${count}.yaml"), "${count}-${turn}.mp4", { onProgress, signal: stop.signal })
      .catch((error) => { if (!stop.signal.aborted) throw error; });`;
  writeFileSync(join(cwd, "first.mjs"), program);
  return Number(execFileSync(process.execPath, ["first.mjs"], { cwd, encoding: "utf8" }));
}
