// This maps between the picture and the world. Picture coordinates run from 0 to 1, across and down.
import { column, inverse, transformPoint, transformVector } from "../../math/affine.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { normalized, RADIANS_PER_DEGREE, scaled } from "../../math/vector.js";
import type { FixedCamera } from "../../render/stage/default-camera.js";
import type { SceneDescription } from "../../render/stage/scene-description.js";
import type { CameraValues } from "../../scene/camera.js";

export class CameraProjection {
  readonly worldFromCamera: Affine;
  readonly lens: CameraValues;
  private readonly isOrthographic: boolean;
  /** These are the view's size: at distance 1, or at any distance if it is orthographic. */
  private readonly width: number;
  private readonly height: number;

  constructor({ cameras, settings }: SceneDescription, time: number, camera?: FixedCamera) {
    const { placement, lens } = cameras.viewDuring({ time, open: time, close: time, camera });
    this.lens = lens[0].start;
    const { ortho, fov } = this.lens;
    this.worldFromCamera = placement[0].start;
    this.isOrthographic = ortho > 0;
    this.height = this.isOrthographic ? ortho : 2 * Math.tan((fov / 2) * RADIANS_PER_DEGREE);
    this.width = (this.height * settings.size[0]) / settings.size[1];
  }

  rayThrough(x: number, y: number): { origin: Vec3; direction: Vec3 } {
    const m = this.worldFromCamera;
    const [right, up] = [(x - 0.5) * this.width, (0.5 - y) * this.height];
    if (this.isOrthographic) return { origin: transformPoint(m, [right, up, 0]), direction: scaled(column(m, 2), -1) };
    return { origin: column(m, 3), direction: normalized(transformVector(m, [right, up, -1])) };
  }

  get pictureFromWorld(): number[] {
    const m = Array.from(inverse(this.worldFromCamera) ?? this.worldFromCamera);
    const w = this.isOrthographic ? [0, 0, 0, 1] : m.slice(8).map((value) => -value);
    return [
      ...w.map((value, i) => value / 2 + m[i] / this.width),
      ...w.map((value, i) => value / 2 - m[4 + i] / this.height),
      ...w,
    ];
  }
}
