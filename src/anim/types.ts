import type { Affine, Box, Matrix, Quat, Vec3 } from "../math/types.js";
import type { CameraValues } from "../scene/camera.js";
import type { FontChoice } from "../scene/font.js";
import type { Mesh, ModeledShape, Shape } from "../scene/geometry.js";
import type { LightType, LightValues } from "../scene/light.js";
import type { Color, MaterialMaps, MaterialValues } from "../scene/material.js";
import type { Particles } from "../scene/particles.js";
import type { CaptionPlace } from "../scene/picture-frame.js";
import type { SectionFields } from "../scene/section.js";

/** Stays the same for a node's life and is never used again. Ids rise in the order that nodes were added. */
export type NodeId = number;

/** An id, a path (`shoulder/arm`), or any tail of a path that only one node has. */
export type NodeRef = NodeId | string;

/** Euler angles about fixed X, Y and Z; an axis and an angle; or a quaternion. Angles are degrees. */
export type Rotation = Vec3 | { axis: Vec3; angle: number } | { quaternion: Quat };

export type Operation =
  | { translate: Vec3 }
  | { rotate: Rotation }
  | { scale: number | Vec3 }
  | { shear: Partial<Record<"xy" | "xz" | "yx" | "yz" | "zx" | "zy", number>> }
  | { mirror: "x" | "y" | "z" | Vec3 }
  | { matrix: Matrix };

/** `catch` is unseen but for the shadows that fall on it. */
export type Shadow = "cast" | "none" | "catch";

/** A node that has a section, and the name of its cap's material. */
export interface SectionAbove {
  node: NodeId;
  cap?: string;
}

export type CameraFields = Partial<Omit<CameraValues, "focus">> & { focus?: number | { node: NodeRef } | string };

/** A curve in the parent's space. The point that is `along` it is added to `translate`. */
export interface PathSpec {
  through: readonly Vec3[];
  closed?: boolean;
  /** `false` joins the points with straight lines. */
  smooth?: boolean;
  /** The node's own axis that points the way. Without it, the node does not turn. */
  face?: `${"" | "+" | "-"}${"x" | "y" | "z"}`;
  /** With `face`: the degrees of lean in the tightest turn. `true` is 30. */
  bank?: number | boolean;
}

/** That node's world position, `lag` seconds ago, is added to this one's. */
export interface FollowSpec {
  node: NodeRef;
  lag?: number;
}

/** Inverse kinematics: the `joints` nodes above this one turn so that its origin reaches the target. */
export interface IkFields {
  /** A world point or a node, as `pole` is. */
  target?: Vec3 | NodeRef;
  joints?: number;
  /** What the chain bends towards. */
  pole?: Vec3 | NodeRef;
  /** From 0, the keyed pose, to 1. */
  weight?: number;
}

/** An `ik` turns this joint only about one of its own axes, from `min` to `max` degrees. */
export interface HingeFields {
  axis?: "x" | "y" | "z" | Vec3;
  min?: number;
  max?: number;
}

/** Only `draw` can be keyed. */
export interface TubeFields {
  through?: readonly Vec3[];
  radius?: number;
  closed?: boolean;
  /** `false` joins the points with straight lines. */
  smooth?: boolean;
  /** The share of its length that is drawn. */
  draw?: number;
}

/** Each end is a point in the node's own space, or a node, and can be keyed. */
export interface ArrowFields {
  from?: Vec3 | NodeRef;
  to?: Vec3 | NodeRef;
  radius?: number;
  /** `false` makes it a line. */
  head?: boolean;
}

/** It faces +Z. All but `depth` and `bevel` can be keyed. */
export interface RectangleFields {
  size?: readonly [x: number, y: number];
  /** The radius of its corners. */
  round?: number;
  /** The width of its outline. Without one, it is filled. */
  stroke?: number;
  depth?: number;
  bevel?: number;
}

/** It faces +Z. All but `depth` and `bevel` can be keyed. */
export interface CircleFields {
  radius?: number;
  /** The width of its outline. Without one, it is filled. */
  stroke?: number;
  /** Degrees counter-clockwise from +X, as is `to`. */
  from?: number;
  to?: number;
  depth?: number;
  bevel?: number;
}

type AxisTicks = boolean | number | readonly number[];

/** Only the ranges can be keyed. `placeTicks` adds the ticks, labels, grid and colour map that the other fields describe. */
export interface AxesFields {
  x?: readonly [from: number, to: number];
  y?: readonly [from: number, to: number];
  /** It gives them a third axis. */
  z?: readonly [from: number, to: number];
  size?: readonly [x: number, y: number] | Vec3;
  /** `false`, about how many, or for one axis their values. */
  ticks?: boolean | number | { x?: AxisTicks; y?: AxisTicks; z?: AxisTicks };
  /** `false` leaves out the numbers, and texts are the axes' titles. */
  labels?: boolean | readonly string[] | { x?: string; y?: string; z?: string };
  grid?: boolean;
  log?: boolean | "x" | "y" | "z" | readonly ("x" | "y" | "z")[];
  colormap?: string | readonly Color[];
  font?: FontChoice | readonly FontChoice[];
  textSize?: number;
}

