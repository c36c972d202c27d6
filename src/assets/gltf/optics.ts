import type { NodeSpec } from "../../anim/types.js";
import { LUMENS_PER_WATT } from "../../scene/light.js";
import { clamp, clampColor } from "../ranges.js";
import type { Gltf, GltfCamera, GltfLight } from "./schema.js";

const DEGREES = 180 / Math.PI;
/** Past these, in lux and candela, a light would burn out a picture if its intensity were taken as it stands. */
const PHOTOMETRIC_SUN = 20;
const PHOTOMETRIC_LAMP = 200;
const BRIGHTEST_SUN = 5;
/** From 3.4 on, Blender writes lux and candela by default. */
const BLENDER_WITH_UNITS = /Blender I\/O v(?![0-2]\.|3\.[0-3]\.)/;

export function cameraFields(camera: GltfCamera): NodeSpec["camera"] {
  if (camera.type === "orthographic")
    return { ortho: 2 * Math.abs(camera.orthographic.ymag) || 1, near: Math.max(camera.orthographic.znear, 0) };
  return { fov: clamp(camera.perspective.yfov * DEGREES, 0.01, 179), near: Math.max(camera.perspective.znear, 0) };
}

/**
 * glTF gives lux and candela but no exposure. Files made for viewers use numbers near 1, which suit as they are; files
 * from modellers use real ones. One factor for the whole file keeps its lights in balance.
 */
export function lightScale({ asset, extensions }: Gltf, warn?: (message: string) => void): number {
  // Our own files need no guess. Those that do not state a factor were written with none.
  if (asset.generator === "keyray") return 1 / (asset.extras?.lumensPerWatt ?? 1);
  const lights = extensions?.KHR_lights_punctual?.lights ?? [];
  const brightest = (isSun: boolean): number =>
    lights.reduce(
      (most, { type, intensity }) => ((type === "directional") === isSun ? Math.max(most, intensity) : most),
      0,
    );
  const [sun, lamp] = [brightest(true), brightest(false)];
  if (sun <= PHOTOMETRIC_SUN && lamp <= PHOTOMETRIC_LAMP) {
    // So dim a sun shows that Blender was told to write no units. A dim lamp may just be a small one.
    if (sun > 0 || lamp === 0 || !BLENDER_WITH_UNITS.test(asset.generator ?? "")) return 1;
    warn?.(
      'its lamps are dim, and are taken to be in candela. If they are too dark, export it again with the lighting mode "Standard"',
    );
  }
  // Blender's suns are as bright as its pictures need, and not as bright as the real one.
  if (asset.generator?.includes("Blender")) return 1 / LUMENS_PER_WATT;
  return Math.min(1 / LUMENS_PER_WATT, BRIGHTEST_SUN / sun);
}

export function lightFields({ type, color, intensity, spot, extras }: GltfLight, scale: number): NodeSpec["light"] {
  const shared = { color: clampColor(color), intensity: intensity * scale };
  if (type !== "spot") return { type: type === "point" ? "point" : "sun", ...shared };
  // glTF measures from the cone's axis.
  const outer = clamp(spot.outerConeAngle, 1e-3, Math.PI / 2);
  const [blend, falloff] = [clamp(1 - spot.innerConeAngle / outer), clamp(extras?.falloff ?? 1)];
  return { type, ...shared, angle: 2 * outer * DEGREES, blend, falloff };
}
