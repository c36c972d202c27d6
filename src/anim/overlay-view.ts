// An overlay as it stands in one picture, over one scene. Its own manager knows neither, and so passes over `place` and `pin`.
import { hasExpression } from "../expression/expression.js";
import { IDENTITY } from "../math/affine.js";
import { srgbFromLinear } from "../math/srgb.js";
import type { Affine, Vec3 } from "../math/types.js";
import type { Rectangle } from "../meshes/contour.js";
import type { ParametricMesh } from "../meshes/parametric.js";
import type { MeshPose } from "../meshes/skinning.js";
import { show } from "../scene/checks.js";
import type { Color } from "../scene/material.js";
import { findProblems } from "./database/problems.js";
import type { NodeRecord } from "./database/records.js";
import { axesAbove, parametricOf, SHAPE_TARGETS } from "./database/shapes.js";
import { quoted } from "./database/tree.js";
import type { AnimationManager } from "./manager.js";
import { findEnd, findInScene, SCENE_PREFIX } from "./overlay/names.js";
import { OverlayRig } from "./overlay/overlay-rig.js";
import type { SeenScene } from "./overlay/sighting.js";
import { mapPieces } from "./pieces/flatten.js";
import { meshPoses } from "./pieces/index.js";
import { valuePieces } from "./pieces/value-pieces.js";
import { trackOf } from "./rig/field-tracks.js";
import { boundsAt, intersection, union } from "./rig/flat-bounds.js";
import { internals } from "./rig/internals.js";
import { ParametricDeformer } from "./rig/parametric-deformer.js";
import { localAffine } from "./rig/queries.js";
import type { Rig } from "./rig/rig.js";
import { ValueSet } from "./rig/values.js";
import { numbersBlend } from "./tracks/blends.js";
import { AFTER } from "./tracks/clock.js";
import type { NodeId, NodeRef, Piece, SceneProblem } from "./types.js";

export interface ViewedScene extends Omit<SeenScene, "rig"> {
  manager: AnimationManager;
}

/** What a node itself is given, apart from what it inherits. */
export interface OwnTraits {
  /** Whether it keeps its place in its parent, and is seen whenever its parent is. */
  isRigid: boolean;
  isAlwaysHidden: boolean;
  isWindow: boolean;
  hasOpacity: boolean;
  material?: string;
  color?: ColorTrack;
}

export interface Curve extends Required<Pick<ParametricMesh, "cut">> {
  values: readonly number[];
}

/** A colour in sRGB, from 0 to 1. */
export interface ColorTrack {
  isStill: boolean;
  pieces(from: number, to: number): Piece<Vec3>[];
}

/** It is a quarter of an eight-bit step. */
const COLOR_TOLERANCE = 1e-3;

/** Make a new one after either manager has been edited. */
export class OverlayView {
  /** It shares the overlay's nodes, and its answers include `place`, `pin` and arrows' ends in the scene. */
  readonly manager: AnimationManager;
  private readonly scene: SeenScene;

  constructor(overlay: AnimationManager, scene: ViewedScene) {
    const seen = { ...scene, rig: internals.rigOf(scene.manager) };
    this.scene = seen;
    this.manager = internals.withRig(overlay, (database) => new OverlayRig(database, seen)) as AnimationManager;
  }

  /** The tight box of what is visible at or below a node, within its windows, in the overlay's units. */
  bounds(node: NodeRef, time: number): Rectangle | undefined {
    const { rig } = this;
    const { record } = rig.node(node);
    const isVisible = ({ id }: NodeRecord): boolean => rig.node(id).isVisible(time, AFTER);
    return isVisible(record) ? boundsAt(rig, record, time, AFTER, isVisible) : undefined;
  }

  /** As `bounds`, but also within the windows of the nodes above it. A window itself is never seen. */
  seenBounds(node: NodeRef, time: number): Rectangle | undefined {
    let box = this.bounds(node, time);
    for (let each: NodeRecord | undefined = this.rig.node(node).record; each && box; each = each.parent) {
      if (each.values.clip) return undefined;
      const siblings = each.parent?.children ?? this.rig.database.tree.roots;
      const windows = [...siblings.values()].filter(({ values }) => values.clip);
      if (windows.length === 0) continue;
      box = windows.map(({ id }) => intersection(box, this.bounds(id, time))).reduce(union);
    }
    return box;
  }

  /** Its own opacity times that of each node above it, or 0 while it is hidden. */
  opacityAt(node: NodeRef, time: number): number {
    const { manager } = this;
    let opacity = Number(manager.isVisible(node, time));
    for (let each: NodeId | undefined = manager.find(node); each !== undefined; each = manager.parent(each)) {
      opacity *= manager.opacityAt(each, time);
    }
    return opacity;
  }

  /** As the manager's `localMatrix`, in twelve numbers that the caller may keep. */
  localAffine(node: NodeRef, time: number): Affine {
    return localAffine(this.rig, node, time);
  }

  traitsOf(ref: NodeRef): OwnTraits {
    const { record, transform, isAlwaysHidden, mayHideItself } = this.rig.node(ref);
    return {
      isRigid: transform.isPlain && transform.placement.movingTracks().length === 0 && !mayHideItself,
      isAlwaysHidden,
      isWindow: Boolean(record.values.clip),
      hasOpacity: this.manager.fadedBy(ref) === record.id,
      material: record.material,
      color: colorTrackOf(this.rig, record),
    };
  }

