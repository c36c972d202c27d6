import type { NodeSpec } from "../../anim/types.js";
import { LUMENS_PER_WATT } from "../../scene/light.js";
import { clamp, clampColor } from "../ranges.js";
import type { Gltf, GltfCamera, GltfLight } from "./schema.js";

const DEGREES = 180 / Math.PI;
/** Past these, in lux and candela, a light would burn out a picture if its intensity were taken as it stands. */
const PHOTOMETRIC_SUN = 20;
const PHOTOMETRIC_LAMP = 200;
const BRIGHTEST_SUN = 5;

export function cameraFields(camera: GltfCamera): NodeSpec["camera"] {
  if (camera.type === "orthographic")
    return { ortho: 2 * Math.abs(camera.orthographic.ymag) || 1, near: Math.max(camera.orthographic.znear, 0) };
  return { fov: clamp(camera.perspective.yfov * DEGREES, 0.01, 179), near: Math.max(camera.perspective.znear, 0) };
}

/**
 * glTF gives lux and candela but no exposure. Files made for viewers use numbers near 1, which suit as they are; files
 * from modellers use real ones. One factor for the whole file keeps its lights in balance.
 */
export function lightScale({ asset, extensions }: Gltf): number {
  // Our own files need no guess. Those that do not state a factor were written with none.
  if (asset.generator === "keyray") return 1 / (asset.extras?.lumensPerWatt ?? 1);
  const lights = extensions?.KHR_lights_punctual?.lights ?? [];
  const brightest = (isSun: boolean): number =>
    lights.reduce(
      (most, { type, intensity }) => ((type === "directional") === isSun ? Math.max(most, intensity) : most),
      0,
    );
  if (brightest(true) <= PHOTOMETRIC_SUN && brightest(false) <= PHOTOMETRIC_LAMP) return 1;
  // Blender's suns are as bright as its pictures need, and not as bright as the real one.
  if (asset.generator?.includes("Blender")) return 1 / LUMENS_PER_WATT;
  return Math.min(1 / LUMENS_PER_WATT, BRIGHTEST_SUN / brightest(true));
}

export function lightFields({ type, color, intensity, spot, extras }: GltfLight, scale: number): NodeSpec["light"] {
  const shared = { color: clampColor(color), intensity: intensity * scale };
  if (type !== "spot") return { type: type === "point" ? "point" : "sun", ...shared };
  // glTF measures from the cone's axis.
  const outer = clamp(spot.outerConeAngle, 1e-3, Math.PI / 2);
  const [blend, falloff] = [clamp(1 - spot.innerConeAngle / outer), clamp(extras?.falloff ?? 1)];
  return { type, ...shared, angle: 2 * outer * DEGREES, blend, falloff };
}
