// A workspace holds all that the denoiser's stages read and write. A large picture goes through it a region at a time.

import { Arena, create } from "../../../base/kernel/arena";
import { exists, newRecords, newValues, Records, Values } from "../../../base/kernel/arrays";
import { Film } from "../film";
import { Layer } from "../network/convolution";
import { Plane } from "../plane";
import { Grid, newGrid } from "./grid";
import { newTapTable, TapTable } from "./resample";
import { newSpans, Spans } from "./spans";

/** A window is the run of frames that are blended. It has at most this many on each side of the middle one. */
export const RADIUS = 3;
/** A window's slots hold the frame itself, then one before, one after, two before, and so on. */
export const SLOTS = 1 + 2 * RADIUS;
/** Neighbouring frames are judged in cells, which are squares this many pixels wide. */
export const CELL = 4;
export const LEVELS = 4;
/**
 * This many of the U-Net's finest levels skip the cells that have one colour. Coarser levels read farther than the
 * margin over which that colour was checked.
 */
const PLAIN_LEVELS = 2;

/** Returns how many frames after the one being denoised a slot's frame stands. It is negative for an earlier frame. */
export function offsetOfSlot(slot: i32): i32 {
  return (slot & 1) === 0 ? slot >> 1 : -((slot + 1) >> 1);
}

/** These are one frame's means over a cell of the middle frame, once its pixels have been followed there. */
@unmanaged
export class CellMeans {
  toned: v128;
  albedo: v128;
  geometry: v128;
  differences: v128;
  motion: v128;
}

/** A signal is one pixel's colour and guides, after the frames have been blended into one. */
@unmanaged
export class Signal {
  color: v128;
  albedo: v128;
  /** This holds the normal in x and y, depth in z, and the brightness about as a display shows it in w. */
  geometry: v128;
}

/** This says how noisy a pixel of the merged frames is. */
@unmanaged
export class Noise {
  standardError: f32;
  inverseRootCount: f32;
}

@unmanaged
export class Filtered {
  color: v128;
  /** The coarser level's correction to `color` is multiplied by this: the albedo, times a share from the network. */
  correctionScale: v128;
}

/** A level is one size in the U-Net. Each is half as wide and as high as the one before. */
@unmanaged
export class Level {
  down: Layer;
  up: Layer;
  head: Layer;
  /** This layer makes the activations that go up to the finer level. The finest level has no `lift` or `lifted`. */
  lift: Layer;
  input: Grid;
  skip: Grid;
  lifted: Grid;
  signal: Grid;
  filtered: Grid;
  spans: Spans;
  finer: Level;
  coarser: Level;
}

@unmanaged
export class Workspace {
  /** Exposure multiplies each channel by its gain, which is 1 for alpha. */
  gains: v128;
  /**
   * Each frame of the window has its film here, in `offsetOfSlot`'s order, unless it is past a cut or the clip's end.
   */
  films: Values<Film>;
  neighborCount: i32;
  /** A region of the picture has this size before it is cropped to its noisy pixels. */
  fullWidth: i32;
  fullHeight: i32;
  /** Every pixel has at least this many samples. */
  samples: i32;
  hasError: bool;
  output: Plane<v128>;
  catmullRom: TapTable;
  /** `cellColors` and `spans` have one entry for each cell of 4×4 pixels. They say which cells are of one colour. */
  cellColors: Grid;
  spans: Spans;
  /** This is the first of the three layers of the network that weighs a neighbouring frame. */
  trust: Layer;
  /** Each pixel of this grid holds a cell's `CellMeans` for every frame of the window. */
  cells: Grid;
  /** Each neighbouring frame has a grid of the activations that the layer `trust` gives. */
  hidden: Values<Grid>;
  /**
   * Each cell has a vector for every neighbouring frame. Its x is the logit of the frame's weight. The other lanes are
   * what a unit of difference in light, guides and motion adds to that logit.
   */
  trustTerms: Grid;
  /** This holds each pixel's `Noise`, except in the runs of one colour that the denoiser skips. */
  noise: Grid;
  levels: Records<Level>;
}

@unmanaged
export class Region {
  workspace: Workspace;
  /** The region starts at this pixel of the picture. */
  left: i32;
  top: i32;
  /** Regions overlap, so each writes only these columns and rows of the picture. */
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
    workspace.trustTerms = newGrid(arena, width / CELL, height / CELL, SLOTS * sizeof<v128>());
  }
  workspace.noise = newGrid(arena, width, height, offsetof<Noise>());
  workspace.levels = newRecords<Level>(arena, LEVELS);
  let last = weights.next().next();
  for (let i = 0; i < LEVELS; i++) {
    const level = workspace.levels.at(i);
    level.down = last.next();
    level.up = level.down.next();
    level.head = level.up.next();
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
  workspace.noise.resize(width, height);
  for (let slot = 1; slot < SLOTS; slot++) {
    if (exists(workspace.hidden.get(slot))) workspace.hidden.get(slot).resize(across, down);
  }
  if (workspace.neighborCount > 0) {
    workspace.cells.resize(across, down);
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
