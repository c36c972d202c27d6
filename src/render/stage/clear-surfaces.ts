// Whether any surface of a frame lets light by, so that a shadow ray has to look at what it hits.
import { letsLightBy } from "../../scene/material-traits.js";
import type { FrameDescription } from "./frame-description.js";
import type { DescribedInstance, SceneDescription } from "./scene-description.js";
import { hasClearMap, type SceneMaterial } from "./scene-material.js";

/** Only the instances that are in a frame count, so that one which comes later does not change it. */
export function clearSurfacesOf(scene: SceneDescription): (frame: FrameDescription) => boolean {
  const isAlwaysClear = ({ instance, materials }: DescribedInstance): boolean =>
    instance.shadow === "none" || instance.shadow === "catch" || materials.some((each) => hasClearMap(instance, each));
  const fixed = scene.described.filter(({ mover }) => mover === undefined);
  if (fixed.some(isAlwaysClear)) return () => true;
  const fixedMaterials = [...new Set(fixed.flatMap(({ materials }) => materials))];
  const clearMovers = scene.movers.map(isAlwaysClear);

  return (frame) => {
    const clearMaterials = frame.materials.map((pieces) =>
      pieces.some(({ start, end }) => letsLightBy(start) || letsLightBy(end)),
    );
    const isClear = ({ number }: SceneMaterial): boolean => clearMaterials[number];
    const isClearMover = ({ materials, fade }: DescribedInstance, mover: number): boolean =>
      frame.motions[mover] !== undefined &&
      (clearMovers[mover] || materials.some(isClear) || scene.fades.atWork(fade, frame.fades).length > 0);
    return fixedMaterials.some(isClear) || scene.movers.some(isClearMover);
  };
}
