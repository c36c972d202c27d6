// What it costs to encode and join segments at 1080p, and to mix a long film's sound, with no rendering.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findFfmpeg } from "../dist/media/find-ffmpeg.js";
import { openEncoder } from "../dist/video/encoder.js";
import { startJoin } from "../dist/video/join.js";
import { readBack } from "../dist/video/read-back.js";
import { printTable } from "./support/report.js";

const PICTURE = { format: "mp4", size: [1920, 1080], fps: 30, alpha: false } as const;
const SEGMENT = 60;
const SOUNDS = 300;

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    const ffmpeg = await findFfmpeg(undefined, console.warn);
    printTable(["What", "Seconds", "Against", "Seconds", "Ratio"], await measureSegments(ffmpeg, folder));
    printTable(
      ["Sounds", "Minutes", "Until a frame may start, s", "Until mixed, s", "Process, MB"],
      await measureSounds(ffmpeg, folder),
    );
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function timed<Result>(work: () => Promise<Result>): Promise<[seconds: number, result: Result]> {
  const started = performance.now();
  const result = await work();
  return [(performance.now() - started) / 1000, result];
}

/** A WAV file of pink noise, which is as hard to encode as music. */
function noise(ffmpeg: string, seconds: number, rate: number, channels: number): Buffer {
  const args = `-v error -f lavfi -i anoisesrc=d=${seconds}:r=${rate}:c=pink:a=0.5:seed=1 -ac ${channels} -f wav -`;
  return execFileSync(ffmpeg, args.split(" "), { maxBuffer: 1 << 28 });
}

/** A band of stripes that slides across a plain background. */
function flatFrame(frame: number): Uint8Array {
  const [width, height] = PICTURE.size;
  const words = new Uint32Array(width * height).fill(0xff1c1614);
  for (let at = 400 * width; at < 600 * width; at++) {
    if (((at % width) + Math.floor(at / width) + 3 * frame) % 90 < 8) words[at] = 0xff3fd2ff;
  }
  return new Uint8Array(words.buffer);
}

async function measureSegments(ffmpeg: string, folder: string): Promise<(string | number)[][]> {
  const encoder = openEncoder(ffmpeg, PICTURE);
  async function encode(frameAt: (frame: number) => Uint8Array): Promise<Uint8Array> {
    const writer = encoder.startSegment(SEGMENT, folder);
    for (let frame = 0; frame < SEGMENT; frame++) await writer.write(frameAt(frame));
    return writer.finish();
  }
  const still = flatFrame(0);
  const [moving, segment] = await timed(() => encode(flatFrame));
  const [held] = await timed(() => encode(() => still));
  const rows = [["Encoding a hold of 2 s", held, "2 s of motion", moving, held / moving]];

  const [path, music, frames] = [join(folder, "film.mp4"), join(folder, "music.wav"), 60 * PICTURE.fps];
  writeFileSync(music, noise(ffmpeg, 60, 44_100, 2));
  for (const sounds of [[], [{ file: music }]]) {
    const [whole] = await timed(async () => {
      const spec = { ...PICTURE, sounds, excerpt: { from: 0, to: 60, duration: 60 } };
      const video = await startJoin(ffmpeg, spec, path, folder, undefined, console.warn);
      for (let frame = 0; frame < frames; frame += SEGMENT) await video.add(segment, SEGMENT);
      await video.finish();
    });
    const [alone] = await timed(() => readBack(ffmpeg, PICTURE, { path, frames }));
    const what = `Joining a minute ${sounds.length > 0 ? "with" : "without"} sound, and reading it back`;
    rows.push([what, whole, "Reading it back", alone, whole / alone]);
  }
  return rows;
}

async function measureSounds(ffmpeg: string, folder: string): Promise<number[][]> {
  const line = noise(ffmpeg, 1.5, 22_050, 1);
  const rows: number[][] = [];
  for (const count of [SOUNDS / 10, SOUNDS]) {
    const voices = Array.from({ length: count }, (_, at) => ({
      file: join(folder, `${at}.wav`),
      at: 2 * at,
      isVoice: true,
    }));
    for (const { file } of voices) writeFileSync(file, line);
    const sounds = [...voices, { file: join(folder, "music.wav"), repeat: "loop", duck: 0.3 } as const];
    const spec = { ...PICTURE, sounds, excerpt: { from: 0, to: 2 * count, duration: 2 * count } };
    const [start, video] = await timed(() =>
      startJoin(ffmpeg, spec, join(folder, "film.mp4"), folder, undefined, console.warn),
    );
    const [mixing] = await timed(() => video.ready);
    rows.push([count, count / 30, start, start + mixing, process.memoryUsage.rss() / 1e6]);
    await video.kill();
  }
  return rows;
}
