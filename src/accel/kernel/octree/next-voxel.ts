// This is Glassner's walk through an octree (1984). Find the voxel that holds a point and test its objects. Unless the
// ray has a hit inside that voxel, find a point that is sure to be in the next one, and start again from the root.

import {
  along,
  axesOf,
  fastMax,
  maxComponent,
  maxLanes,
  minComponent,
  minLanes,
  minus,
  plus,
  splat,
  times,
} from "../../../math/kernel/vector";
import { Ray } from "../ray";
import { childCube, inverseOf, lowerCorner, maskOf, octantOf, upperCorner } from "./cube";
import { ObjectTester } from "./tester";
import { childName, Octree, ROOT_NAME } from "./voxels";

export function stepThroughVoxels<Search>(tree: Octree, ray: Ray, tester: ObjectTester): void {
  const inverse = inverseOf(ray.direction);
  const isBackward = maskOf(axesOf(inverse));
  const toLower = times(minus(lowerCorner(tree.cube), ray.origin), inverse);
  const toUpper = times(minus(upperCorner(tree.cube), ray.origin), inverse);
  const entry = fastMax(maxComponent(minLanes(toLower, toUpper)), ray.near);
  if (!(entry <= minComponent(maxLanes(toLower, toUpper)) && entry <= ray.distance)) return;

  const push = splat(tree.smallestSide / 2);
  let point = along(ray.origin, ray.direction, entry);
  do {
    let voxel = tree.root;
    let cube = tree.cube;
    ray.nodesVisited++;
    for (let name = ROOT_NAME; voxel.isDivided(); ray.nodesVisited++) {
      const octant = octantOf(cube, point);
      voxel = tree.childrenOf(name).voxel(octant);
      name = childName(name, octant);
      cube = childCube(cube, octant);
    }
    if (voxel.testObjects<Search>(tester)) return;

    const low = lowerCorner(cube);
    const high = upperCorner(cube);
    const toWalls = times(minus(v128.bitselect(low, high, isBackward), ray.origin), inverse);
    const exit = minComponent(toWalls);
    // A hit beyond this voxel may yet be hidden by an object in the next.
    if (!(exit < ray.distance)) return;

    // The next point lies beyond each wall through which the ray exits, by half the side of the tree's smallest voxel,
    // so it skips no voxel. On the other axes it is clamped to this voxel, so that rounding cannot move it backwards.
    const through = v128.bitselect(minus(low, push), plus(high, push), isBackward);
    const within = minLanes(minus(high, push), maxLanes(plus(low, push), along(ray.origin, ray.direction, exit)));
    point = v128.bitselect(through, within, f32x4.eq(toWalls, splat(exit)));
  } while (holds(tree.cube, point));
}

function holds(cube: v128, point: v128): bool {
  return axesOf(v128.and(f32x4.gt(point, lowerCorner(cube)), f32x4.lt(point, upperCorner(cube)))) === 7;
}
