// The nodes that are drawn, as the renderer and the exporter both see them.

import type { Affine, Box, Vec3 } from "../math/types.js";
import type { Run } from "../meshes/parametric.js";
import { torusMesh } from "../meshes/torus.js";
import type { Mesh, Shape } from "../scene/geometry.js";
import { instancesIn, lengthOf } from "../scene/instanced-mesh.js";
import { geometryBox } from "../scene/shape-bounds.js";
import type { AnimationManager } from "./manager.js";
import { type ParticlePart, particlePartOf } from "./particles.js";
import { internals } from "./rig/internals.js";
import { worldCopy } from "./rig/world-transform.js";
import { AFTER } from "./tracks/clock.js";
import type { Geometry, NodeId, SectionAbove, Shadow } from "./types.js";

type InstanceGeometry = Exclude<Shape, { type: "torus" }> | { type: "mesh"; mesh: Mesh };

export interface SceneInstance {
  node: NodeId;
  geometry: InstanceGeometry;
  /** Where it stands, if it never moves. */
  worldFromObject?: Affine;
  /** Whether its vertices are given piece by piece, in world space. */
  deforms?: boolean;
  /** The run of its shape's triangles that it is, if it is not the whole node. */
  run?: Run;
  /** If it is one of an instanced mesh's instances, this is where its origin lies in the node's space. */
  offset?: Vec3;
  /** The first of such instances has the node's mesh, and stands for them all. */
  whole?: Mesh;
  /** In its own space, before any deformation. */
  box: Box;
  /** One name for each of its mesh's slots, or one for all. Undefined is the default material. */
  materials: readonly (string | undefined)[];
  /** Whether the script has replaced the materials that its model came with. */
  hasMaterialOverride: boolean;
  shadow: Shadow;
  /** The sections that cut it, the nearest first, if there are any. */
  sections?: readonly SectionAbove[];
  /** With this, it is drawn once for each particle, and not where its node is. No section cuts it. */
  particles?: ParticlePart;
}

/** The materials that its sections name for its caps. */
const capsOf = ({ sections = [] }: SceneInstance): string[] => sections.flatMap(({ cap }) => cap ?? []);

/** All the materials that it may show: its own, and then those of its caps. */
export const shownMaterialsOf = (instance: SceneInstance): readonly (string | undefined)[] =>
  instance.sections ? [...instance.materials, ...capsOf(instance)] : instance.materials;

/** Whether it is the same as the instance before it, but for its `geometry` and its `offset`. */
export const followsAnother = ({ offset, whole }: SceneInstance): boolean => offset !== undefined && !whole;

/** Gives one instance for each of an instanced mesh's, or else the instance itself. All have the node's box and motion. */
export function separated(instance: SceneInstance): SceneInstance[] {
  const whole = instance.geometry.type === "mesh" ? instance.geometry.mesh : undefined;
  const instances = whole && instancesIn(whole);
  if (!instances) return [instance];
  // An object that gains a field after a spread is many times slower to make and to read.
  const shared: SceneInstance = { ...instance, offset: undefined, whole };
  return instances.map(({ mesh, translate }, i) => ({
    ...shared,
    geometry: { type: "mesh", mesh },
    offset: translate,
    whole: i === 0 ? whole : undefined,
  }));
}

/** As `manager.worldAffine`, but ten times as quick to make, since the matrix shares its buffer with others. */
export const worldOf = (manager: AnimationManager, node: NodeId, time: number): Affine =>
  worldCopy(internals.rigOf(manager).transformOf(node), time, AFTER);

function isSamePrimitive(a: Geometry, b: Geometry): boolean {
  if (a.type !== b.type || a.type === "mesh") return false;
  const names = Object.keys(a);
  const isSameSize = (x: unknown, y: unknown): boolean =>
    Array.isArray(x) && Array.isArray(y) ? x.every((each, i) => each === y[i]) : x === y;
  return (
    names.length === Object.keys(b).length &&
    names.every((name) => isSameSize(Reflect.get(a, name), Reflect.get(b, name)))
  );
}

/** In the order of the nodes, which settles hits at equal distances. */
export function instancesOf(manager: AnimationManager): SceneInstance[] {
  const tori = new Map<string, InstanceGeometry>();
  function traceable(geometry: Geometry): InstanceGeometry {
    if (geometry.type !== "torus") return geometry;
    const size = `${geometry.radius} ${geometry.tube}`;
    const torus = tori.get(size) ?? { type: "mesh", mesh: torusMesh(geometry.radius, geometry.tube) };
    tori.set(size, torus);
    return torus;
  }

  const instances: SceneInstance[] = [];
  let shape: { given: Geometry; geometry: InstanceGeometry; box: Box } | undefined;
  for (const node of manager.nodes()) {
    const particles = particlePartOf(manager, node);
    const geometry = particles?.geometry ?? manager.geometry(node);
    if (!geometry || (geometry.type === "mesh" && lengthOf(geometry.mesh, "indices") === 0)) continue;
    const isStill = manager.isStill(node);
    if (isStill && !manager.isVisible(node, 0)) continue;
    const given = manager.materialOf(node);
    const own = geometry.type === "mesh" && geometry.materials?.length ? geometry.materials : undefined;
    // The copies of a node come one after another, and share one shape.
    if (!shape || !isSamePrimitive(shape.given, geometry))
      shape = { given: geometry, geometry: traceable(geometry), box: geometryBox(geometry) };
    const instance: SceneInstance = {
      node,
      geometry: shape.geometry,
      box: shape.box,
      materials: given === undefined && own ? own : [given],
      hasMaterialOverride: given !== undefined && own !== undefined,
      shadow: manager.shadowOf(node),
    };
    const sections = manager.sectionsOf(node);
    if (sections.length > 0 && !particles) instance.sections = sections;
    if (particles) instance.particles = particles;
    else if (manager.isDeforming(node)) instance.deforms = true;
    else if (isStill) instance.worldFromObject = worldOf(manager, node, 0);
    instances.push(instance);
  }
  return instances;
}