  /** As the manager's `deformation`, but it leaves the vertices to `positionsIn`, so that a shape at rest costs little. */
  meshPoses(node: NodeRef, from: number, to: number, tolerance: number): Piece<MeshPose>[] {
    return meshPoses(this.rig, node, from, to, tolerance);
  }

  /** A mesh's vertices in a pose: in the world if it has joints, and else in its node's own space. */
  positionsIn(node: NodeRef, { worldFromMesh, weights }: MeshPose): Float32Array {
    const deformer = this.rig.deformer(this.rig.node(node));
    return deformer.vertices({ worldFromMesh: deformer.influences ? worldFromMesh : [IDENTITY], weights }).positions;
  }

  /** Whether its shape follows the ranges of axes or of a plot. Those may be tiny, or differ only in their last digits. */
  followsRanges(ref: NodeRef): boolean {
    const { record } = this.rig.node(ref);
    const kind = parametricOf(record.geometry)?.kind;
    return kind === "axes" || kind === "plot" || axesAbove(record) !== undefined;
  }

  /** For a node whose shape is cut to suit its size in the picture. Its `values` are those at time 0. */
  curveOf(ref: NodeRef): Curve | undefined {
    const { rig } = this;
    const node = rig.node(ref);
    const deformer = parametricOf(node.record.geometry) && rig.deformer(node);
    if (!(deformer instanceof ParametricDeformer && deformer.shape.cut)) return undefined;
    return { cut: deformer.shape.cut, values: deformer.valuesAt(0, AFTER) };
  }

  /** A small mesh that may stand for a node's keyed shape while that is seen along its Z axis. */
  faceOn(node: NodeRef): ParametricMesh["faceOn"] {
    const deformer = this.rig.deformer(this.rig.node(node));
    return deformer instanceof ParametricDeformer ? deformer.shape.faceOn : undefined;
  }

  /** As the manager's, and the names of the scene's nodes are checked too. */
  problems(): SceneProblem[] {
    const { database } = this.rig;
    const scene = this.scene.rig.database.tree;
    const problems = findProblems(database, (ref) => {
      const found = findEnd(ref, database.tree, scene);
      return "problem" in found ? found.problem : undefined;
    });
    for (const node of database.tree.byId.values()) {
      const found = node.values.pin !== undefined && findInScene(node.values.pin as NodeRef, scene);
      if (found && "problem" in found) {
        problems.push({ message: `A pin names a node of the scene. ${found.problem}`, node: node.id, field: "pin" });
      }
      if (node.values.particles) {
        problems.push({ message: `${quoted(node)} has particles, which the overlay cannot hold.`, node: node.id });
      }
      if (!node.isCamera && !node.lightType) continue;
      const message = `${quoted(node)} is a ${node.isCamera ? "camera" : "light"}, which the overlay cannot hold.`;
      problems.push({ message, node: node.id });
    }
    return problems;
  }

  /** The arrows' ends whose names both the overlay and the scene have. */
  doubtfulNames(): SceneProblem[] {
    const { database, drivers } = this.rig;
    const hasBoth = (ref: NodeRef): boolean =>
      typeof ref === "string" && [database, this.scene.rig.database].every(({ tree }) => tree.lookUp(ref));
    return [...database.tree.byId.values()].flatMap((node) =>
      SHAPE_TARGETS.flatMap((field) =>
        drivers.references(node, field).flatMap(({ ref, ...place }) => {
          const advice = `Write ${show(`overlay/${ref}`)} or ${show(`${SCENE_PREFIX}${ref}`)}.`;
          const message = `Both the overlay and the scene have a node named ${show(ref)}, and the overlay's is used. ${advice}`;
          return hasBoth(ref) ? { message, node: node.id, field, ...place } : [];
        }),
      ),
    );
  }

  private get rig(): Rig {
    return internals.rigOf(this.manager);
  }
}

/** Keys are blended in sRGB, as a browser's transitions are. An expression gives linear light, as it does everywhere. */
function colorTrackOf(rig: Rig, node: NodeRecord): ColorTrack | undefined {
  const played = rig.fieldTracks(node).played("color");
  if (!played) return undefined;
  const isDriven = hasExpression(played.keys[0].value);
  const encoded = (color: Color): Vec3 => color.map((value) => srgbFromLinear(value)) as unknown as Vec3;
  const numbersOf = (value: unknown): number[] => [
    ...(isDriven ? (value as Color) : encoded((value as Color) ?? [1, 1, 1])),
  ];
  const quantity = trackOf(played, numbersOf, numbersBlend);
  const values = new ValueSet<{ color: Vec3 }>([{ name: "color", quantity, width: 3, range: [0, 1] }]);
  const options = { describe: (): string => `The color of ${quoted(node)}`, tolerance: COLOR_TOLERANCE };
  return {
    isStill: values.isStill,
    pieces: (from, to) =>
      mapPieces(valuePieces(values, from, to, options), ({ color }) => (isDriven ? encoded(color) : color)),
  };
}
