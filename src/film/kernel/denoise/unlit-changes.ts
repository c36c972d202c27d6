// An unlit surface may appear or vanish between two frames, as a counter's digit does, and its shadow with it. Noise
// hides a soft shadow from the network that weighs frames, so blending would leave a faint dark ghost. The surface
// itself has no noise, so this file finds where it changes, and trust.ts does not blend the two frames near there.

import { exists, Values } from "../../../base/kernel/arrays";
import { Film } from "../film";
import { MOTION_BITS } from "../guides";
import { within } from "./grid";
import { onwardAt, slotsOf } from "./reproject";
import { CELL, Region, SLOTS, Workspace } from "./workspace";

/**
 * A pixel has changed if unlit surfaces cover none of it in one frame, and at least this many 255ths of it in the
 * other. An edge that is only misaligned by half a pixel differs by less.
 */
const MOSTLY_UNLIT = 192;
const OUTSIDE = -1;
/**
 * Two frames are not blended within this many cells (of 4×4 pixels) of an unlit surface that appears or vanishes. The
 * distance is less than `CONTEXT`, the overlap between the regions that are denoised separately.
 */
const REACH = 6;

/**
 * Finds where an unlit surface appears or vanishes, among `count` pixels from the region's (`left`, `y`) rightwards.
 * `reprojectRun` must just have been called for them. `workspace.unlitChanges` has a word for each cell of 4×4 pixels,
 * in which this sets the bit of each neighbouring frame that has such a change.
 */
export function noteUnlitChanges(region: Region, left: i32, y: i32, count: i32): void {
  const workspace = region.workspace;
  const middle = workspace.films.get(0);
  const own = middle.unlitShare;
  if (!exists(own) || region.top + y >= own.height) return;
  const cells = changetype<Values<i32>>(workspace.unlitChanges.at(0, y / CELL));
  for (let slot = 1; slot < SLOTS; slot++) {
    const film = workspace.films.get(slot);
    if (!exists(film) || !exists(film.unlitShare)) continue;
    for (let i = 0; i < min(count, own.width - region.left - left); i++) {
      const place = slotsOf(i).at(slot).place;
      const there = shareAt(film, place);
      if (!differ(own.row(region.top + y).get(region.left + left + i), there)) continue;
      // The neighbouring frame's surface is followed back to the frame being denoised. If the two agree there, one
      // surface has only moved in front of another, and nothing has appeared or vanished.
      if (!differ(shareAt(middle, followBack(workspace, slot, place)), there)) continue;
      cells.set((left + i) / CELL, cells.get((left + i) / CELL) | (1 << slot));
    }
  }
}

function differ(share: i32, other: i32): bool {
  return min(share, other) === 0 && max(share, other) >= MOSTLY_UNLIT;
}

/**
 * Returns how many 255ths of the pixel nearest to `place` show an unlit surface, or `OUTSIDE` if that pixel is off the
 * picture.
 */
function shareAt(film: Film, place: v128): i32 {
  const shares = film.unlitShare;
  const x = nearestPixel(i32x4.extract_lane(place, 0));
  const y = nearestPixel(i32x4.extract_lane(place, 1));
  return x === within(x, shares.width) && y === within(y, shares.height) ? <i32>shares.row(y).get(x) : OUTSIDE;
}

/**
 * Follows motion vectors from `place` in neighbouring frame `slot`, and returns that point in the frame being denoised.
 */
function followBack(workspace: Workspace, slot: i32, place: v128): v128 {
  for (let each = slot; each > 0; each -= 2) {
    const film = workspace.films.get(each);
    const x = within(nearestPixel(i32x4.extract_lane(place, 0)), film.color.width);
    const y = within(nearestPixel(i32x4.extract_lane(place, 1)), film.color.height);
    // `onwardAt` leads away from the frame being denoised, so it is told the opposite side in order to lead back.
    place = i32x4.add(place, onwardAt(film, (slot & 1) === 1, x, y));
  }
  return place;
}

function nearestPixel(coordinate: i32): i32 {
  return (coordinate + 16) >> MOTION_BITS;
}

/** Whether an unlit surface appears or vanishes near cell (x, y), between the frame being denoised and frame `slot`. */
export function isNearUnlitChange(workspace: Workspace, slot: i32, x: i32, y: i32): bool {
  if (!exists(workspace.films.get(0).unlitShare)) return false;
  const changes = workspace.unlitChanges;
  let slots = 0;
  for (let row = max(y - REACH, 0); row <= min(y + REACH, changes.height - 1); row++) {
    const cells = changetype<Values<i32>>(changes.at(0, row));
    for (let column = max(x - REACH, 0), last = min(x + REACH, changes.width - 1); column <= last; column++) {
      slots |= cells.get(column);
    }
  }
  return (slots & (1 << slot)) !== 0;
}
