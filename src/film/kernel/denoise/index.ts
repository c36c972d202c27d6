// The denoiser's stages, in order. docs/denoiser.md describes them, and train/network.py is the same network.

import { Arena, create } from "../../../base/kernel/arena";
import { Values } from "../../../base/kernel/arrays";
import { splat, withW } from "../../../math/kernel/vector";
import { Film } from "../film";
import { Plane } from "../plane";
import { StepList } from "../steps";
import { correctRow, findCorrection, writeRow } from "./compose";
import { Layer } from "./convolution";
import { filterRow } from "./filter";
import { findContrast, mergeRow } from "./merge";
import { findCellColors, findSpans } from "./plain";
import { encodeRow, liftRow, poolRow } from "./pyramid";
import { averageCells, compareCells, judgeCells } from "./trust";
import { LEVELS, Level, newWorkspace, Region, Workspace } from "./workspace";

/** `films` has one for each slot. `width` and `height` are a region's, and divide by 8. */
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
  keepsTexture: bool,
): Workspace {
  const workspace = newWorkspace(arena, films, weights, width, height);
  workspace.output = output;
  workspace.gains = withW(splat(gain), 1);
  workspace.samples = samples;
  workspace.hasError = hasError;
  workspace.keepsTexture = keepsTexture;
  return workspace;
}

/** The region starts at `left` and `top`. It gives the picture's columns and rows from each first up to each end. */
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
  steps.add<Region>(arena, findCellColors, region, 0, workspace.cellColors.height);
  steps.add<Workspace>(arena, findSpans, workspace, 0, workspace.cellColors.height);
  if (workspace.neighborCount > 0) {
    steps.add<Region>(arena, averageCells, region, 0, workspace.cells.height);
    steps.add<Workspace>(arena, compareCells, workspace, 0, workspace.cells.height);
    steps.add<Workspace>(arena, judgeCells, workspace, 0, workspace.cells.height);
  }
  const finest = workspace.levels.at(0);
  steps.add<Region>(arena, mergeRow, region, 0, finest.signal.height);
  for (let i = 0; i < LEVELS; i++) {
    addStage(arena, steps, i === 0 ? findContrast : poolRow, workspace.levels.at(i));
    addStage(arena, steps, encodeRow, workspace.levels.at(i));
  }
  addStage(arena, steps, filterRow, workspace.levels.at(LEVELS - 1));
  for (let i = LEVELS - 2; i >= 0; i--) {
    const level = workspace.levels.at(i);
    addStage(arena, steps, liftRow, level);
    addStage(arena, steps, filterRow, level);
    addStage(arena, steps, findCorrection, level.coarser);
    if (i > 0) addStage(arena, steps, correctRow, level);
  }
  steps.add<Region>(arena, writeRow, region, firstRow, endRow);
}

function addStage(arena: Arena, steps: StepList, doRow: (level: Level, y: i32) => void, level: Level): void {
  steps.add<Level>(arena, doRow, level, 0, level.signal.height);
}
