// A still or a sequence as a destination. Its files are their own checkpoint, so the journal only lists them.
import { readFile, rename } from "node:fs/promises";
import type { Picture } from "../scene/picture.js";
import { framePath, type ImageFormat, type Output } from "../video/output.js";
import { writeAtomically } from "../video/output-files.js";
import { encodeImage, hasAlpha } from "../video/still.js";
import type { ClipPlan } from "./clip-plan.js";
import type { Batch, BatchWriter, Destination } from "./destination.js";
import { digest } from "./digest.js";
import type { EntryStore } from "./entry-store.js";
import { type Checkpoint, journalLine } from "./journal.js";

export interface LeftFile {
  path: string;
  bytes: Uint8Array;
}

const pathIn = ({ entries }: Checkpoint, { kind, format }: Output, frame: number): string =>
  entries.pathOf(`${frame}.${kind === "video" ? "png" : format}`);

/** The image file of a frame, if the checkpoint lists one and it still has the digest that the journal gives. */
export async function leftFile(checkpoint: Checkpoint, output: Output, frame: number): Promise<LeftFile | undefined> {
  const left = checkpoint.frames.get(frame);
  if (left?.kind !== "file") return undefined;
  const paths = [...(output.kind === "video" ? [] : [framePath(output, frame)]), pathIn(checkpoint, output, frame)];
  for (const path of paths) {
    const bytes = await readFile(path).catch(() => undefined);
    if (bytes && digest(bytes) === left.content) return { path, bytes };
  }
  return undefined;
}

interface ImageFilesOptions {
  store: EntryStore;
  /** The checkpoints of finer renders, which take their files in before this render writes over them. */
  spared: ReadonlySet<Checkpoint>;
  warn(message: string): void;
}

export function imageFiles(
  { output, settings }: ClipPlan,
  format: ImageFormat,
  options: ImageFilesOptions,
): Destination {
  const { store, spared, warn } = options;
  const { unfinished } = store;
  let last: { pixels: Uint8Array; image: Uint8Array } | undefined;

  async function left({ frames: [frame], fingerprint }: Batch): Promise<LeftFile | undefined> {
    for (const checkpoint of store.isBypassed ? [] : unfinished.checkpoints) {
      const listed = checkpoint.frames.get(frame);
      const file =
        listed?.kind === "file" && listed.fingerprint === fingerprint && (await leftFile(checkpoint, output, frame));
      if (file) return file;
    }
    return undefined;
  }

  async function put(frame: number, image: Uint8Array): Promise<void> {
    const path = framePath(output, frame);
    for (const checkpoint of spared) {
      if ((await leftFile(checkpoint, output, frame))?.path === path)
        await rename(path, pathIn(checkpoint, output, frame));
    }
    await writeAtomically(path, image, { scratch: unfinished.scratch, warn });
  }

  async function start({ frames: [frame], fingerprint }: Batch): Promise<BatchWriter> {
    let isListed = false;
    return {
      async write(picture: Picture, isExact: boolean): Promise<void> {
        const { pixels } = picture;
        const image = last?.pixels === pixels ? last.image : await encodeImage(picture, format, hasAlpha(settings));
        last = { pixels, image };
        await put(frame, image);
        isListed = isExact && !store.isBypassed;
        if (isListed) await unfinished.note(journalLine.file(frame, digest(image), fingerprint));
      },
      finish: async (whenSafe) => (isListed ? whenSafe() : undefined),
    };
  }

  return {
    start,
    repeats: false,
    divide: ({ frames, fingerprint }) => frames.map((frame) => ({ frames: [frame], fingerprint: fingerprint(frame) })),
    find: async (batch) => ((await left(batch)) ? "unfinished" : undefined),
    async reuse(batch: Batch): Promise<boolean> {
      const [file, [frame]] = [await left(batch), batch.frames];
      if (file && file.path !== framePath(output, frame)) await put(frame, file.bytes);
      return file !== undefined;
    },
    finish: async () => {},
    close: async () => {},
  };
}
