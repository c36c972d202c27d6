import { inverse, transformPoint, translationOf } from "../../math/affine.js";
import type { Vec3 } from "../../math/types.js";
import { clamp, scaled } from "../../math/vector.js";
import { numbersOf, pointOn } from "../../meshes/axis-scale.js";
import type { ParametricMesh, Recut } from "../../meshes/parametric.js";
import { type MeshPose, poseVertices } from "../../meshes/skinning.js";
import { rangeOf } from "../../scene/field.js";
import { canNameNode, keyedFieldsOf, type Parametric } from "../database/shapes.js";
import { numbersBlend } from "../tracks/blends.js";
import { AFTER, type Side } from "../tracks/clock.js";
import { NO_CLOCK, type Track } from "../tracks/track.js";
import type { MeshContent, NodeRef, PosedVertices } from "../types.js";
import type { AxesChild } from "./axes.js";
import { Deformer } from "./deformer.js";
import { type FieldTracks, type PlayedKeys, trackOf } from "./field-tracks.js";
import type { RigNode } from "./rig-node.js";
import { targetTrack } from "./targets.js";
import { WorldTransform } from "./world-transform.js";

const UNSET: PlayedKeys = { keys: [{ at: 0, value: undefined }], clock: NO_CLOCK };

/** One keyed field of a shape. Its track has the field's `width` numbers, and then a weight for each of its targets. */
export interface ShapeField {
  track: Track;
  width: number;
  range: readonly [low: number, high: number];
  targets: WorldTransform[];
  /** Whether it is a point or a node, as the end of an arrow is. */
  isPoint: boolean;
}

/** Moves the vertices of a keyed shape, or of one that uses the time. A pose's `weights` are the numbers that they follow. */
export class ParametricDeformer extends Deformer {
  readonly shape: ParametricMesh;
  /** The node's own transform, and those of the nodes that the shape's fields name. */
  readonly transforms: WorldTransform[];
  readonly tracks: Track[];
  readonly usesTime: boolean;
  protected readonly keyed: readonly ShapeField[];
  private readonly content: MeshContent;
  /** Whether the numbers of its axes follow its own values. */
  private readonly takesScales: boolean;
  private stillContent: MeshContent | undefined;

  constructor(
    general: MeshContent,
    { kind, shape: anyShape }: Parametric,
    private readonly node: RigNode,
    fields: FieldTracks,
    transformOf: (ref: NodeRef) => WorldTransform,
    private readonly inAxes?: AxesChild,
  ) {
    const rows = kind ? keyedFieldsOf(kind) : [];
    const given = rows.filter(({ name }) => fields.played(name)).map(({ name }) => name.slice(`${kind}.`.length));
    const own = anyShape.withFields?.(new Set(given)) ?? anyShape;
    const shape = (inAxes && own.inAxes?.(inAxes.scalesAt(0, AFTER))) ?? own;
    const content = shape === anyShape ? general : { ...general, mesh: shape.mesh };
    super(content, node, transformOf);
    this.content = content;
    this.shape = shape;
    this.usesTime = shape.usesTime ?? kind === undefined;
    this.takesScales = shape !== own;
    this.keyed = rows.map(({ name, row }) => {
      const played = fields.played(name) ?? UNSET;
      const listOf = (value: unknown): number[] => [value ?? row.default].flat() as number[];
      const fallback = listOf(undefined);
      const tracked = canNameNode(row)
        ? targetTrack(name, played, fallback, transformOf)
        : { track: trackOf(played, listOf, numbersBlend), targets: [] };
      return { ...tracked, width: fallback.length, range: rangeOf(row), isPoint: canNameNode(row) };
    });
    this.tracks = this.keyed.map(({ track }) => track);
    if (inAxes && (this.takesScales || this.keyed.some(({ isPoint }) => isPoint))) this.tracks.push(...inAxes.tracks);
    this.transforms = [node.transform, ...this.keyed.flatMap(({ targets }) => targets)];
  }

