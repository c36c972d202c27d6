// Numbered images, such as frames/0001.png, as a video. They are put end to end in one file.
import { basename } from "node:path";
import type { FileSource } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { loadSharp } from "../../base/sharp.js";
import { formatCount } from "../../base/wording.js";
import { fileInput, words } from "../../media/arguments.js";
import { fileError, readBytes, UnreadableFile } from "../reading.js";
import { RGBA } from "./encoding.js";
import { checkFrameSize } from "./faults.js";
import { FRAME_NUMBER } from "./names.js";
import { PrivateCopy } from "./private-copy.js";
import type { FrameSource } from "./source.js";

/** Where a source of files cannot list a folder, the first number is sought up to this. */
const LAST_TRIED = 10_000;

export async function openSequence(pattern: string, files: FileSource): Promise<FrameSource> {
  const pathOf = (number: number): string =>
    pattern.replace(FRAME_NUMBER, (_, digits) => String(number).padStart(Number(digits ?? 0), "0"));
  const copy = await PrivateCopy.create();
  const offsets = [0];
  let [kind, hasAlpha]: [string | undefined, boolean] = [undefined, false];
  for await (const { path, bytes } of framesOf(pattern, pathOf, files)) {
    if (offsets.length > LIMITS.frames)
      throw fileError(pattern, `it passes the limit of ${formatCount(LIMITS.frames)} frames in a video`);
    const facts = await describeImage(path, bytes);
    kind ??= facts.kind;
    if (facts.kind !== kind)
      throw fileError(path, `this is a ${facts.kind}, but the frames before it are each a ${kind}`);
    hasAlpha ||= facts.hasAlpha;
    await copy.append(bytes);
    offsets.push(offsets[offsets.length - 1] + bytes.length);
  }
  const decoder = `-f image2pipe -c:v ${kind?.startsWith("png") ? "png" : "mjpeg"}`;
  return {
    ...{ copy, isSequence: true, rounding: 0, loops: false, warnings: [] },
    times: Float64Array.from(offsets.keys()),
    encoding: { ...RGBA, hasAlpha },
    keyFrame: (frame) => frame,
    input: (first) => ({
      args: [...words(`${decoder} -skip_initial_bytes ${offsets[first]}`), ...fileInput(copy.path)],
      filters: [],
    }),
  };
}

async function* framesOf(
  pattern: string,
  pathOf: (number: number) => string,
  files: FileSource,
): AsyncGenerator<{ path: string; bytes: Uint8Array }> {
  let hasStarted = false;
  for (let number = 0; ; number++) {
    const path = pathOf(number);
    const found = await readBytes(files, path).catch((error) =>
      error instanceof UnreadableFile && error.isMissing ? undefined : Promise.reject(error),
    );
    if (found) {
      hasStarted = true;
      yield { path, bytes: found };
      continue;
    }
    const next = await nextNumber(number, pathOf, files);
    if (hasStarted && next !== undefined && next < Infinity) {
      throw fileError(path, `this frame is missing, though ${basename(pathOf(next))} follows it`);
    }
    if (hasStarted) return;
    if (next === Infinity || (next === undefined && number >= LAST_TRIED)) break;
    number = (next ?? number + 1) - 1;
  }
  throw fileError(pattern, `there are no such files, as ${basename(pathOf(1))} would be. Check their name and folder.`);
}

/** The lowest number after a missing frame's that the folder has, or Infinity. It is unknown if the folder is not listed. */
async function nextNumber(
  missing: number,
  pathOf: (number: number) => string,
  files: FileSource,
): Promise<number | undefined> {
  const names: string[] | undefined = await files.read(pathOf(missing)).then(
    () => undefined,
    (error) => error.neighbours,
  );
  return names?.reduce((lowest, name) => {
    const numbers = (name.match(/\d+/g) ?? []).map(Number);
    const own = numbers.find((number) => number > missing && basename(pathOf(number)) === name);
    return Math.min(lowest, own ?? Infinity);
  }, Infinity);
}

async function describeImage(path: string, bytes: Uint8Array): Promise<{ kind: string; hasAlpha: boolean }> {
  const text = Buffer.from(bytes.subarray(0, 4)).toString("latin1");
  const isWhole = text === "\x89PNG" ? Buffer.from(bytes.subarray(-16)).includes("IEND") : text.startsWith("\xff\xd8");
  const facts =
    isWhole &&
    (await loadSharp()(bytes, { limitInputPixels: false })
      .metadata()
      .catch(() => undefined));
  if (!facts)
    throw fileError(path, "a frame must be a PNG or JPEG file: this is cut off or damaged, or of another format");
  checkFrameSize(path, facts.width, facts.height);
  return { kind: `${facts.format} of ${facts.width}x${facts.height}`, hasAlpha: facts.hasAlpha };
}
