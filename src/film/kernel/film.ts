// One frame's samples, pixel by pixel. It knows nothing of rays.

import { Arena, create } from "../../base/kernel/arena";
import { Plane } from "./plane";

/** Any plane but `color` may be absent. */
@unmanaged
export class Film {
  /** The mean of each pixel's samples: linear, premultiplied, before exposure, with alpha in the fourth lane. */
  color: Plane<v128>;
  /** For the denoiser, packed as guides.ts says. */
  guides: Plane<v128>;
  motion: Plane<u64>;
  /** For an EXR file: albedo with the id in the fourth lane, the world normal with depth, and motion. */
  albedoPass: Plane<v128>;
  normalPass: Plane<v128>;
  motionPass: Plane<v128>;
  /** The share of each pixel that is a plain background or an unlit surface, which are not tone-mapped. In 255ths, rounded up. */
  exactShare: Plane<u8>;
  /**
   * For training the sampling map: its inputs, and the part of `color` that first diffuse bounces found, with their throughput.
   * The fourth lanes count whole paths, and all samples.
   */
  mapFeatures: Plane<u8>;
  bounceLight: Plane<v128>;
  bounceWeight: Plane<v128>;
}

export function newFilm(
  arena: Arena,
  color: Plane<v128>,
  guides: Plane<v128>,
  motion: Plane<u64>,
  albedoPass: Plane<v128>,
  normalPass: Plane<v128>,
  motionPass: Plane<v128>,
  exactShare: Plane<u8>,
  mapFeatures: Plane<u8>,
  bounceLight: Plane<v128>,
  bounceWeight: Plane<v128>,
): Film {
  const film = create<Film>(arena);
  film.color = color;
  film.guides = guides;
  film.motion = motion;
  film.albedoPass = albedoPass;
  film.normalPass = normalPass;
  film.motionPass = motionPass;
  film.exactShare = exactShare;
  film.mapFeatures = mapFeatures;
  film.bounceLight = bounceLight;
  film.bounceWeight = bounceWeight;
  return film;
}