  /** Whether its shape changes in the node's own space. */
  override get isActive(): boolean {
    const isTied = this.transforms.length > 1 && this.transforms.some(({ isStill }) => !isStill);
    return this.usesTime || isTied || this.tracks.some(({ isStill }) => !isStill);
  }

  override get isStill(): boolean {
    return !this.isActive && this.node.transform.isStill;
  }

  /** While it is not active, it is a plain mesh. */
  get geometry(): MeshContent {
    if (this.isActive) return this.content;
    this.stillContent ??= { ...this.content, mesh: this.shape.still(this.valuesAt(0, AFTER)) };
    return this.stillContent;
  }

  /** Whether its vertices surely stand still through an interval that has no break inside it. */
  restsDuring(from: number, to: number): boolean {
    const trackRests = (track: Track): boolean =>
      track.isStill || track.ranges(from, to).speed.every((speed, i) => speed === 0 || i >= track.width);
    const transformRests = (transform: WorldTransform): boolean => {
      const { linear, translation } = transform.ratesOver(from, to);
      return linear.speed === 0 && translation.speed === 0;
    };
    return !this.usesTime && this.tracks.every(trackRests) && this.transforms.every(transformRests);
  }

  override poseAt(time: number, side: Side): MeshPose {
    return { ...super.poseAt(time, side), weights: this.valuesAt(time, side) };
  }

  override vertices({ worldFromMesh, weights }: MeshPose): PosedVertices {
    const mesh = this.isActive ? { ...this.mesh, ...this.shape.vertices(weights) } : this.geometry.mesh;
    return poseVertices(mesh, undefined, { worldFromMesh, weights: [] });
  }

  /** The vertices at both ends of a piece of motion, for a shape that is cut afresh in each state. */
  verticesBetween(recut: Recut, poses: readonly [MeshPose, MeshPose]): PosedVertices[] {
    return recut
      .between(poses[0].weights, poses[1].weights)
      .map((vertices, i) =>
        poseVertices({ ...this.mesh, ...vertices }, undefined, { worldFromMesh: poses[i].worldFromMesh, weights: [] }),
      );
  }

  override addBreaks(out: number[], from: number, to: number): void {
    for (const track of this.tracks) track.addBreaks(out, from, to);
    WorldTransform.addBreaks(out, this.transforms, from, to);
  }

  valuesAt(time: number, side: Side): number[] {
    const values = this.keyedValuesAt(time, side);
    if (this.usesTime || this.keyed.length === 0) values.push(this.usesTime ? time - this.node.delay : 0);
    return this.inAxes && this.takesScales ? [...values, ...numbersOf(this.inAxes.scalesAt(time, side))] : values;
  }

  /** Takes a field's point into the node's own space. The point comes weighted by what the field's nodes leave over. */
  protected ownPoint(point: Vec3, weights: readonly number[], time: number, side: Side): Vec3 {
    const share = weights.reduce((left, weight) => left - weight, 1);
    if (!this.inAxes || Math.abs(share) < 1e-12) return point;
    return scaled(pointOn(this.inAxes.scalesAt(time, side), scaled(point, 1 / share)), share);
  }

  private keyedValuesAt(time: number, side: Side): number[] {
    const nodeFromWorld = this.transforms.length > 1 ? inverse(this.node.transform.worldAt(time, side)) : undefined;
    return this.keyed.flatMap(({ track, width, range, targets, isPoint }) => {
      const numbers = Array.from(track.numbers(time, side).subarray(0, width + targets.length));
      const weights = numbers.splice(width);
      if (isPoint) numbers.splice(0, 3, ...this.ownPoint(numbers as unknown as Vec3, weights, time, side));
      for (const [i, target] of targets.entries()) {
        if (!nodeFromWorld) break;
        const position = transformPoint(nodeFromWorld, translationOf(target.worldAt(time, side)));
        for (let axis = 0; axis < 3; axis++) numbers[axis] += position[axis] * weights[i];
      }
      return numbers.map((number) => clamp(number, ...range));
    });
  }
}
