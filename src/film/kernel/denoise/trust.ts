// This stage decides how much weight each neighbouring frame gets when it is blended into the frame being denoised (the
// middle frame). A small network decides for each cell of 4×4 pixels, from how the two frames differ in that cell, and
// over the 3×3 and 7×7 cells around it.

import { exists, Records } from "../../../base/kernel/arrays";
import {
  absolute,
  fastMax,
  minus,
  plus,
  scaled,
  square,
  sumOf,
  times,
  withW,
  xOf,
  zero,
} from "../../../math/kernel/vector";
import { inverseRootCountOf, standardErrorOf } from "../guides";
import { logarithm, sumOfSizes, sumsOf, toneOfCompressed } from "../lanes";
import { convolve, LOGIT_SCALE, loadActivations, loadFactors, setFourInputs } from "../network/convolution";
import { TrustInput } from "../network/inputs";
import { bandScratch } from "../steps";
import { Grid, within } from "./grid";
import { PIXEL_RUN, reprojectRun, slotsOf } from "./reproject";
import { fillRow } from "./spans";
import { isNearUnlitChange, noteUnlitChanges } from "./unlit-changes";
import { CELL, CellMeans, RADIUS, Region, SLOTS, TrustTerms, Workspace } from "./workspace";

/** The network's layers are run on this many cells (squares of 4×4 pixels) at once. */
const RUN = 4;
/**
 * The faint edge of a moving object's blur leaves a ghost when frames are blended. The network that weighs frames
 * allows that, since the ghost adds less error than blending removes. So where a neighbouring frame has different
 * motion vectors and more samples, the logit of its weight is lowered by up to this × the two frames' difference in
 * albedo and geometry. With one sample a pixel that difference is too noisy, and the rule is off.
 */
const GHOST_PENALTY: f32 = 700;
/** A neighbouring frame is given this logit to leave it out. Its weight, the sigmoid of the logit, is then almost 0. */
const UNTRUSTED: f32 = -12;

/**
 * A change is a neighbouring frame's displayed light minus that of the frame being denoised. It is averaged over one
 * cell of 4×4 pixels, and over the 3×3 and 7×7 cells around that.
 */
@unmanaged
class Change {
  inCell: v128;
  over3: v128;
  over7: v128;
}

export function averageCells(region: Region, y: i32): void {
  const changes = region.workspace.unlitChanges;
  memory.fill(changes.at(0, y), 0, changes.width * changes.pixelBytes);
  fillRow<Region>(region, region.workspace.spans, y, averageSpan, repeatMeans);
}

function averageSpan(region: Region, first: i32, end: i32, y: i32): void {
  const workspace = region.workspace;
  const isPlain = workspace.spans.isPlain(first, y);
  memory.fill(workspace.cells.at(first, y), 0, (end - first) * workspace.cells.pixelBytes);
  for (let row = 0; row < CELL; row++) {
    for (let left = CELL * first; left < CELL * end; left += PIXEL_RUN) {
      const count = min(PIXEL_RUN, CELL * end - left);
      reprojectRun(workspace, region.left + left, region.top + CELL * y + row, count, isPlain);
      noteUnlitChanges(region, left, CELL * y + row, count);
      for (let slot = 0; slot < SLOTS; slot++) {
        if (!exists(workspace.films.get(slot))) continue;
        for (let i = 0; i < count; i += CELL) addToMeans(meansAt(workspace, (left + i) / CELL, y).at(slot), i, slot);
      }
    }
  }
  for (let x = first; x < end; x++) {
    const cells = meansAt(workspace, x, y);
    for (let slot = 0; slot < SLOTS; slot++) cells.at(slot).toned = toneOfCompressed(cells.at(slot).toned);
  }
}

function repeatMeans(region: Region, first: i32, end: i32, y: i32): void {
  region.workspace.cells.repeatMiddle(first, end, y);
}

function meansAt(workspace: Workspace, x: i32, y: i32): Records<CellMeans> {
  return changetype<Records<CellMeans>>(workspace.cells.at(x, y));
}

/**
 * Adds one row of four pixels, as frame number `slot` shows them, to that frame's means over a cell of 4×4 pixels. The
 * row starts at pixel `first` of the latest `reprojectRun`.
 */
