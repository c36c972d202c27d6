// This searches the octree of voxels.ts from the top down, as in Revelles, Ureña and Lastra, "An Efficient Parametric
// Algorithm for Octree Traversal" (2000). It works with the distances at which the ray crosses a voxel's lower, middle
// and upper planes on each axis. Bit operations replace the paper's tables for the first child and the next child.

import { absolute, axesOf, maxComponent, minComponent, minus, splat, times } from "../../../math/kernel/vector";
import { Ray } from "../ray";
import { childCube, inverseOf, lowerCorner, maskOf, upperCorner } from "./cube";
import { ObjectTester } from "./tester";
import { childName, Octree, ROOT_NAME, Voxel } from "./voxels";

export function descendByParameters<Search>(tree: Octree, ray: Ray, tester: ObjectTester): void {
  // Ray and tree are reflected so that the ray runs forward on every axis. `reflected` has a bit for each axis that is
  // flipped, so an XOR with it turns a child's reflected octant back into its true one.
  const reflected = axesOf(ray.direction);
  const signs = v128.and(maskOf(reflected), i32x4.splat(i32.MIN_VALUE));
  const cube = v128.xor(tree.cube, signs);
  const origin = v128.xor(ray.origin, signs);
  const inverse = absolute(inverseOf(ray.direction));
  const entries = times(minus(lowerCorner(cube), origin), inverse);
  const exits = times(minus(upperCorner(cube), origin), inverse);
  if (!(maxComponent(entries) <= minComponent(exits) && maxComponent(entries) <= ray.distance)) return;
  visit<Search>(tree, tester, origin, inverse, reflected, tree.root, ROOT_NAME, cube, entries, exits);
}

/** Searches a voxel, or its children in the order that the ray meets them. Returns true if the search is over. */
function visit<Search>(
  tree: Octree,
  tester: ObjectTester,
  origin: v128,
  inverse: v128,
  reflected: i32,
  voxel: Voxel,
  name: u64,
  cube: v128,
  entries: v128,
  exits: v128,
): bool {
  const ray = tester.ray;
  if (minComponent(exits) < ray.near) return false;
  ray.nodesVisited++;
  if (!voxel.isDivided()) return voxel.testObjects<Search>(tester) || ray.distance <= minComponent(exits);

  // The distances to the middle planes are computed afresh. Revelles et al. take the mean of entry and exit, which
  // fails when the ray is parallel to the planes.
  const middles = times(minus(cube, origin), inverse);
  const children = tree.childrenOf(name);
  // The ray's first child is in the upper half of each axis whose middle plane the ray crosses before it enters this
  // voxel.
  let child = axesOf(f32x4.lt(middles, splat(maxComponent(entries))));
  while (true) {
    const octant = child ^ reflected;
    const childEntries = v128.bitselect(middles, entries, maskOf(child));
    const childExits = v128.bitselect(exits, middles, maskOf(child));
    const isOver = visit<Search>(
      tree,
      tester,
      origin,
      inverse,
      reflected,
      children.voxel(octant),
      childName(name, octant),
      childCube(cube, child),
      childEntries,
      childExits,
    );
    if (isOver) return true;
    // The ray leaves the child along `exitAxis`. If the child is the upper half there, the ray leaves the parent too.
    const exitAxis = 1 << ctz(axesOf(f32x4.eq(childExits, splat(minComponent(childExits)))) | 4);
    if (child & exitAxis) return false;
    child |= exitAxis;
  }
}