/** For a child of axes that follows one of their lines. With no `axis`, it is at the middle of the axes. */
export interface Tick {
  axis?: "x" | "y" | "z";
  /** By default it is at the middle of the line. */
  value?: number;
  /** It is at the middle of the grid's line for that value. */
  grid?: boolean;
}

/** A text is an expression, such as `sin(x - t)`. A function can only be sampled, so a narrow spike in it may be missed. */
export type PlotFormula = number | string | ((parameter: number, time: number) => number);

/** It has one of `y`, `point` and `through`. `x`, `u`, `width` and `draw` can be keyed. */
export interface PlotFields {
  y?: PlotFormula;
  x?: readonly [from: number, to: number];
  /** Two or three formulas of `u`. */
  point?: readonly PlotFormula[];
  u?: readonly [from: number, to: number];
  through?: readonly (readonly [x: number, y: number] | Vec3)[];
  smooth?: boolean;
  width?: number;
  dash?: boolean | number | readonly [dash: number, gap: number];
  /** `true`, or the opacity of the area between it and y = 0. */
  fill?: boolean | number;
  draw?: number;
}

/** It sets a node's children side by side, by their bounds before any keys, and centres the whole. */
export interface Layout {
  direction?: "row" | "column";
  /** 0.25 by default. */
  gap?: number;
  /** `start` is the top or the left. `none` leaves the children's origins in line. */
  align?: "center" | "start" | "end" | "top" | "bottom" | "left" | "right" | "none";
}

/** Everything about a node that can be set, keyed or posed. */
export interface NodeFields {
  translate?: Vec3;
  pivot?: Vec3;
  rotate?: Rotation;
  scale?: number | Vec3;
  transform?: readonly Operation[];
  /** A world point or a node. It replaces `rotate`. */
  lookAt?: Vec3 | NodeRef;
  /** With `lookAt`: the world direction that Y leans to. */
  up?: Vec3;
  /** The share of its `path`'s length that is behind the node. */
  along?: number;
  /** Only in a key or a pose: the node to move with from then on, or `none`. */
  attach?: NodeRef;
  ik?: IkFields;
  hinge?: HingeFields;
  visible?: boolean;
  tube?: TubeFields;
  arrow?: ArrowFields;
  rectangle?: RectangleFields;
  circle?: CircleFields;
  axes?: AxesFields;
  plot?: PlotFields;
  /** Fades the node and all below it, as one picture. */
  opacity?: number;
  /** It cannot be keyed or posed. */
  layout?: "row" | "column" | Layout;
  /** Flying copies of all that is at or below the node are drawn in its place. It cannot be keyed or posed. */
  particles?: Particles;
  /** Cuts the node and all below it open. */
  section?: SectionFields;
  /** In an overlay: its colour, which children inherit. */
  color?: Color;
  /** In an overlay: where its bounds go in the picture. It cannot be keyed or posed, and nor can `pin` or `clip`. */
  place?: CaptionPlace;
  /** In an overlay: a node of the scene. This node's origin goes where that one's is seen. */
  pin?: NodeRef;
  /** In an overlay: it is not drawn, and its siblings show only inside it. */
  clip?: boolean;
  /** It cannot be keyed or posed. Children inherit it. */
  shadow?: Shadow;
  camera?: CameraFields;
  light?: Partial<Omit<LightValues, "type">>;
  /** Morph weights. They reach every mesh at or below this node, and replace those that came with its model. */
  weights?: readonly number[];
}

type EaseFamily = "sine" | "quad" | "cubic" | "quart" | "quint" | "circ" | "expo" | "back" | "elastic" | "bounce";

export type Ease =
  | "linear"
  | "step"
  | "spline"
  | "smooth"
  | "spring"
  | { spring: { bounce?: number } }
  | "ease"
  | `${"ease" | EaseFamily}-${"in" | "out" | "in-out"}`
  | readonly [x1: number, y1: number, x2: number, y2: number];

/** `at` is seconds. `ease` shapes the segment from this key to each track's next. */
export type Key<Fields> = Fields & { at: number; ease?: Ease };

export type Repeat = "hold" | "loop" | "pingpong" | "extend";

/** How a list of keys is played. A node's `delay` shifts everything below it too. */
export interface Timing {
  repeat?: Repeat;
  delay?: number;
}

export interface Skin {
  joints: readonly NodeId[];
  /** One for each joint. */
  jointFromMesh: readonly Affine[];
}

export interface MeshContent {
  type: "mesh";
  mesh: Mesh;
  /** Material names, one for each of the mesh's slots. A `material` on or above the node replaces them. */
  materials?: readonly string[];
  /** Its `materials` stay whatever `material` is on or above the node. */
  keepsMaterials?: boolean;
  skin?: Skin;
}

export type Geometry = Shape | MeshContent;

