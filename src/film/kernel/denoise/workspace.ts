// A workspace holds all that the denoiser's stages read and write. A large picture goes through it a region at a time.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newRecords, newValues, Records, Values } from "../../../base/kernel/arrays";
import { Film } from "../film";
import { Layer } from "../network/convolution";
import { Plane } from "../plane";
import { Grid, newGrid } from "./grid";
import { newTapTable, TapTable } from "./resample";
import { newSpans, Spans } from "./spans";

/** The denoiser blends a frame with at most this many frames before it, and as many after it. */
export const RADIUS = 3;
/**
 * Each blended frame has a number, called its slot. Slot 0 is the frame being denoised, slot 1 the frame before it,
 * slot 2 the frame after it, slot 3 the frame two before it, and so on.
 */
export const SLOTS = 1 + 2 * RADIUS;
/** A network weighs each neighbouring frame once for each cell, which is a square this many pixels wide. */
export const CELL = 4;
export const LEVELS = 4;
/**
 * The U-Net works at `LEVELS` resolutions. At this many of the highest, it computes only one pixel for each stretch of
 * a row that has one colour. It cannot do so at lower resolutions, where its filters reach past the area that was
 * checked to have that colour.
 */
const PLAIN_LEVELS = 2;

/**
 * Returns the offset in time, in frames, from the frame being denoised to the frame in `slot`. It is negative for an
 * earlier frame.
 */
export function offsetOfSlot(slot: i32): i32 {
  return (slot & 1) === 0 ? slot >> 1 : -((slot + 1) >> 1);
}

/**
 * These are the means, over a cell of 4×4 pixels of the frame being denoised, of what one frame shows at the same
 * surface points. Each field is taken from the field of that name in `Reprojected`, which describes one pixel.
 */
@unmanaged
export class CellMeans {
  toned: v128;
  albedo: v128;
  geometry: v128;
  differences: v128;
  motion: v128;
}

/** A signal is one pixel's colour, albedo and geometry, after neighbouring frames have been blended into it. */
@unmanaged
export class Signal {
  color: v128;
  albedo: v128;
  /**
   * The four lanes hold the normal's components along the camera's right and up axes, the depth, and the brightness,
   * about as a display shows it.
   */
  geometry: v128;
  /**
   * The U-Net gives these. Two pixels count for less in each other's filters the more their first three lanes differ.
   * The fourth lane is added to the logit of this pixel's weight in every filter, so that a firefly can be kept out.
   */
  features: v128;
}

/** The logit of a neighbouring frame's weight at a pixel is a sum of products, each with one lane of these. */
@unmanaged
export class TrustTerms {
  /** These multiply 1, and the pixel's differences in light, in albedo and geometry, and in motion. */
  first: v128;
  /** These multiply what `productsOf` in merge.ts gives. */
  second: v128;
}

@unmanaged
export class Filtered {
  color: v128;
  /**
   * The result at half this resolution gives a correction that is added to `color`. The correction is first multiplied
   * by this: the pixel's albedo, times a share from 0 to 1 that the network gives.
   */
  correctionScale: v128;
}

/** A level is one resolution of the U-Net. Each is half as wide and as high as the one before. */
@unmanaged
export class Level {
  down: Layer;
  up: Layer;
  features: Layer;
  head: Layer;
  /** This layer makes the activations that go up to the finer level. The finest level has no `lift` or `lifted`. */
  lift: Layer;
  input: Grid;
  skip: Grid;
  lifted: Grid;
  signal: Grid;
  filtered: Grid;
  /**
   * Only the finest level has this. It holds the variance of each pixel, as shrinkage.ts allows for it. In a run of
   * pixels of one colour, only the middle pixel's is written.
   */
  variances: Grid;
  spans: Spans;
  finer: Level;
  coarser: Level;
}

@unmanaged
export class Workspace {
  /** Exposure multiplies each channel by its gain, which is 1 for alpha. */
  gains: v128;
  /**
   * These are the films of the frames to blend: the frame being denoised, then the previous frame, the next frame, the
   * frame two before, and so on. An entry is absent if its frame lies beyond a cut or an end of the clip.
   */
  films: Values<Film>;
  neighborCount: i32;
  /**
   * The picture is denoised one rectangle at a time. This is that rectangle's size in pixels, before it is cropped to
   * the part that has noise.
   */
  fullWidth: i32;
  fullHeight: i32;
  /** Every pixel has at least this many samples. */
  samples: i32;
  hasError: bool;
  usesFilmTiles: bool;
  output: Plane<v128>;
  catmullRom: TapTable;
  /** `cellColors` and `spans` have one entry for each cell of 4×4 pixels. They say which cells are of one colour. */
  cellColors: Grid;
  spans: Spans;
  /** This is the first of the three layers of the network that weighs a neighbouring frame. */
  trust: Layer;
  /** For each cell of 4×4 pixels, this grid holds one `CellMeans` for each of the frames that are blended. */
  cells: Grid;
  /**
   * For each cell of 4×4 pixels, this has a bit for each neighbouring frame. The bit is set if an unlit surface appears
   * or vanishes there, between that frame and the one being denoised.
   */
  unlitChanges: Grid;
  /** For each neighbouring frame, this holds the outputs of the first layer (`trust`) of the network that weighs it. */
  hidden: Values<Grid>;
  /** For each cell of 4×4 pixels, this grid holds one `TrustTerms` for each neighbouring frame. */
  trustTerms: Grid;
  levels: Records<Level>;
}