function addToMeans(cell: CellMeans, first: i32, slot: i32): void {
  const a = slotsOf(first).at(slot);
  const b = slotsOf(first + 1).at(slot);
  const c = slotsOf(first + 2).at(slot);
  const d = slotsOf(first + 3).at(slot);
  cell.toned = withRow(cell.toned, a.compressed, b.compressed, c.compressed, d.compressed);
  cell.albedo = withRow(cell.albedo, a.albedo, b.albedo, c.albedo, d.albedo);
  cell.geometry = withRow(cell.geometry, a.geometry, b.geometry, c.geometry, d.geometry);
  cell.differences = withRow(cell.differences, a.differences, b.differences, c.differences, d.differences);
  cell.motion = withRow(cell.motion, a.motion, b.motion, c.motion, d.motion);
}

function withRow(mean: v128, a: v128, b: v128, c: v128, d: v128): v128 {
  return plus(mean, scaled(plus(plus(a, b), plus(c, d)), 1 / square(<f32>CELL)));
}

/**
 * Compares each neighbouring frame with the frame being denoised, along row `y` of cells (4×4 pixels each). It runs the
 * first layer of the network that weighs frames on the differences, and stores the outputs in `workspace.hidden`.
 */
export function compareCells(workspace: Workspace, y: i32): void {
  fillRow<Workspace>(workspace, workspace.spans, y, compareSpan, repeatHidden);
  for (let slot = 1; slot < SLOTS; slot++) {
    if (exists(workspace.hidden.get(slot))) workspace.hidden.get(slot).clearOverrun(y);
  }
}

function compareSpan(workspace: Workspace, start: i32, end: i32, y: i32): void {
  const changes = changetype<Records<Change>>(bandScratch());
  const inputs = changetype<usize>(changes.at(SLOTS));
  const inputBytes = 2 * workspace.trust.inputs;
  for (let first = start; first < end; first += RUN) {
    for (let i = 0; i < min(RUN, end - first); i++) {
      const x = first + i;
      const mean = findChanges(workspace, x, y, changes);
      for (let slot = 1; slot < SLOTS; slot++) {
        if (!exists(workspace.films.get(slot))) continue;
        const cells = meansAt(workspace, x, y);
        storeComparisons(inputs + (slot * RUN + i) * inputBytes, workspace, slot, cells, changes, mean);
      }
    }
    for (let slot = 1; slot < SLOTS; slot++) {
      const hidden = workspace.hidden.get(slot);
      if (exists(hidden)) convolve(workspace.trust, inputs + slot * RUN * inputBytes, 0, hidden.at(first, y), RUN);
    }
  }
}

function repeatHidden(workspace: Workspace, first: i32, end: i32, y: i32): void {
  for (let slot = 1; slot < SLOTS; slot++) {
    if (exists(workspace.hidden.get(slot))) workspace.hidden.get(slot).repeatMiddle(first, end, y);
  }
}

/**
 * Fills `changes`, from entry 1 on, with each neighbouring frame's light minus that of the frame being denoised, around
 * cell (x, y). Returns the mean of those differences within that one cell (`inCell`) over all the frames, counting 0
 * for the frame being denoised.
 */
function findChanges(workspace: Workspace, x: i32, y: i32, changes: Records<Change>): v128 {
  const own = changes.at(0);
  let sum = zero();
  for (let slot = 0; slot < SLOTS; slot++) {
    if (!exists(workspace.films.get(slot))) continue;
    const change = changes.at(slot);
    change.inCell = boxMean(workspace.cells, slot, x, y, 0);
    change.over3 = boxMean(workspace.cells, slot, x, y, 1);
    change.over7 = boxMean(workspace.cells, slot, x, y, 3);
    if (slot === 0) continue;
    change.inCell = minus(change.inCell, own.inCell);
    change.over3 = minus(change.over3, own.over3);
    change.over7 = minus(change.over7, own.over7);
    sum = plus(sum, change.inCell);
  }
  return scaled(sum, 1 / (1 + <f32>workspace.neighborCount));
}

function boxMean(cells: Grid, slot: i32, x: i32, y: i32, reach: i32): v128 {
  let sum = zero();
  for (let row = y - reach; row <= y + reach; row++) {
    const start = cells.at(0, within(row, cells.height)) + slot * offsetof<CellMeans>();
    for (let column = x - reach; column <= x + reach; column++) {
      sum = plus(sum, changetype<CellMeans>(start + within(column, cells.width) * cells.pixelBytes).toned);
    }
  }
  return scaled(sum, 1 / square(2 * <f32>reach + 1));
}

