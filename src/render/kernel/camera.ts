import { Arena, create } from "../../base/kernel/arena";
import { Values } from "../../base/kernel/arrays";
import { Transform } from "../../math/kernel/transform";
import { along, dot, length, minus, normalized, plus, scaled, vector, xOf, yOf } from "../../math/kernel/vector";

@unmanaged
export class Lens {
  /** This is half the view's height: at distance 1, or at any distance if the view is orthographic. */
  halfHeight: f32;
  radius: f32;
  focus: f32;
  /** This is 1 for an orthographic view, or else 0. Every field is a float, so that two lenses can be interpolated. */
  orthographic: f32;
  /** This is the distance from the camera to the near clipping plane. */
  near: f32;
}

/**
 * A camera ray also holds the width of the area that its pixel covers, in world units. That width is `width` at the
 * ray's origin, and grows by `widening` per unit of distance along the ray.
 */
@unmanaged
export class CameraRay {
  origin: v128;
  direction: v128;
  right: v128;
  up: v128;
  back: v128;
  lens: Lens;
  width: f32;
  widening: f32;

  /**
   * Aims the ray through a point of the picture. `x` and `y` run right and up from the centre, in half-heights of the
   * picture, and `pixel` is a pixel's side in the same unit.
   */
  aim(worldFromCamera: Transform, lens: Lens, x: f32, y: f32, pixel: f32): void {
    const offset = worldFromCamera.direction(vector(x * lens.halfHeight, y * lens.halfHeight, 0));
    const isFlat = lens.orthographic !== 0;
    const direction = minus(isFlat ? f32x4.splat(0) : offset, worldFromCamera.z);
    const inverseLength: f32 = 1 / length(direction);
    this.origin = isFlat ? plus(worldFromCamera.origin, offset) : worldFromCamera.origin;
    this.direction = scaled(direction, inverseLength);
    this.right = worldFromCamera.x;
    this.up = worldFromCamera.y;
    this.back = worldFromCamera.z;
    this.lens = lens;
    this.width = isFlat ? pixel * lens.halfHeight : 0;
    this.widening = isFlat ? 0 : pixel * lens.halfHeight * inverseLength;
  }

  /** Starts the ray elsewhere on the lens, through the same point of the plane in focus. */
  defocus(inUnitDisc: v128): void {
    const lens = this.lens;
    const disc = scaled(inUnitDisc, lens.radius);
    const shift = along(scaled(this.right, xOf(disc)), this.up, yOf(disc));
    const toFocus = scaled(this.direction, -lens.focus / dot(this.direction, this.back));
    this.origin = plus(this.origin, shift);
    this.direction = normalized(minus(toFocus, shift));
  }
}

export function newLens(arena: Arena, halfHeight: f32, radius: f32, focus: f32, orthographic: f32, near: f32): Lens {
  const lens = create<Lens>(arena);
  lens.halfHeight = halfHeight;
  lens.radius = radius;
  lens.focus = focus;
  lens.orthographic = orthographic;
  lens.near = near;
  return lens;
}

/** Makes the transform of a camera or a light from the top three rows of its 4×4 object-to-world matrix. */
export function newTransform(arena: Arena, rows: Values<v128>): Transform {
  const transform = create<Transform>(arena);
  transform.setRows(rows.get(0), rows.get(1), rows.get(2));
  return transform;
}
