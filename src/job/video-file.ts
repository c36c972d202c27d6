// A video as a destination. It grows in the scratch folder, a segment at a time, and takes the output's name only when whole.

import { open } from "node:fs/promises";
import { join } from "node:path";
import { writing } from "../base/file-errors.js";
import { fingerprintOf } from "../base/fingerprint.js";
import type { EntryName } from "../cache/entries.js";
import { chooseFfmpeg } from "../media/find-ffmpeg.js";
import { frameTime } from "../scene/timing.js";
import { cutSegments } from "../video/cut-segments.js";
import { openEncoder } from "../video/encoder.js";
import { encodersFor } from "../video/ffmpeg-arguments.js";
import { startJoin } from "../video/join.js";
import type { VideoFormat } from "../video/output.js";
import { replaceFile } from "../video/replace-file.js";
import { hasAlpha } from "../video/still.js";
import type { SegmentWriter, VideoSpec } from "../video/video-spec.js";
import type { ClipPlan } from "./clip-plan.js";
import type { Batch, BatchWriter, Destination } from "./destination.js";
import type { EntryStore } from "./entry-store.js";
import { journalLine } from "./journal.js";
import type { Stretch } from "./stretch.js";

interface VideoFileOptions {
  store: EntryStore;
  ffmpeg?: string;
  signal: AbortSignal;
  warn(message: string): void;
}

const nameOf = ({ fingerprint }: Batch): EntryName => `${fingerprint}.segment`;

export async function startVideoFile(
  plan: ClipPlan,
  format: VideoFormat,
  options: VideoFileOptions,
): Promise<Destination> {
  const { settings, range } = plan;
  const { store, signal, warn } = options;
  const { scratch } = store.unfinished;
  const { size, fps } = settings;
  const { first, frames, ...tracks } = plan.soundtrack;
  const [from, to, duration] = [first + range[0], first + range[1] + 1, frames].map((frame) => frameTime(frame, fps));
  const spec: VideoSpec = { format, size, fps, alpha: hasAlpha(settings), excerpt: { from, to, duration }, ...tracks };
  const { program: ffmpeg, version } = await chooseFfmpeg(options.ffmpeg, warn, encodersFor(spec));
  const encoder = openEncoder(ffmpeg, spec);
  const partial = join(scratch, `partial.${format}`);
  const video = await startJoin(ffmpeg, spec, partial, scratch, signal, warn);
  // A sound that cannot be mixed stops the render at its next frame, and not at the end of a segment.
  let hasSoundFailed = false;
  video.ready.catch(() => {
    hasSoundFailed = true;
  });
  const running = new Set<SegmentWriter>();
  // A GIF has one palette, so all its frames go into one segment, which no batch names.
  const gif = format === "gif" ? startSegment(plan.frames.length) : undefined;
  // ffmpeg works through the end of one segment while the next is drawn.
  let finishing = Promise.resolve();

  function startSegment(length: number, isFlat?: boolean): SegmentWriter {
    const segment = encoder.startSegment(length, scratch, signal, isFlat);
    running.add(segment);
    return segment;
  }

  function divide({ frames, scenes, fingerprint, isFlat }: Stretch): Batch[] {
    const fingerprints = frames.map(fingerprint);
    const clock = frames.map((frame) => frame - scenes[0].start);
    return cutSegments(fingerprints, clock, spec).map(({ first, count }) => ({
      frames: frames.slice(first, first + count),
      isFlat,
      fingerprint: fingerprintOf([version, encoder.identity, isFlat, fingerprints.slice(first, first + count)]),
    }));
  }

  async function reuse(batch: Batch): Promise<boolean> {
    await finishing;
    const bytes = await store.read(nameOf(batch));
    if (!bytes) return false;
    if (store.unfinished.has(nameOf(batch)))
      await store.unfinished.note(journalLine.segment(batch.frames, nameOf(batch)));
    await video.add(bytes, batch.frames.length);
    return true;
  }

  async function start(batch: Batch): Promise<BatchWriter> {
    if (gif) return { write: ({ pixels }) => gif.write(pixels), finish: async () => {} };
    const segment = startSegment(batch.frames.length, batch.isFlat);
    let isExact = true;
    async function finish(encoding: Promise<Uint8Array>, whenSafe: () => Promise<void>): Promise<void> {
      const bytes = await encoding;
      running.delete(segment);
      if (isExact && !store.isBypassed) {
        await store.keep(nameOf(batch), bytes);
        await store.unfinished.note(journalLine.segment(batch.frames, nameOf(batch)));
        await whenSafe();
      }
      await video.add(bytes, batch.frames.length);
    }
    return {
      async write({ pixels }, isFrameExact): Promise<void> {
        if (hasSoundFailed) await video.ready;
        isExact &&= isFrameExact;
        return segment.write(pixels);
      },
      async finish(whenSafe): Promise<void> {
        // A hold is encoded while the segment before it ends.
        const encoding = segment.finish();
        encoding.catch(() => {});
        await finishing;
        finishing = finish(encoding, whenSafe);
        finishing.catch(() => {}); // Whoever needs the segment next hears of its failure.
      },
    };
  }

  return {
    ...{ ffmpeg, divide, reuse, start, repeats: !gif },
    find: async (batch) => (gif ? undefined : store.find(nameOf(batch))),
    async finish(): Promise<void> {
      await finishing;
      if (gif) await video.add(await gif.finish(), plan.frames.length);
      await video.finish();
      await flush(partial);
      await replaceFile(partial, plan.output.path, warn);
    },
    async close(): Promise<void> {
      await Promise.all([video, ...running].map((each) => each.kill()));
      await finishing.catch(() => {});
    },
  };
}

/** The checkpoint is about to go, so the video must survive a power cut. */
function flush(path: string): Promise<void> {
  return writing(path, async () => {
    const file = await open(path, "r+");
    try {
      await file.sync();
    } finally {
      await file.close();
    }
  });
}
