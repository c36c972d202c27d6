// The film's sound for the page: the very mix that a render has, as a WAV file in a folder of its own, and its waveform.
import { createReadStream } from "node:fs";
import { appendFile, mkdtemp, open, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { soundtrackOf } from "../../anim/film-soundtrack.js";
import { stampOf } from "../../assets/file-stamp.js";
import { fingerprintOf } from "../../base/fingerprint.js";
import { findFfmpeg } from "../../media/find-ffmpeg.js";
import type { Excerpt, MixedSound } from "../../scene/soundtrack.js";
import { frameCount, frameTime } from "../../scene/timing.js";
import type { LoadedScene } from "../../script/index.js";
import { SAMPLE_RATE } from "../../sound/decode.js";
import { prepareMix } from "../../sound/mix-file.js";
import { isOpenEnded } from "../inspect/summary.js";
import type { Waveform } from "../protocol.js";
import { SerialQueue } from "../serial-queue.js";

const HEADER_BYTES = 44;
const MAX_PEAKS = 200_000;
/** A peak stands for at least this many samples, which is a millisecond. */
const LEAST_SAMPLES = 48;
/** A WAV file cannot hold much more. */
const MAX_SECONDS = 6 * 3600;

export class Mix {
  private made?: { waveform: Waveform; folder: string };
  private ffmpeg?: string;
  private readonly queue = new SerialQueue();
  private readonly closing = new AbortController();

  /** The last mix that was made. */
  get file(): string | undefined {
    return this.made && join(this.made.folder, "mix.wav");
  }

  /** Mixes the scene's sound, unless that is as it was. If a later key would make the clip longer, it goes on to `seconds`. */
  prepare(scene: LoadedScene, seconds: number): Promise<Waveform | null> {
    const { fps } = scene.settings;
    const { sounds, first, frames } = soundtrackOf(scene, scene.settings);
    const from = frameTime(first, fps);
    const to = from + Math.min(frameTime(frameCount(scene.settings), fps), MAX_SECONDS);
    const excerpts: Excerpt[] = [{ from, to, duration: frameTime(frames, fps) }];
    const end = Math.min(seconds, MAX_SECONDS);
    if (isOpenEnded(scene) && !scene.within && end > to) excerpts.push({ from: to, to: end, duration: end });
    const id = fingerprintOf([sounds, sounds.map(({ file }) => stampOf(file)), excerpts]);
    return this.queue.run(async () => {
      if (sounds.length === 0) return null;
      if (this.made?.waveform.id === id) return this.made.waveform;
      const folder = await mkdtemp(join(tmpdir(), "keyray-mix-"));
      let unwanted: string | undefined = folder;
      try {
        const waveform = { id, ...(await this.write(sounds, excerpts, folder)) };
        [unwanted, this.made] = [this.made?.folder, { waveform, folder }];
        return waveform;
      } finally {
        await remove(unwanted);
      }
    });
  }

  close(): Promise<void> {
    this.closing.abort();
    return this.queue.run(() => remove(this.made?.folder));
  }

  private async write(
    sounds: readonly MixedSound[],
    excerpts: Excerpt[],
    folder: string,
  ): Promise<Omit<Waveform, "id">> {
    const warnings: string[] = [];
    const warn = (message: string): void => void warnings.push(message);
    this.ffmpeg ??= await findFfmpeg(undefined, warn);
    const length = (excerpts[excerpts.length - 1].to - excerpts[0].from) * SAMPLE_RATE;
    const stretch = Math.max(LEAST_SAMPLES, Math.ceil(length / MAX_PEAKS));
    const peaks = new Uint8ClampedArray(Math.ceil(length / stretch));
    const path = join(folder, "mix.wav");
    await appendFile(path, Buffer.alloc(HEADER_BYTES));
    let [count, channels] = [0, 1];
    for (const excerpt of excerpts) {
      const work = await mkdtemp(join(folder, "part-"));
      // What lies past the clip's end is in no render, so there is nothing to warn of.
      const options = {
        ffmpeg: this.ffmpeg,
        signal: this.closing.signal,
        warn: excerpt === excerpts[0] ? warn : () => {},
      };
      const mix = await (await prepareMix(sounds, excerpt, work, options))();
      channels = mix.channels;
      for await (const chunk of createReadStream(mix.path, { highWaterMark: 2 ** 20 })) {
        const levels = Buffer.alloc(chunk.length / 2);
        for (let at = 0; at < chunk.length; at += 4, count++) {
          const level = Math.min(Math.max(chunk.readFloatLE(at), -1), 1);
          const peak = Math.floor(count / channels / stretch);
          levels.writeInt16LE(Math.round(32767 * level), at / 2);
          peaks[peak] = Math.max(peaks[peak], 255 * Math.abs(level));
        }
        await appendFile(path, levels);
      }
      await remove(work);
    }
    const file = await open(path, "r+");
    await file.write(wavHeader(2 * count, channels), 0, HEADER_BYTES, 0).finally(() => file.close());
    return { peaks: [...peaks], perSecond: SAMPLE_RATE / stretch, warnings };
  }
}

async function remove(folder: string | undefined): Promise<void> {
  // On Windows, a file that is still being served cannot be removed.
  if (folder) await rm(folder, { recursive: true, force: true }).catch(() => {});
}

/** For samples of 16 bits. */
function wavHeader(bytes: number, channels: number): Buffer {
  const header = Buffer.from("RIFF....WAVEfmt ....................data....", "latin1");
  const words = { 4: HEADER_BYTES - 8 + bytes, 16: 16, 24: SAMPLE_RATE, 28: 2 * channels * SAMPLE_RATE, 40: bytes };
  const halves = { 20: 1, 22: channels, 32: 2 * channels, 34: 16 };
  for (const [at, value] of Object.entries(words)) header.writeUInt32LE(value, Number(at));
  for (const [at, value] of Object.entries(halves)) header.writeUInt16LE(value, Number(at));
  return header;
}
