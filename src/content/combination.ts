// Makes one solid of a node's children.
import type { AnimationManager } from "../anim/manager.js";
import { particlesOf } from "../anim/particles.js";
import type { NodeId } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { formatCount, show } from "../base/wording.js";
import { determinant, fromRows, IDENTITY, nearlyEqual, product } from "../math/affine.js";
import type { Affine } from "../math/types.js";
import { identityOf, MeshCache } from "../meshes/mesh-cache.js";
import { STEPS_ROUND } from "../meshes/revolve.js";
import { shapeMesh } from "../meshes/tessellate.js";
import type { Gap } from "../meshes/weld.js";
import type { Mesh, Shape } from "../scene/geometry.js";
import { type BooleanOperation, evaluate, type SolidTree } from "./boolean.js";

/** For the faces that have no material, in a solid whose others have. */
const PLAIN_MATERIAL = "combine:plain";

/** Besides its keys, times at which a child must be where it was. No usual motion comes round again at them all. */
const PROBES = [0.137, 0.618, 1.732, 7.389];

/** Manifold takes about a kilobyte for each triangle, so round shapes are cut more coarsely to stay near this many. */
const MOST_TRIANGLES = 500_000;
const CHORDS = { fewest: 12, smooth: 32 };

const meshes = new MeshCache();

const meshOf = (shape: Shape, around: number): Mesh =>
  meshes.get(`${around} ${JSON.stringify(shape)}`, () => shapeMesh(shape, around));

/** The number of chords in a circle, for the shapes below a node. */
function chordsFor(manager: AnimationManager, top: NodeId): number {
  const below = (node: NodeId): NodeId[] => manager.children(node).flatMap((child) => [child, ...below(child)]);
  const shapes = below(top)
    .map((node) => manager.geometry(node))
    .filter((geometry) => geometry !== undefined && geometry.type !== "mesh");
  function fits(around: number): boolean {
    let triangles = 0;
    for (const shape of shapes) {
      triangles += meshOf(shape, around).indices.length / 3;
      if (triangles > MOST_TRIANGLES) return false;
    }
    return true;
  }
  return [STEPS_ROUND, 96, 64, 48, CHORDS.smooth, 24, 16].find(fits) ?? CHORDS.fewest;
}

/** What is wrong with one of the children. */
export class OperandError extends InputError {
  constructor(
    readonly node: NodeId,
    message: string,
  ) {
    super(message);
  }
}

/**
 * Works out the solid, and gives the function that puts it in the children's place. Asking the manager after each edit is
 * slow, so a script does all the asking first. `nested` has the nodes below that combine their own children.
 */
