// Before a region of the picture is denoised, it is cropped to the pixels that have noise, and a margin around them.

import { exists } from "../../../base/kernel/arrays";
import { hasNoiseAt, NOISE_CELL } from "../noise";
import { Region, resizeWorkspace, SLOTS, Workspace } from "./workspace";

/**
 * The denoising network (a U-Net) halves its input three times, so a region's sides are multiples of this, in pixels.
 */
export const BLOCK = 8;
/** The denoiser reads this many pixels around each pixel that it changes. Regions of the picture overlap by as much. */
export const CONTEXT = 32;

/**
 * Whether this pixel has noise in any of the neighbouring frames that the denoiser blends. All are checked, since one
 * frame's rays may have hit a surface there that the other frames' rays missed.
 */
export function needsDenoising(workspace: Workspace, x: i32, y: i32): bool {
  for (let slot = 0; slot < SLOTS; slot++) {
    const film = workspace.films.get(slot);
    if (exists(film) && hasNoiseAt(film, x, y)) return true;
  }
  return false;
}

/**
 * Crops the region (a rectangle of the picture) to its noisy pixels plus a margin, and resizes the denoiser's buffers
 * to fit. If no pixel is noisy, the buffers get a size of 0.
 */
export function cropRegion(region: Region, _row: i32): void {
  const workspace = region.workspace;
  let left = i32.MAX_VALUE;
  let top = i32.MAX_VALUE;
  let right = 0;
  let bottom = 0;
  for (let y = region.firstRow; y < region.endRow; y += NOISE_CELL) {
    for (let x = region.firstColumn; x < region.endColumn; x += NOISE_CELL) {
      if (!needsDenoising(workspace, x, y)) continue;
      left = min(left, x);
      top = min(top, y);
      right = max(right, x + NOISE_CELL);
      bottom = y + NOISE_CELL;
    }
  }
  if (right === 0) {
    resizeWorkspace(workspace, 0, 0);
    return;
  }
  right = min((right + CONTEXT + BLOCK - 1) & -BLOCK, region.left + workspace.fullWidth);
  bottom = min((bottom + CONTEXT + BLOCK - 1) & -BLOCK, region.top + workspace.fullHeight);
  region.left = max((left - CONTEXT) & -BLOCK, region.left);
  region.top = max((top - CONTEXT) & -BLOCK, region.top);
  resizeWorkspace(workspace, right - region.left, bottom - region.top);
}
