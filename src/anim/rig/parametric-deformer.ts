import { inverse, transformPoint, translationOf } from "../../math/affine.js";
import type { Vec3 } from "../../math/types.js";
import { add, scaled } from "../../math/vector.js";
import type { ParametricMesh } from "../../meshes/parametric.js";
import type { Parametric } from "../database/solids.js";
import { ARROW_ENDS, SOLID_FIELDS } from "../solid-fields.js";
import { numbersBlend } from "../tracks/blends.js";
import { AFTER, type Side } from "../tracks/clock.js";
import { NO_CLOCK, type Track } from "../tracks/track.js";
import type { MeshContent, NodeRef, PosedVertices } from "../types.js";
import { Deformer } from "./deformer.js";
import { type FieldTracks, type PlayedKeys, trackOf } from "./field-tracks.js";
import type { RigNode } from "./rig-node.js";
import { type MeshPose, poseVertices } from "./skinning.js";
import { targetTrack } from "./targets.js";
import { WorldTransform } from "./world-transform.js";

const UNSET: PlayedKeys = { keys: [{ at: 0, value: undefined }], clock: NO_CLOCK };

/** Moves the vertices of a tube, an arrow or a surface. A pose's `weights` are the values that its shape follows. */
export class ParametricDeformer extends Deformer {
  readonly shape: ParametricMesh;
  /** The node's own, and those of the nodes that an arrow's ends name. */
  readonly transforms: readonly WorldTransform[];
  readonly tracks: readonly Track[];
  readonly usesTime: boolean;
  private readonly ends: { track: Track; targets: WorldTransform[] }[] = [];
  private stillContent: MeshContent | undefined;

  constructor(
    private readonly content: MeshContent,
    { kind, shape }: Parametric,
    private readonly node: RigNode,
    fields: FieldTracks,
    transformOf: (ref: NodeRef) => WorldTransform,
  ) {
    super(content, node, transformOf);
    this.shape = shape;
    this.usesTime = kind === "surface";
    if (kind === "arrow") {
      const { from, to } = SOLID_FIELDS.arrow.fields;
      this.ends = ARROW_ENDS.map((end, i) =>
        targetTrack(end, fields.played(end) ?? UNSET, [from, to][i].default, transformOf),
      );
    }
    this.tracks =
      kind === "tube"
        ? [trackOf(fields.played("tube.draw") ?? UNSET, (value) => [(value ?? 1) as number], numbersBlend)]
        : this.ends.map(({ track }) => track);
    this.transforms = [node.transform, ...this.ends.flatMap(({ targets }) => targets)];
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

  override poseAt(time: number, side: Side): MeshPose {
    return { ...super.poseAt(time, side), weights: this.valuesAt(time, side) };
  }

  override vertices({ worldFromMesh, weights }: MeshPose): PosedVertices {
    const mesh = this.isActive ? { ...this.mesh, ...this.shape.vertices(weights) } : this.geometry.mesh;
    return poseVertices(mesh, undefined, { worldFromMesh, weights: [] });
  }

  override addBreaks(out: number[], from: number, to: number): void {
    for (const track of this.tracks) track.addBreaks(out, from, to);
    WorldTransform.addBreaks(out, this.transforms, from, to);
  }

  private valuesAt(time: number, side: Side): number[] {
    if (this.usesTime) return [time - this.node.delay];
    if (this.ends.length === 0) return [this.tracks[0].numbers(time, side)[0]];
    const nodeFromWorld = this.transforms.length > 1 ? inverse(this.node.transform.worldAt(time, side)) : undefined;
    return this.ends.flatMap(({ track, targets }) => {
      const [x, y, z, ...weights] = track.numbers(time, side).subarray(0, 3 + targets.length);
      return targets.reduce<Vec3>(
        (point, target, i) => {
          if (!nodeFromWorld) return point;
          const position = transformPoint(nodeFromWorld, translationOf(target.worldAt(time, side)));
          return add(point, scaled(position, weights[i]));
        },
        [x, y, z],
      );
    });
  }
}