export function planCombination(
  manager: AnimationManager,
  top: NodeId,
  operation: BooleanOperation,
  nested: ReadonlyMap<NodeId, BooleanOperation>,
  warn: (message: string) => void,
): () => void {
  const used: NodeId[] = [];
  const around = chordsFor(manager, top);
  const materials: (string | undefined)[] = [];
  const shownAt = (): number[] => [0, ...manager.keyTimes(), ...PROBES].filter((time) => manager.isVisible(top, time));
  const shown = manager.isStill(top) ? [0].filter((time) => manager.isVisible(top, time)) : shownAt().slice(0, 64);

  function childTrees(parent: NodeId, outer: Affine): SolidTree[] {
    return manager.children(parent).flatMap((node) => {
      if (particlesOf(manager, node)) {
        const advice = "Put them on the node that combines, or on a node outside it.";
        throw new OperandError(node, `${show(manager.path(node))} has particles, which cannot be combined. ${advice}`);
      }
      const matrix = product(outer, fromRows(manager.localMatrix(node, 0)));
      const first = used.length;
      const below = childTrees(node, matrix);
      const isHidden = shown.length > 0 && !manager.isVisible(node, shown[0]);
      const own = operandOf(node, matrix);
      if (used.length > first) checkStill(manager, node, shown);
      const operands = [...own, ...below];
      return isHidden || operands.length === 0 ? [] : { operation: nested.get(node) ?? "union", operands };
    });
  }

  function operandOf(node: NodeId, matrix: Affine): SolidTree[] {
    const geometry = manager.geometry(node);
    if (!geometry) return [];
    used.push(node);
    if (determinant(matrix) === 0) return [];
    const given = manager.materialOf(node);
    const own = geometry.type === "mesh" && geometry.materials?.length ? geometry.materials : undefined;
    // A cutter that has no material at all leaves the first solid's on the cut.
    const names = given === undefined ? (own ?? [operation === "subtract" ? materials[0] : undefined]) : [given];
    const slots = names.map((name) => (materials.includes(name) ? materials.indexOf(name) : materials.push(name) - 1));
    const mesh = geometry.type === "mesh" ? geometry.mesh : meshOf(geometry, around);
    const refuse = (gap: Gap | undefined): never => {
      const advice = "It must be a solid: not a plane, a shape with no depth, or a mesh with gaps.";
      throw new OperandError(
        node,
        `${show(manager.path(node))} is an open mesh, so it has no inside. ${gapText(gap)}${advice}`,
      );
    };
    return [{ mesh, matrix, slots, keepsColors: given === undefined || !own, refuse }];
  }

  const operands = childTrees(top, IDENTITY);
  if (manager.geometry(top))
    throw new InputError("A node that combines has no shape of its own. Make it the first child.");
  if (used.length === 0) throw new InputError("There is nothing to combine. Give the node children that are solids.");
  const tree = { operation, operands };
  const key = JSON.stringify(tree, (name, value) => (name === "mesh" ? identityOf(value) : value));
  const mesh = meshes.get(key, () => {
    try {
      return evaluate(tree);
    } catch (error) {
      if (!(error instanceof WebAssembly.RuntimeError)) throw error;
      const solids = `${show(manager.path(top))} runs out of memory as it combines ${formatCount(used.length)} solids.`;
      throw new InputError(`${solids} Use fewer, or meshes with fewer triangles.`);
    }
  });
  if (around < CHORDS.smooth) warn(`There are so many round solids here that each has only ${around} facets around.`);
  if (mesh.indices.length === 0) warn("Nothing is left of this solid.");
  const isInherited = materials.length === 1 && materials[0] === manager.materialOf(top);
  return () => {
    if (!isInherited && materials.includes(undefined) && !manager.materials().includes(PLAIN_MATERIAL)) {
      manager.addMaterial(PLAIN_MATERIAL);
    }
    for (const node of used) manager.set(node, { geometry: undefined });
    const faces = { materials: materials.map((name) => name ?? PLAIN_MATERIAL), keepsMaterials: true };
    manager.set(top, { geometry: { type: "mesh", mesh, ...(!isInherited && faces) } });
  };
}

function gapText(gap: Gap | undefined): string {
  if (!gap) return "";
  const place = `[${gap.at.map((value) => Number(value.toPrecision(4))).join(", ")}] in its own space`;
  if (gap.isTurned) return `Two faces that meet at ${place} face opposite ways. `;
  return `After welding, ${gap.edgeCount} edges are still open, and the longest is at ${place}. `;
}

/** It may move with the solid, but not within it. `shown` are times at which the solid is seen. */
function checkStill(manager: AnimationManager, node: NodeId, shown: readonly number[]): void {
  if (manager.isStill(node) && !manager.isDeforming(node)) return;
  const keys = manager.keyTimes(node);
  const times = [...keys, ...keys.slice(1).map((time, i) => (time + keys[i]) / 2), ...PROBES];
  const first = manager.localMatrix(node, 0).flat();
  const isStill =
    !manager.isStill(manager.parent(node) ?? node) &&
    !manager.isDeforming(node) &&
    times.every((time) => nearlyEqual(first, manager.localMatrix(node, time).flat())) &&
    shown.every((time) => manager.isVisible(node, time) === manager.isVisible(node, shown[0]));
  if (isStill) return;
  const advice = "Only still solids can be combined. Put the motion on the node that combines them.";
  throw new OperandError(node, `${show(manager.path(node))} moves. ${advice}`);
}
