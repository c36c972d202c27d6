// This stage finds the plain cells: squares of 4×4 pixels where every sample, there and nearby, in all the frames that
// are blended, saw one colour. They have no noise. So later stages work on only one pixel of each run of plain cells,
// and copy the result along the run.

import { exists } from "../../../base/kernel/arrays";
import { absolute, minus, scaled, splat } from "../../../math/kernel/vector";
import { Film } from "../film";
import { CELL, Region, SLOTS, Workspace } from "./workspace";

/** Two colours count as the same if each channel differs by no more than this fraction of its value. */
const ROUNDING: f32 = 1e-5;

/** Stores the colour of each cell (4×4 pixels) in row `y` of cells, or NaN if its pixels differ in any frame. */
export function findCellColors(region: Region, y: i32): void {
  const workspace = region.workspace;
  const own = workspace.films.get(0).color;
  const top = region.top + CELL * y;
  for (let x = 0; x < workspace.cellColors.width; x++) {
    const left = region.left + CELL * x;
    const color = own.row(min(top, own.height - 1)).get(min(left, own.width - 1));
    let slot = 0;
    while (slot < SLOTS && cellHasOnly(color, workspace.films.get(slot), left, top)) slot++;
    v128.store(workspace.cellColors.at(x, y), slot === SLOTS ? color : splat(NaN));
  }
}

function cellHasOnly(color: v128, film: Film, left: i32, top: i32): bool {
  if (!exists(film)) return true;
  const last = film.color.width - 1;
  for (let y = top; y < top + CELL; y++) {
    const row = film.color.row(min(y, film.color.height - 1));
    for (let x = left; x < left + CELL; x++) if (!isAlike(row.get(min(x, last)), color)) return false;
  }
  return true;
}

export function findSpans(workspace: Workspace, y: i32): void {
  let first = 0;
  let wasPlain = false;
  for (let x = 0; x < workspace.cellColors.width; x++) {
    if (isPlain(workspace, x, y) === wasPlain) continue;
    workspace.spans.set(first, x, y, wasPlain);
    first = x;
    wasPlain = !wasPlain;
  }
  workspace.spans.set(first, workspace.cellColors.width, y, wasPlain);
}

function isPlain(workspace: Workspace, x: i32, y: i32): bool {
  const colors = workspace.cellColors;
  const color = v128.load(colors.at(x, y));
  // The cell is plain (free of noise) if all cells within `reach` cells of it have its one colour. With no neighbouring
  // frames, fewer samples could have hit a faint streak of motion blur, so a wider area is checked.
  const reach = workspace.neighborCount > 0 ? 1 : 2;
  for (let row = y - reach; row <= y + reach; row++) {
    for (let column = x - reach; column <= x + reach; column++) {
      if (!isAlike(v128.load(colors.nearest(column, row)), color)) return false;
    }
  }
  return true;
}

function isAlike(a: v128, b: v128): bool {
  return i32x4.all_true(f32x4.le(absolute(minus(a, b)), scaled(b, ROUNDING)));
}
