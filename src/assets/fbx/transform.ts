// Where a node stands in its parent. FBX multiplies eleven factors, which always come to a translation, a rotation and a scale:
// T · Roffset · Rpivot · Rpre · R · Rpost⁻¹ · Rpivot⁻¹ · Soffset · Spivot · S · Spivot⁻¹
import { fromColumns, identity, product, transformVector, transposed } from "../../math/affine.js";
import { writeEuler } from "../../math/rotation.js";
import type { Affine, Vec3 } from "../../math/types.js";
import { add, RADIANS_PER_DEGREE, scaled, subtract } from "../../math/vector.js";
import type { FbxFile, FbxObject } from "./fbx-file.js";
import type { FbxRecord } from "./record.js";

export const [TRANSLATION, ROTATION, SCALING] = ["Lcl Translation", "Lcl Rotation", "Lcl Scaling"];

/** The axes in the order in which they act, for each `RotationOrder`. */
const ORDERS = ["012", "021", "120", "102", "201", "210"];
/** Values of `InheritType`: the parent's scale acts along the child's own axes, or does not reach the child at all. */
const [ALONG_OWN_AXES, NOT_INHERITED] = [0, 2];
const UNIT: Vec3 = [1, 1, 1];

export interface Placement {
  translation: Vec3;
  rotation: Affine;
  scale: Vec3;
}

/** Gives the value of one of a node's three animated properties. */
export type Pose = (node: FbxObject, property: string) => Vec3;

export const savedPose =
  (file: FbxFile): Pose =>
  (node, property) =>
    file.vector(node, property, property === SCALING ? UNIT : undefined);

export class NodeTransform {
  /** For each part of a placement, the properties that it is made from. */
  readonly inputs: Record<keyof Placement, [FbxObject, string][]>;
  private readonly order: string;
  private readonly preRotation: Affine;
  private readonly undoPostRotation: Affine;
  private readonly scalingPivot: Vec3;
  /** The translations that act after the rotation, and those between it and the scale. */
  private readonly outer: Vec3;
  private readonly inner: Vec3;
  private readonly inheritance: number;

  constructor(
    private readonly file: FbxFile,
    private readonly node: FbxObject,
    private readonly parent?: FbxObject,
  ) {
    const vector = (name: string): Vec3 => file.vector(node, name);
    const isActive = file.number(node, "RotationActive", 0) !== 0;
    this.order = ORDERS[isActive ? file.number(node, "RotationOrder", 0) : 0] ?? ORDERS[0];
    this.preRotation = eulerMatrix(isActive ? vector("PreRotation") : [0, 0, 0]);
    this.undoPostRotation = transposed(eulerMatrix(isActive ? vector("PostRotation") : [0, 0, 0]));
    this.scalingPivot = vector("ScalingPivot");
    this.outer = add(vector("RotationOffset"), vector("RotationPivot"));
    this.inner = subtract(add(vector("ScalingOffset"), this.scalingPivot), vector("RotationPivot"));
    this.inheritance = file.number(node, "InheritType", ALONG_OWN_AXES);

    const own = (...properties: string[]): [FbxObject, string][] => properties.map((property) => [node, property]);
    const hasPivot = [...this.inner, ...this.scalingPivot].some(Boolean);
    this.inputs = {
      translation: hasPivot ? own(TRANSLATION, ROTATION, SCALING) : own(TRANSLATION),
      rotation: own(ROTATION),
      scale: parent && this.inheritance === NOT_INHERITED ? [...own(SCALING), [parent, SCALING]] : own(SCALING),
    };
  }

  placementIn(pose: Pose): Placement {
    const { node, parent } = this;
    const rotation = product(this.preRotation, eulerMatrix(pose(node, ROTATION), this.order), this.undoPostRotation);
    const scale = pose(node, SCALING);
    const pivoted = transformVector(rotation, subtract(this.inner, times(scale, this.scalingPivot)));
    const translation = add(add(pose(node, TRANSLATION), this.outer), pivoted);
    if (!parent || (this.inheritance !== ALONG_OWN_AXES && this.inheritance !== NOT_INHERITED))
      return { translation, rotation, scale };

    // A scale that differs between two axes cannot be taken out of a child that turns one into the other.
    const above = pose(parent, SCALING);
    const shears = (i: number): boolean =>
      Math.abs(rotation[i] * (above[i >> 2] - above[i & 3])) > 1e-3 * Math.abs(above[0]);
    if ([1, 2, 4, 6, 8, 9].some(shears))
      this.file.warn(
        "a node that is stretched along one axis also shears its children, which the file does not ask for",
      );
    if (this.inheritance === ALONG_OWN_AXES) return { translation, rotation, scale };
    const [x, y, z] = above.map((factor) => (Math.abs(factor) > 1e-6 ? 1 / factor : 1));
    return { translation, rotation, scale: times(scale, [x, y, z]) };
  }
}

/** This places a node's mesh within the node, and does not reach its children. */
export function geometricMatrix(file: FbxFile, node: FbxObject): Affine {
  return matrixOf({
    translation: file.vector(node, "GeometricTranslation"),
    rotation: eulerMatrix(file.vector(node, "GeometricRotation")),
    scale: file.vector(node, "GeometricScaling", UNIT),
  });
}

export function matrixOf({ translation, rotation, scale: [x, y, z] }: Placement): Affine {
  const matrix = product(rotation, fromColumns([x, 0, 0], [0, y, 0], [0, 0, z]));
  [matrix[3], matrix[7], matrix[11]] = translation;
  return matrix;
}

/** A matrix is stored column by column. */
export function readMatrix(file: FbxFile, record: FbxRecord, name: string): Affine | undefined {
  const columns = file.finiteArray(record, name);
  if (columns.length === 0) return undefined;
  if (columns.length !== 16) file.fail(`the matrix "${name}" must have 16 numbers`, record);
  return Float64Array.from({ length: 12 }, (_, i) => columns[4 * (i & 3) + (i >> 2)]);
}

function eulerMatrix(degrees: Vec3, order = ORDERS[0]): Affine {
  const radians = scaled(degrees, RADIANS_PER_DEGREE);
  const about = (x: number, y: number, z: number): Affine => {
    const matrix = identity();
    writeEuler(matrix, x, y, z);
    return matrix;
  };
  if (order === ORDERS[0]) return about(...radians);
  const turns = [about(radians[0], 0, 0), about(0, radians[1], 0), about(0, 0, radians[2])];
  return product(...[...order].reverse().map((axis) => turns[Number(axis)]));
}

const times = (a: Vec3, b: Vec3): Vec3 => [a[0] * b[0], a[1] * b[1], a[2] * b[2]];
