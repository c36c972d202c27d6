// This file lists the denoiser's stages in order. docs/denoiser.md describes them, and train/network.py trains their
// networks.

import { Arena, create } from "../../../base/kernel/arena";
import { Values } from "../../../base/kernel/arrays";
import { splat, withW } from "../../../math/kernel/vector";
import { Film } from "../film";
import { Layer } from "../network/convolution";
import { Plane } from "../plane";
import { StepList } from "../steps";
import { correctRow, findCorrection, finishRow, writeRow } from "./compose";
import { cropRegion } from "./crop";
import { filterRow, findFeatures } from "./filter";
import { Grid } from "./grid";
import { mergeRow } from "./merge";
import { findContrast } from "./pixel-inputs";
import { findCellColors, findSpans } from "./plain";
import { encodeRow, liftRow, poolRow } from "./pyramid";
import { averageCells, compareCells, judgeCells } from "./trust";
import { LEVELS, Level, newWorkspace, Region, Workspace } from "./workspace";

/**
 * Makes the denoiser's working memory. `films` holds the film of the frame to denoise, then those of the previous
 * frame, the next frame, the frame two before, and so on. `width` and `height` are the size in pixels of a region, the
 * part of the picture that is denoised at once. Both must be multiples of 8.
 */
export function newDenoiser(
  arena: Arena,
  films: Values<Film>,
  weights: Layer,
  output: Plane<v128>,
  width: i32,
  height: i32,
  gain: f32,
  samples: i32,
  hasError: bool,
  usesFilmTiles: bool,
): Workspace {
  const workspace = newWorkspace(arena, films, weights, width, height);
  workspace.output = output;
  workspace.gains = withW(splat(gain), 1);
  workspace.samples = samples;
  workspace.hasError = hasError;
  workspace.usesFilmTiles = usesFilmTiles;
  return workspace;
}

/**
 * Adds the steps that denoise one region of the picture, which starts at `left` and `top`. Regions overlap, so this one
 * writes only the columns from `firstColumn` up to `endColumn`, and the rows from `firstRow` up to `endRow`.
 */
export function addDenoising(
  arena: Arena,
  steps: StepList,
  workspace: Workspace,
  left: i32,
  firstColumn: i32,
  endColumn: i32,
  top: i32,
  firstRow: i32,
  endRow: i32,
): void {
  const region = create<Region>(arena);
  region.workspace = workspace;
  region.left = left;
  region.top = top;
  region.firstColumn = firstColumn;
  region.endColumn = endColumn;
  region.firstRow = firstRow;
  region.endRow = endRow;
  steps.add<Region>(arena, cropRegion, region, 0, 1);
  const cells = workspace.cellColors;
  addRows<Region>(arena, steps, findCellColors, region, cells);
  addRows<Workspace>(arena, steps, findSpans, workspace, cells);
  if (workspace.neighborCount > 0) {
    addRows<Region>(arena, steps, averageCells, region, cells);
    addRows<Workspace>(arena, steps, compareCells, workspace, cells);
    addRows<Workspace>(arena, steps, judgeCells, workspace, cells);
  }
  addRows<Region>(arena, steps, mergeRow, region, workspace.levels.at(0).signal);
  for (let i = 0; i < LEVELS; i++) {
    addStage(arena, steps, i === 0 ? findContrast : poolRow, workspace.levels.at(i));
    addStage(arena, steps, encodeRow, workspace.levels.at(i));
  }
  for (let i = LEVELS - 1; i >= 0; i--) {
    const level = workspace.levels.at(i);
    if (i < LEVELS - 1) addStage(arena, steps, liftRow, level);
    addStage(arena, steps, findFeatures, level);
    addStage(arena, steps, filterRow, level);
    if (i === LEVELS - 1) continue;
    addStage(arena, steps, findCorrection, level.coarser);
    if (i > 0) addStage(arena, steps, correctRow, level);
  }
  addRows<Workspace>(arena, steps, finishRow, workspace, workspace.levels.at(0).signal);
  steps.add<Region>(arena, writeRow, region, firstRow, endRow);
}

function addStage(arena: Arena, steps: StepList, doRow: (level: Level, y: i32) => void, level: Level): void {
  addRows<Level>(arena, steps, doRow, level, level.signal);
}

@unmanaged
class RowsOfGrid {
  /** This is the index, in WebAssembly's function table, of the function that takes `job` and a row's number. */
  doRow: u32;
  job: usize;
  grid: Grid;
}

/**
 * Adds a step that calls `doRow` for each row of `grid`. An earlier step may shrink the grid to the part of the picture
 * that has noise, so rows past the grid's height at the time when this step runs are skipped.
 */
function addRows<Job>(arena: Arena, steps: StepList, doRow: (job: Job, y: i32) => void, job: Job, grid: Grid): void {
  const rows = create<RowsOfGrid>(arena);
  rows.doRow = doRow.index;
  rows.job = changetype<usize>(job);
  rows.grid = grid;
  steps.add<RowsOfGrid>(arena, doRowIfThere, rows, 0, grid.height);
}

function doRowIfThere(rows: RowsOfGrid, y: i32): void {
  if (y < rows.grid.height) call_indirect<void>(rows.doRow, rows.job, y);
}
