// Frames from across a clip in one picture, to see its whole course at a glance.
import { AnimationManager } from "../anim/manager.js";
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import { makeCaption } from "../content/place.js";
import { linearFromSrgb } from "../math/srgb.js";
import { Renderer } from "../render/renderer.js";
import type { RendererOptions } from "../render/shared-engine.js";
import type { Color } from "../scene/material.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import { frameCount, frameTime } from "../scene/timing.js";
import { outputError, parseOutput } from "../video/output.js";
import { hasAlpha, prepareStill } from "../video/still.js";
import { checkRange, type FrameRange } from "./frame-range.js";
import type { Progress } from "./progress.js";
import { refuseToOverwrite } from "./provenance.js";

export interface SheetOptions extends Pick<RendererOptions, "threads" | "accel" | "mailboxes"> {
  /** How many frames to show, at most. The first and the last are among them. */
  count: number;
  /** By default the whole clip. */
  frames?: FrameRange;
  /** Frames are shrunk to make the sheet no wider than this, 1920 by default. They are never enlarged. */
  maxWidth?: number;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  onWarning?(message: string): void;
}

export interface SheetResult {
  /** The frames that it shows, in reading order. */
  frames: number[];
  size: readonly [width: number, height: number];
}

/** Pixels. */
const [LABEL_EM, LABEL_HEIGHT] = [14, 22];
const GAP = 4;
const GAP_COLOR = [32, 32, 32, 255];
/** So few stand in one row. */
const ONE_ROW = 4;

/** Writes a PNG of frames side by side, each with its time under it. */
export async function renderSheet(scene: Scene, output: string, options: SheetOptions): Promise<SheetResult> {
  const { count, maxWidth = 1920, threads, accel, mailboxes, signal } = options;
  if (!(Number.isInteger(count) && count >= 1))
    throw new InputError("A sheet's count must be a whole number, 1 or more.");
  if (!(maxWidth >= 1)) throw new InputError("A sheet's maxWidth must be 1 or more.");
  const { kind, format } = parseOutput(output);
  if (kind !== "still" || format !== "png")
    throw outputError(output, "a sheet is one picture: name a single .png file.");
  const given = resolveSettings(scene);
  refuseToOverwrite(scene.manager, given, [output]);
  const range = options.frames ?? [0, frameCount(given) - 1];
  checkRange(range, given);
  const frames = spread(range, count);
  const { columns, cell, width, height } = layOut(frames.length, given.size, maxWidth);
  const file = await prepareStill(output, options.onWarning);

  const sheet: Picture = {
    frame: frames[0],
    width,
    height,
    pixels: Buffer.alloc(4 * width * height, Uint8Array.from(GAP_COLOR)),
  };
  async function drawCells(
    shown: Scene,
    down: number,
    threads?: number,
    onDone?: (done: number) => void,
  ): Promise<void> {
    const renderer = await Renderer.create(shown, { threads, accel, mailboxes });
    try {
      let done = 0;
      onDone?.(done);
      for await (const picture of renderer.frames(frames, { signal })) {
        const [column, row] = [done % columns, Math.floor(done / columns)];
        paste(sheet, picture, column * (cell[0] + GAP), row * (cell[1] + LABEL_HEIGHT + GAP) + down);
        done++;
        onDone?.(done);
      }
    } finally {
      await renderer.close();
    }
  }
  // Drawing on its neighbours would trace several frames for each that is shown.
  const settings = { ...given, size: cell, passes: [], denoiseRadius: 0 };
  const scenes = scene.scenes?.map((each) => ({ ...each, load: async () => denoisedAlone(await each.load()) }));
  await drawCells({ ...scene, settings, scenes }, 0, threads, (done) =>
    options.onProgress?.({ done, total: frames.length, reused: 0 }),
  );
  await drawCells(await labelsOf(frames, given, cell[0]), cell[1], 1);
  await file.write(sheet, hasAlpha(settings));
  return { frames, size: [width, height] };
}

const denoisedAlone = (scene: Scene): Scene => ({ ...scene, settings: { ...scene.settings, denoiseRadius: 0 } });

/** The strips that stand under the frames, as one clip whose frames each show their own time. */
async function labelsOf(frames: readonly number[], { fps, duration }: Settings, width: number): Promise<Scene> {
  const size = [width, LABEL_HEIGHT] as const;
  const labels = frames.map((frame) => {
    const [at, until] = [frameTime(frame, fps), frameTime(frame + 1, fps)];
    const text = `${Number(at.toFixed(2))}s · ${frame}f`;
    return makeCaption({ text, at, until, place: "left", size: LABEL_EM / LABEL_HEIGHT }, { size });
  });
  const color = GAP_COLOR.slice(0, 3).map((level) => linearFromSrgb(level / 255)) as unknown as Color;
  const settings = { fps, duration, size, background: { color }, denoise: false };
  return { manager: new AnimationManager(), settings: { ...settings, captions: await Promise.all(labels) } };
}

function spread([first, last]: FrameRange, wanted: number): number[] {
  const count = Math.min(wanted, last - first + 1);
  return Array.from({ length: count }, (_, i) => first + Math.round((i * (last - first)) / Math.max(count - 1, 1)));
}

interface Layout {
  columns: number;
  cell: Settings["size"];
  width: number;
  height: number;
}

/** About as many across as down, or a few more where that fills the last row. */
function layOut(count: number, size: Settings["size"], maxWidth: number): Layout {
  const square = count <= ONE_ROW ? count : Math.ceil(Math.sqrt(count));
  const columns = [square, square + 1].find((each) => count % each === 0) ?? square;
  const scale = Math.min(1, Math.floor((maxWidth + GAP) / columns - GAP) / size[0]);
  const [cellWidth, cellHeight] = size.map((side) => Math.max(1, Math.round(side * scale)));
  const [width, height] = [
    columns * (cellWidth + GAP) - GAP,
    Math.ceil(count / columns) * (cellHeight + LABEL_HEIGHT + GAP) - GAP,
  ];
  if (width * height > LIMITS.picturePixels) {
    const limit = `the limit of ${formatCount(LIMITS.picturePixels)} pixels`;
    throw new InputError(`A sheet of ${width}x${height} passes ${limit}. Ask for fewer frames, or smaller ones.`);
  }
  return { columns, cell: [cellWidth, cellHeight], width, height };
}

function paste(sheet: Picture, { width, height, pixels }: Picture, left: number, top: number): void {
  for (let y = 0; y < height; y++) {
    sheet.pixels.set(pixels.subarray(4 * width * y, 4 * width * (y + 1)), 4 * ((top + y) * sheet.width + left));
  }
}