/** A node holds at most one of `geometry`, `camera`, `light` and the shapes that can be keyed, such as `tube`. */
export interface NodeSpec extends NodeFields, Timing {
  geometry?: Geometry | ModeledShape;
  path?: PathSpec;
  follow?: NodeRef | FollowSpec;
  /** For a group: in a layout or in axes, its children count as its parent's. */
  inline?: boolean;
  tick?: Tick;
  light?: Partial<LightValues> & { type: LightType };
  /** A material's name, or a material of its own. Children inherit it. */
  material?: string | MaterialSpec;
  keys?: readonly Key<NodeFields>[];
  children?: Readonly<Record<string, NodeSpec>>;
}

export interface MaterialSpec extends Partial<MaterialValues>, MaterialMaps, Timing {
  /** A node's own material with this gives only its `color`, and takes all else from the material above the node. */
  onlyColor?: boolean;
  keys?: readonly Key<Partial<MaterialValues>>[];
}

/** One animated field of an imported clip, in glTF's form. */
export interface Channel {
  node: NodeRef;
  field: "translate" | "rotate" | "scale" | "weights";
  interpolation: "step" | "linear" | "cubic";
  times: ArrayLike<number>;
  /** Rotations are quaternions. A cubic key holds its in-tangent, its value and its out-tangent. */
  values: ArrayLike<number>;
}

/** As `Channel`, but also for `visible` and for the numbers and colours of a light, a camera or a material. */
export interface FieldChannel extends Omit<Channel, "field"> {
  /** Such as `light.intensity`, or with `material`, `roughness`. */
  field: string;
  /** The channel drives this material in place of its node. */
  material?: string;
  /** Makes a `translate` a character's travel, which carries on from the clip before at right angles to this direction. */
  up?: Vec3;
}

/** Channels that play together, on the clock of the node that they are given to. */
export interface Clip {
  channels: readonly Channel[];
  speed?: number;
  /** In place of the node's own `repeat`. */
  repeat?: Repeat;
  /** The part that is played, in the clip's own seconds. All of it by default. */
  from?: number;
  to?: number;
}

/** A clip that starts `at` a time, and fades in over `blend` seconds from whatever played before. */
export interface TimedClip extends Omit<Clip, "channels"> {
  channels: readonly FieldChannel[];
  at: number;
  blend?: number;
}

/** Over [from, to), the value is `start` blended linearly into `end`. At a jump, `end` is the value just before it. */
export interface Piece<Value> {
  from: number;
  to: number;
  start: Value;
  end: Value;
}

/** A skinned or morphed mesh's vertices, in world space. */
export interface PosedVertices {
  positions: Float32Array;
  normals?: Float32Array;
}

/** What `set` can change. A field that is given as `undefined` goes back to its default. */
export type NodeChanges = NodeFields & Pick<NodeSpec, "geometry" | "material" | "path" | "follow">;

/** The name of one track, such as `rotate` or `light.intensity`. */
export type FieldName =
  | Exclude<keyof NodeFields, "camera" | "light" | "ik" | "hinge" | "tube" | "arrow">
  | "tube.draw"
  | `arrow.${"from" | "to"}`
  | `ik.${keyof IkFields}`
  | `hinge.${keyof HingeFields}`
  | `camera.${keyof CameraValues}`
  | `light.${Exclude<keyof LightValues, "type">}`;

/** The name of a field inside another, such as `circle.radius`. */
export type InnerFieldName = {
  [Outer in keyof NodeFields]-?: NodeFields[Outer] extends readonly unknown[] | string | number | boolean | undefined
    ? never
    : `${Outer}.${keyof NonNullable<NodeFields[Outer]> & string}`;
}[keyof NodeFields];

/** Values that an expression can use, by name: numbers, texts, flags, and lists and objects of them. */
export type ExpressionVars = Readonly<Record<string, unknown>>;

/** Fields for many nodes, by their names. */
export type Pose = Readonly<Record<string, NodeFields>>;

/** From `at` seconds on, this camera sees. */
export interface Cut {
  at: number;
  camera: NodeRef;
}

export interface MotionOptions {
  /** What moves, in the node's own space. */
  box: Box;
  /** How far, in world units, a point of the box may stray from its true place. */
  tolerance: number;
  /** Covers the times when the node is hidden too. */
  evenIfHidden?: boolean;
}

/** What a client that has seen one revision must ask about again. */
export interface Changes {
  /** Those added or edited, and all that hang from them, are constrained by them or are skinned to them. */
  nodes: NodeId[];
  removedNodes: NodeId[];
  /** Those added, edited or removed. */
  materials: string[];
  cuts: boolean;
}

/** A fault that no single message could see, with as much as is known of where it lies. */
export interface SceneProblem {
  message: string;
  node?: NodeId;
  field?: FieldName | "material" | "geometry" | "follow";
  pose?: string;
  /** The node's name as the pose gives it. */
  poseNode?: string;
  /** An index into the cuts as they were given. */
  cut?: number;
}
