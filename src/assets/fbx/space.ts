// From a file's own units and axes to metres, with Y up and Z to the front.
import { determinant, product, reflection, transformVector } from "../../math/affine.js";
import { quaternionOf } from "../../math/rotation.js";
import type { Affine, Quat, Vec3 } from "../../math/types.js";
import { scaled } from "../../math/vector.js";
import { type FbxFile, type FbxObject, isInRange } from "./fbx-file.js";
import { type Placement, SCALING, savedPose } from "./transform.js";

export type PlacingFields = { translate: Vec3; rotate: { quaternion: Quat }; scale: Vec3 };

export class Space {
  /** Every length below the top nodes is multiplied by this. Their scales do what is left. */
  readonly lengthFactor: number;
  private readonly metresPerUnit: number;
  private readonly axes: Affine = new Float64Array(12);

  constructor(
    private readonly file: FbxFile,
    tops: readonly FbxObject[],
  ) {
    const { settings } = file;
    for (const [row, name] of ["CoordAxis", "UpAxis", "FrontAxis"].entries()) {
      const axis = file.number(settings, name, row);
      if ([0, 1, 2].includes(axis)) this.axes[4 * row + axis] = file.number(settings, `${name}Sign`, 1) < 0 ? -1 : 1;
    }
    if (determinant(this.axes) === 0) file.fail("the file's up, front and right are not three axes", settings.record);
    this.metresPerUnit = file.number(settings, "UnitScaleFactor", 1) / 100;
    if (!(this.metresPerUnit > 1e-12)) file.fail('"UnitScaleFactor" must be above 0', settings.record);

    // Blender writes metres, under top nodes that scale them to centimetres. Either way nodes are left with scales near 1,
    // so that what is attached to a joint keeps its size.
    const unevenness = (factor: number): number =>
      tops.reduce((sum, top) => {
        const scale = Math.abs(savedPose(file)(top, SCALING)[0] * factor);
        return sum + Math.min(Math.max(scale, 1 / scale), 1e6);
      }, 0);
    this.lengthFactor = unevenness(this.metresPerUnit) < unevenness(1) ? 1 : this.metresPerUnit;
  }

  fieldsOf(placement: Placement, isTop: boolean): PlacingFields {
    const { translation, rotation, scale } = isTop ? this.atTop(placement) : placement;
    const translate = scaled(translation, this.lengthFactor);
    if (![...translate, ...scale].every(isInRange)) this.file.fail("a node's place or scale is too large");
    return { translate, rotate: { quaternion: quaternionOf(rotation) }, scale };
  }

  /** The same matrix, between spaces whose lengths have been converted. */
  matrix(matrix: Affine): Affine {
    return matrix.map((value, i) => (i % 4 === 3 ? value * this.lengthFactor : value));
  }

  private atTop({ translation, rotation, scale }: Placement): Placement {
    const factor = this.metresPerUnit / this.lengthFactor;
    const [x, y, z] = scaled(scale, factor);
    const moved = scaled(transformVector(this.axes, translation), factor);
    if (determinant(this.axes) > 0)
      return { translation: moved, rotation: product(this.axes, rotation), scale: [x, y, z] };
    // Left-handed axes are a mirror, which a rotation cannot hold and a scale can.
    return { translation: moved, rotation: product(this.axes, rotation, reflection([1, 0, 0])), scale: [-x, y, z] };
  }
}
