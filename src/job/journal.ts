// What an unfinished render leaves beside its output NAME. Each folder `.NAME.keyray/vVERSION.KEY.FIRST-LAST` is a checkpoint,
// and FIRST-LAST are the frames of the output that it replaces. docs/long-renders.md has the lines of each version's journal.
import { readdir, readFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { Entries, type EntryName } from "../cache/entries.js";
import { digest } from "./digest.js";
import type { FrameRange } from "./frame-range.js";
import type { Quality } from "./quality.js";

const CHECKPOINT_NAME = /^v[12]\.\w+\.(\d+)-(\d+)$/;
const MAX_NAME_BYTES = 200;
const LINES = {
  quality: /^quality (\{.*\})$/,
  // Version 1 has only these lines, and no fingerprint in them.
  file: /^(\d+) ([0-9a-f]{64})(?: ([0-9a-f]{32}))?$/,
  picture: /^(\d+) ([0-9a-f]{32}\.picture)$/,
  segment: /^(\d+)-(\d{1,6}) ([0-9a-f]{32}\.segment)$/,
};

/** Where a finished frame lies. */
export type LeftFrame =
  /** An image file with this SHA-256, in the checkpoint or in its place in a sequence. */
  | { kind: "file"; content: string; fingerprint?: string }
  | { kind: "picture"; name: EntryName }
  | { kind: "segment"; name: EntryName; index: number };

export interface Checkpoint {
  entries: Entries;
  span: FrameRange;
  /** Version 1 does not say. */
  quality?: Quality;
  frames: Map<number, LeftFrame>;
}

export function storeFolder(output: string): string {
  const name = basename(output);
  return join(dirname(output), `.${Buffer.byteLength(name) > MAX_NAME_BYTES ? digest(name) : name}.keyray`);
}

export const journalLine = {
  quality: (quality: Quality): string => `quality ${JSON.stringify(quality)}`,
  file: (frame: number, content: string, fingerprint: string): string => `${frame} ${content} ${fingerprint}`,
  picture: (frame: number, name: EntryName): string => `${frame} ${name}`,
  segment: (frames: readonly number[], name: EntryName): string => `${frames[0]}-${frames.at(-1)} ${name}`,
};

/** Those that got furthest come first. */
export async function readCheckpoints(store: string): Promise<Checkpoint[]> {
  const checkpoints: Checkpoint[] = [];
  for (const name of (await readdir(store).catch(() => [])).sort()) {
    const [matched, first, last] = name.match(CHECKPOINT_NAME) ?? [];
    if (!matched) continue;
    const entries = new Entries(join(store, name));
    const checkpoint: Checkpoint = { entries, span: [Number(first), Number(last)], frames: new Map() };
    const journal = await readFile(entries.pathOf("journal"), "latin1").catch(() => "");
    for (const line of journal.split(/\r?\n/)) readLine(line, checkpoint);
    checkpoints.push(checkpoint);
  }
  return checkpoints.sort((a, b) => b.frames.size - a.frames.size);
}

/** A later line about a frame replaces an earlier one. A line that a crash cut off says nothing. */
function readLine(line: string, checkpoint: Checkpoint): void {
  const { frames } = checkpoint;
  const [file, picture, segment] = [LINES.file, LINES.picture, LINES.segment].map((pattern) => pattern.exec(line));
  if (file) frames.set(Number(file[1]), { kind: "file", content: file[2], fingerprint: file[3] });
  else if (picture) frames.set(Number(picture[1]), { kind: "picture", name: picture[2] as EntryName });
  else if (segment) {
    const [first, last, name] = [Number(segment[1]), Number(segment[2]), segment[3] as EntryName];
    for (let frame = first; frame <= last; frame++) frames.set(frame, { kind: "segment", name, index: frame - first });
  } else checkpoint.quality = parseQuality(LINES.quality.exec(line)?.[1]) ?? checkpoint.quality;
}

function parseQuality(text = ""): Quality | undefined {
  try {
    const quality: Quality = JSON.parse(text);
    return Array.isArray(quality.size) ? quality : undefined;
  } catch {
    return undefined;
  }
}
