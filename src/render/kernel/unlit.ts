// An unlit surface shows its own colour, and needs no shading. So when a camera ray hits one that is partly
// transparent, the path need not choose at random between the surface and what is behind. It adds the surface's colour
// times its opacity, and goes on with the rest of its throughput.

import { along, scaled, withW, wOf } from "../../math/kernel/vector";
import { recordLayer } from "./guides/record";
import { PathState } from "./path-state";

/** Adds the colour of the unlit surface at which the path ends. Such a surface shows in mirrors, but lights nothing. */
export function addUnlit(path: PathState): void {
  if (path.diffuseBounces > 0) return;
  addShare(path, 1);
  path.isExact = path.isSeenThrough;
  path.endsAtUnlit = path.depth === 0;
}

/** Whether the camera's ray has come straight to an unlit surface, which shows only its own colour. */
export function isAtUnlitLayer(path: PathState): bool {
  const surface = path.surface;
  return path.depth === 0 && path.straightPasses === 0 && surface.drawable.showsOnlyColor(surface.material);
}

/**
 * Blends in the colour of a partly transparent unlit surface, behind any that the camera's ray has already passed.
 * Returns false, and does nothing, if the surface is opaque.
 */
export function passesUnlitLayer(path: PathState): bool {
  const surface = path.surface;
  const fade = surface.drawable.fade;
  const opacity = surface.params.opacity * path.fades.chanceOf(fade);
  if (opacity >= 1) return false;
  if (!(opacity > 0)) return true;
  const share = opacity * (1 - wOf(path.unlit));
  addShare(path, opacity);
  if (path.isFlat) path.isFlat = path.frame.isFlat(surface.drawable, surface.material);
  if (path.needsGuides) recordLayer(path, share);
  path.unlit = along(path.unlit, withW(surface.params.color, 1), share);
  path.throughput = scaled(path.throughput, 1 - opacity);
  path.fades.noteMiss(fade, surface.params.opacity);
  return true;
}

function addShare(path: PathState, opacity: f32): void {
  if (path.splitsLightGroups()) path.groupSums.selectUnlit();
  // Exposure later multiplies the film by `gain`, so dividing here makes an unlit colour come out as given. When light
  // is stored per light group, to be mixed after rendering, the division is left until that mixing.
  path.addRadiance(scaled(path.surface.params.color, path.splitsLightGroups() ? opacity : opacity / path.frame.gain));
  if (path.splitsLightGroups() && path.isSeenThrough) {
    path.groupSums.countSample(path.groupSums.lightGroups.unlitShare, opacity * path.openShare());
  }
}