/** Stores at address `at` the inputs from which the network weighs neighbouring frame `slot` in one cell of pixels. */
function storeComparisons(
  at: usize,
  workspace: Workspace,
  slot: i32,
  cells: Records<CellMeans>,
  changes: Records<Change>,
  mean: v128,
): void {
  const middle = cells.at(0);
  const cell = cells.at(slot);
  const change = changes.at(slot);
  const oppositeSlot = ((slot - 1) ^ 1) + 1;
  const isPaired = exists(workspace.films.get(oppositeSlot));
  const opposite = isPaired ? changes.at(oppositeSlot) : change;
  const paired = scaled(plus(change.inCell, opposite.inCell), 0.5);
  const pairedOver3 = scaled(plus(change.over3, opposite.over3), 0.5);
  setFourInputs(at, TrustInput.change, sizesOf(change.inCell, change.over3, change.over7, minus(change.inCell, mean)));
  setFourInputs(at, TrustInput.pairedChange, sizesOf(paired, pairedOver3, mean, minus(cell.albedo, middle.albedo)));
  const errors = f32x4(standardErrorOf(middle.geometry), standardErrorOf(cell.geometry), 0, 0);
  setFourInputs(at, TrustInput.lightDifference, logarithm(v128.shuffle<f64>(cell.differences, errors, 0, 2)));
  const turn = sumOfSizes(times(minus(cell.geometry, middle.geometry), f32x4(1, 1, 0, 0)));
  const others = f32x4(
    turn,
    inverseRootCountOf(middle.albedo),
    inverseRootCountOf(cell.albedo),
    sumOf(middle.toned) / 3,
  );
  setFourInputs(at, TrustInput.normalChange, logarithm(others));
  setFourInputs(at, TrustInput.mismatch, scaled(cell.motion, 2));
  const framesApart = <f32>((slot + 1) >> 1) / <f32>RADIUS;
  const settings = f32x4(framesApart, <f32>workspace.usesFilmTiles, <f32>isPaired, <f32>(workspace.samples < 2));
  setFourInputs(at, TrustInput.framesApart, settings);
}

/** Takes four vectors, and returns for each the logarithm of the sum of the absolute values of its first three lanes. */
function sizesOf(a: v128, b: v128, c: v128, d: v128): v128 {
  return logarithm(sumsOf(withW(absolute(a), 0), withW(absolute(b), 0), withW(absolute(c), 0), withW(absolute(d), 0)));
}

/**
 * Runs the last two layers of the network that weighs neighbouring frames, along row `y` of cells (4×4 pixels each). It
 * fills `trustTerms`, from which merge.ts finds each frame's weight at each pixel.
 */
export function judgeCells(workspace: Workspace, y: i32): void {
  fillRow<Workspace>(workspace, workspace.spans, y, judgeSpan, repeatTerms);
}

function repeatTerms(workspace: Workspace, first: i32, end: i32, y: i32): void {
  workspace.trustTerms.repeatMiddle(first, end, y);
}

function judgeSpan(workspace: Workspace, start: i32, end: i32, y: i32): void {
  const second = workspace.trust.next();
  const third = second.next();
  const between = bandScratch();
  const outputs = between + RUN * 2 * second.outputs;
  for (let slot = 1; slot < SLOTS; slot++) {
    const hidden = workspace.hidden.get(slot);
    for (let first = start; exists(hidden) && first < end; first += RUN) {
      convolve(second, hidden.at(first, y), hidden.rowBytes, between, RUN);
      convolve(third, between, 0, outputs, RUN);
      for (let i = 0; i < RUN; i++) {
        const at = outputs + i * 2 * third.outputs;
        const isOut = isNearUnlitChange(workspace, slot, first + i, y);
        const logit = isOut ? UNTRUSTED : LOGIT_SCALE * xOf(loadActivations(at));
        const penalty = f32x4(0, 0, ghostPenalty(workspace, meansAt(workspace, first + i, y), slot), 0);
        const terms = changetype<Records<TrustTerms>>(workspace.trustTerms.at(first + i, y)).at(slot);
        terms.first = f32x4.replace_lane(f32x4.neg(plus(loadFactors(at), penalty)), 0, logit);
        terms.second = f32x4.neg(loadFactors(at + 2 * 4));
      }
    }
  }
}

function ghostPenalty(workspace: Workspace, cells: Records<CellMeans>, slot: i32): f32 {
  if (workspace.samples < 2) return 0;
  const fewer = square(inverseRootCountOf(cells.at(0).albedo)) - square(inverseRootCountOf(cells.at(slot).albedo));
  return GHOST_PENALTY * xOf(cells.at(slot).motion) * fastMax(fewer, 0);
}
