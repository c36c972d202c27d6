export type Vec2 = readonly [number, number];
export type Vec3 = readonly [number, number, number];

/** A quaternion is x, y, z, w. */
export type Quat = readonly [number, number, number, number];

/** An affine matrix as twelve numbers: three rows of four. Vectors are columns. */
export type Affine = Float64Array;

/** A matrix as users write it: three or four rows of four numbers. */
export type Matrix = readonly (readonly number[])[];

export interface Box {
  min: Vec3;
  max: Vec3;
}
