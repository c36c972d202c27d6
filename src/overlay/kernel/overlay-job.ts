// An overlay job has all threads put one drawing on a canvas. Each thread takes a band (a row of tiles) at a time.
import { Arena, create } from "../../base/kernel/arena";
import { newRecords, Records } from "../../base/kernel/arrays";
import { Canvas } from "./canvas";
import { ContourList, newContourList } from "./contours";
import { Drawing } from "./drawing";
import { Exposure, newExposure } from "./exposure";
import { TILE_HEIGHT, TILE_WIDTH } from "./grid";
import { boxOf } from "./moving-point";
import { newOcclusion, Occlusion } from "./occlusion";
import { hashOf } from "./tile-hash";

/** A workspace is one thread's scratch memory. */
@unmanaged
class Workspace {
  band: ContourList;
  tile: ContourList;
  occlusion: Occlusion;
  exposure: Exposure;
}

@unmanaged
export class OverlayJob {
  drawing: Drawing;
  canvas: Canvas;
  workspaces: Records<Workspace>;
  workspacesTaken: i32;
  bandsTaken: i32;
}

export function newOverlayJob(arena: Arena, drawing: Drawing, canvas: Canvas, threads: i32): OverlayJob {
  let points = 0;
  let contours = 0;
  for (let band = 0; band < drawing.bandCount; band++) {
    points = max(points, drawing.pointsInBand.get(band));
    contours = max(contours, drawing.contoursInBand.get(band) + drawing.layerMarkCount);
  }
  const cuts = 2 * contours + drawing.rampPieceCount;
  const job = create<OverlayJob>(arena);
  job.drawing = drawing;
  job.canvas = canvas;
  job.workspaces = newRecords<Workspace>(arena, threads);
  for (let i = 0; i < threads; i++) {
    const workspace = job.workspaces.at(i);
    workspace.band = newContourList(arena, contours, points);
    workspace.tile = newContourList(arena, contours, points);
    workspace.occlusion = newOcclusion(arena);
    workspace.exposure = newExposure(arena, contours, points, cuts);
  }
  return job;
}

/** Draws rows of tiles until none is left. Each thread calls this once for a job. */
export function drawBands(job: OverlayJob): void {
  const at = changetype<usize>(job);
  const workspace = job.workspaces.at(atomic.add<i32>(at, 1, offsetof<OverlayJob>("workspacesTaken")));
  while (true) {
    const band = atomic.add<i32>(at, 1, offsetof<OverlayJob>("bandsTaken"));
    if (band >= job.drawing.bandCount) return;
    drawBand(job.drawing, job.canvas, band, workspace);
  }
}

/** Cancels the job: threads finish the rows of tiles that they hold, and take no more. */
export function abandonOverlay(job: OverlayJob): void {
  atomic.store<i32>(changetype<usize>(job), job.drawing.bandCount, offsetof<OverlayJob>("bandsTaken"));
}

function drawBand(drawing: Drawing, canvas: Canvas, band: i32, workspace: Workspace): void {
  const top = band * TILE_HEIGHT;
  const bottom = <f32>(top + TILE_HEIGHT);
  const tile = workspace.tile;
  const region = boxOf(0, <f32>top, <f32>(canvas.tilesAcross * TILE_WIDTH), bottom);
  workspace.band.takeFromDrawing(drawing, region, tile.points);
  const hashes = canvas.hashes.from(band * canvas.tilesAcross);
  for (let column = 0; column < canvas.tilesAcross; column++) {
    const left = column * TILE_WIDTH;
    tile.takeFrom(workspace.band, boxOf(<f32>left, <f32>top, <f32>(left + TILE_WIDTH), bottom));
    const hash = hashOf(tile);
    if (hash === hashes.get(column)) continue;
    hashes.set(column, hash);
    canvas.clearTile(left, top);
    if (tile.pointCount === 0) continue;
    workspace.occlusion.cull(tile);
    canvas.blendTile(workspace.exposure.expose(tile), left, top);
  }
}
