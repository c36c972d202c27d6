import { absolute, allX, allY, allZ, combine, cross, dot, minus, over, plus, splat, vector } from "./vector";

/** A transform is an affine matrix, stored by its columns. */
@unmanaged
export class Transform {
  x: v128;
  y: v128;
  z: v128;
  origin: v128;

  /** Sets the matrix from three rows, each of which has its part of the translation in its fourth lane. */
  setRows(first: v128, second: v128, third: v128): void {
    const front = v128.shuffle<f32>(first, second, 0, 4, 1, 5);
    const back = v128.shuffle<f32>(first, second, 2, 6, 3, 7);
    this.x = v128.shuffle<f32>(front, third, 0, 1, 4, 4);
    this.y = v128.shuffle<f32>(front, third, 2, 3, 5, 5);
    this.z = v128.shuffle<f32>(back, third, 0, 1, 6, 6);
    this.origin = v128.shuffle<f32>(back, third, 2, 3, 7, 7);
  }

  direction(v: v128): v128 {
    return combine(this.x, this.y, this.z, v);
  }

  point(p: v128): v128 {
    return plus(this.direction(p), this.origin);
  }

  /** Returns the half-size of the axis-aligned box that holds a box of this half-size once it is transformed. */
  reach(halfSize: v128): v128 {
    return combine(absolute(this.x), absolute(this.y), absolute(this.z), halfSize);
  }

  /**
   * Transforms a normal, without normalizing it. For a unit normal, the result's length is the factor by which the
   * surface's area grows. If the matrix mirrors (its determinant is negative), an outward normal comes out pointing
   * inwards.
   */
  areaNormal(normal: v128): v128 {
    return combine(cross(this.y, this.z), cross(this.z, this.x), cross(this.x, this.y), normal);
  }

  determinant(): f32 {
    return dot(this.x, cross(this.y, this.z));
  }

  inverseDirection(v: v128): v128 {
    const adjugate = vector(
      dot(v, cross(this.y, this.z)),
      dot(v, cross(this.z, this.x)),
      dot(v, cross(this.x, this.y)),
    );
    return over(adjugate, splat(this.determinant()));
  }

  inversePoint(p: v128): v128 {
    return this.inverseDirection(minus(p, this.origin));
  }
}

/** Returns the translation of a matrix with these rows, which is their fourth lanes. */
export function translationOf(first: v128, second: v128, third: v128): v128 {
  return v128.shuffle<f32>(v128.shuffle<f32>(first, second, 3, 3, 7, 7), third, 0, 2, 7, 7);
}

/** Returns the dot product, copied into every lane. */
export function dotAll(a: v128, b: v128): v128 {
  const product = f32x4.mul(a, b);
  return plus(plus(allX(product), allY(product)), allZ(product));
}
