// Takes one stretch of frames to its destination. A batch that an earlier render left is reused, and the rest are drawn.
// To draw a frame is to put the overlay on its pictures and write it. Only the pictures that the store lacks are traced.

import type { Picture } from "../scene/picture.js";
import type { DarknessWatch } from "./darkness.js";
import type { Batch, Destination } from "./destination.js";
import type { EntryStore } from "./entry-store.js";
import { journalLine } from "./journal.js";
import type { OutdatedFrames } from "./outdated-frames.js";
import type { ProgressCounter } from "./progress.js";
import type { Stretch } from "./stretch.js";

export interface DeliveryOptions {
  destination: Destination;
  store: EntryStore;
  outdated: OutdatedFrames;
  progress: ProgressCounter;
  darkness: DarknessWatch;
  signal: AbortSignal;
}

export async function deliver(stretch: Stretch, options: DeliveryOptions): Promise<void> {
  const { destination, progress, signal } = options;
  const batches = destination.divide(stretch);
  progress.addPlanned(stretch.frames.length);
  let reusable = await plan(stretch, batches, options);
  for (const [index, batch] of batches.entries()) {
    signal.throwIfAborted();
    if (reusable.has(batch) && (await destination.reuse(batch))) {
      for (const frame of batch.frames) progress.addDone(frame);
      continue;
    }
    // What was counted on is gone or damaged, and more may be.
    if (reusable.has(batch)) reusable = await plan(stretch, batches.slice(index), options, batch);
    await draw(stretch, batch, options);
  }
  for (const { pictures } of stretch.scenes) await pictures.close();
}

/** Gives the batches that need no drawing, and has the scenes start on the pictures of the others. */
async function plan(
  stretch: Stretch,
  batches: readonly Batch[],
  options: DeliveryOptions,
  lost?: Batch,
): Promise<Set<Batch>> {
  const { destination, outdated, progress, signal } = options;
  const [reusable, earlier] = [new Set<Batch>(), new Set<string>()];
  const drawn: number[] = [];
  for (const batch of batches) {
    signal.throwIfAborted();
    const origin = batch === lost ? undefined : await destination.find(batch);
    if (origin === "unfinished") progress.addReused(batch.frames);
    if (origin || (destination.repeats && earlier.has(batch.fingerprint))) reusable.add(batch);
    else for (const frame of batch.frames) drawn.push(frame);
    earlier.add(batch.fingerprint);
  }
  const untraced: number[] = [];
  for (const frame of drawn) {
    const origins = await Promise.all(stretch.scenes.map(({ pictures, start }) => pictures.find(frame - start)));
    if (origins.includes(undefined)) untraced.push(frame);
    else if (origins.includes("unfinished")) progress.addReused([frame]);
  }
  const replaced = await outdated.choose(untraced);
  progress.addReused([...replaced]);
  if (untraced.length > replaced.size) progress.start();
  const needed = drawn.filter((frame) => !replaced.has(frame));
  for (const { pictures, start } of stretch.scenes) await pictures.expect(needed.map((frame) => frame - start));
  progress.expectPictures(stretch.scenes.reduce((sum, { pictures }) => sum + pictures.coming, 0));
  return reusable;
}

async function draw(stretch: Stretch, batch: Batch, options: DeliveryOptions): Promise<void> {
  const { destination, outdated, progress, darkness, signal } = options;
  const writer = await destination.start(batch);
  for (const frame of batch.frames) {
    signal.throwIfAborted();
    // Only an unfinished render from before an edit or an upgrade leaves a frame this way. The cache never does.
    const left = await outdated.read(frame, destination.ffmpeg);
    if (left === "in place") continue;
    const beneath = left ? stretch.scenes.map(() => left.picture) : await picturesOf(stretch, frame, options);
    const picture = left?.isFinished ? left.picture : await stretch.finish(frame, beneath);
    darkness.see(picture);
    await writer.write(picture, !left);
    progress.addDone(frame);
  }
  const last = batch.frames[batch.frames.length - 1];
  await writer.finish(async () => {
    for (const { pictures, start } of stretch.scenes) await pictures.dropUpTo(last - start);
  });
}

async function picturesOf({ scenes }: Stretch, frame: number, { store }: DeliveryOptions): Promise<Picture[]> {
  const beneath: Picture[] = [];
  for (const { pictures, start } of scenes) beneath.push(await pictures.get(frame - start));
  const name = scenes.length === 1 && scenes[0].pictures.nameOf(frame - scenes[0].start);
  // A render after an edit cannot find the picture by its fingerprint, so the journal says which frame it was for.
  if (name && store.unfinished.has(name)) await store.unfinished.note(journalLine.picture(frame, name));
  return beneath;
}