@unmanaged
export class Region {
  workspace: Workspace;
  /** The region starts at this pixel of the picture. */
  left: i32;
  top: i32;
  /** The picture is denoised in overlapping rectangles (regions). Each writes only these columns and rows of it. */
  firstColumn: i32;
  endColumn: i32;
  firstRow: i32;
  endRow: i32;
}

/** Makes a workspace for regions of the picture that are `width` by `height`. Both must divide by 8. */
export function newWorkspace(arena: Arena, films: Values<Film>, weights: Layer, width: i32, height: i32): Workspace {
  const workspace = create<Workspace>(arena);
  workspace.films = films;
  workspace.fullWidth = width;
  workspace.fullHeight = height;
  workspace.trust = weights;
  workspace.catmullRom = newTapTable(arena);
  workspace.cellColors = newGrid(arena, width / CELL, height / CELL, sizeof<v128>());
  workspace.spans = newSpans(arena, width / CELL, height / CELL);
  workspace.hidden = newValues<Grid>(arena, SLOTS);
  for (let slot = 1; slot < SLOTS; slot++) {
    if (!exists(films.get(slot))) continue;
    workspace.neighborCount++;
    workspace.hidden.set(slot, newGrid(arena, width / CELL, height / CELL, 2 * weights.outputs));
  }
  if (workspace.neighborCount > 0) {
    workspace.cells = newGrid(arena, width / CELL, height / CELL, SLOTS * offsetof<CellMeans>());
    workspace.unlitChanges = newGrid(arena, width / CELL, height / CELL, sizeof<i32>());
    workspace.trustTerms = newGrid(arena, width / CELL, height / CELL, SLOTS * offsetof<TrustTerms>());
  }
  workspace.levels = newRecords<Level>(arena, LEVELS);
  workspace.levels.at(0).variances = newGrid(arena, width, height, sizeof<f32>());
  let last = weights.next().next();
  for (let i = 0; i < LEVELS; i++) {
    const level = workspace.levels.at(i);
    level.down = last.next();
    level.up = level.down.next();
    level.features = level.up.next();
    level.head = level.features.next();
    level.input = newGrid(arena, width >> i, height >> i, 2 * level.down.inputs);
    level.skip = newGrid(arena, width >> i, height >> i, 2 * level.down.outputs);
    level.signal = newGrid(arena, width >> i, height >> i, offsetof<Signal>());
    level.filtered = newGrid(arena, width >> i, height >> i, offsetof<Filtered>());
    level.spans =
      i < PLAIN_LEVELS ? workspace.spans.enlarged(arena, ctz(CELL) - i) : newSpans(arena, width >> i, height >> i);
    last = level.head;
    if (i === 0) continue;
    level.finer = workspace.levels.at(i - 1);
    level.finer.coarser = level;
    level.lift = last = level.head.next();
    // `lifted` shares the grid of `input`, which has the same channels, and is no longer read once `lifted` is written.
    level.lifted = level.input;
  }
  return workspace;
}

/** Resizes every grid for a region of this size, which must divide by 8 and be no more than the full size. */
export function resizeWorkspace(workspace: Workspace, width: i32, height: i32): void {
  const across = width / CELL;
  const down = height / CELL;
  workspace.cellColors.resize(across, down);
  workspace.spans.reset(across, down);
  workspace.levels.at(0).variances.resize(width, height);
  for (let slot = 1; slot < SLOTS; slot++) {
    if (exists(workspace.hidden.get(slot))) workspace.hidden.get(slot).resize(across, down);
  }
  if (workspace.neighborCount > 0) {
    workspace.cells.resize(across, down);
    workspace.unlitChanges.resize(across, down);
    workspace.trustTerms.resize(across, down);
  }
  for (let i = 0; i < LEVELS; i++) {
    const level = workspace.levels.at(i);
    level.input.resize(width >> i, height >> i);
    level.skip.resize(width >> i, height >> i);
    level.signal.resize(width >> i, height >> i);
    level.filtered.resize(width >> i, height >> i);
    if (i >= PLAIN_LEVELS) level.spans.reset(width >> i, height >> i);
  }
}
