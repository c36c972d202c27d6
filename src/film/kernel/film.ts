// A film holds one frame's samples, pixel by pixel. It knows nothing of rays.

import { Arena, create } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { Plane } from "./plane";

/** A film has one plane (an image) for each kind of value. Any plane but `color` may be absent. */
@unmanaged
export class Film {
  /** This is each pixel's mean sample: linear, premultiplied, before exposure, with alpha in the fourth lane. */
  color: Plane<v128>;
  /** The denoiser reads these: each pixel's albedo, normal and depth, and its motion vectors. guides.ts packs them. */
  guides: Plane<v128>;
  motion: Plane<u64>;
  /**
   * These planes are written to an EXR file. `albedoPass` has the object's id in its fourth lane. `normalPass` holds
   * the normal in world space, with depth in its fourth lane. `motionPass` holds motion vectors.
   */
  albedoPass: Plane<v128>;
  normalPass: Plane<v128>;
  motionPass: Plane<v128>;
  /**
   * This is the share of each pixel that shows a plain background or an unlit surface, in 255ths, rounded up. That
   * share is not tone-mapped.
   */
  exactShare: Plane<u8>;
  /** This is the share of each pixel that shows an unlit surface directly, in 255ths. The denoiser reads it. */
  unlitShare: Plane<u8>;
  /** This has one byte for each square of 4×4 pixels, which is 1 if the square may have noise, and otherwise 0. */
  noiseMarks: Plane<u8>;
  /**
   * `videoMarks` is 1 at and near the pixels that show a video texture. Two films have the same `videoState` if their
   * video textures are at the same video frames.
   */
  videoMarks: Plane<u8>;
  videoState: u32;
  /**
   * These three planes serve only to train the sampling map, the network that decides which pixels get more samples.
   * `mapFeatures` holds that network's inputs. `bounceLight` holds the part of `color` that paths gathered after a
   * diffuse first bounce, and its fourth lane counts the paths that did not end in the irradiance cache. `bounceWeight`
   * holds those bounces' throughput, and its fourth lane counts all samples.
   */
  mapFeatures: Plane<u8>;
  bounceLight: Plane<v128>;
  bounceWeight: Plane<v128>;

  hasPasses(): bool {
    return exists(this.albedoPass) || exists(this.normalPass) || exists(this.motionPass);
  }
}

/** Returns a share from 0 to 1 as a film holds it: in 255ths, rounded up. */
export function packShare(share: f32): u8 {
  return <u8>min(i32x4.extract_lane(i32x4.trunc_sat_f32x4_s(f32x4.ceil(f32x4.splat(255 * share))), 0), 255);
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
  unlitShare: Plane<u8>,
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
  film.unlitShare = unlitShare;
  film.mapFeatures = mapFeatures;
  film.bounceLight = bounceLight;
  film.bounceWeight = bounceWeight;
  return film;
}
