// How the nodes of the scene, and those of the overlay, reach the picture.
import { instancesOf } from "../../anim/instances.js";
import type { AnimationManager } from "../../anim/manager.js";
import { OVERLAY_PREFIX } from "../../anim/overlay-fields.js";
import type { OverlayView } from "../../anim/overlay-view.js";
import type { NodeId } from "../../anim/types.js";
import { column, transformPoint, translationOf } from "../../math/affine.js";
import { rigidPart } from "../../math/rigid-frame.js";
import type { Vec2, Vec3 } from "../../math/types.js";
import { add, dot, length, RADIANS_PER_DEGREE, scaled, subtract } from "../../math/vector.js";
import { orientation } from "../../meshes/contour.js";
import { shapeMesh } from "../../meshes/tessellate.js";
import { RayCaster } from "../../render/ray-caster.js";
import { defaultCamera, type FixedCamera } from "../../render/stage/default-camera.js";
import { overlaySize } from "../../scene/picture-frame.js";
import type { Settings } from "../../scene/settings.js";

export interface Tree {
  manager: AnimationManager;
  /** It stands before the paths of its nodes. */
  prefix: string;
  /** Gives a point's pixel, from the top left, or nothing for a point behind the camera. */
  projectionAt(time: number): (point: Vec3) => Vec2 | undefined;
  isClipped(node: NodeId, time: number): boolean;
  /** Whether an opaque node that is no glyph is in front of a point of this node. */
  isCovered(node: NodeId, point: Vec3, time: number): boolean;
}

const OPAQUE = 0.9;
/** A line of sight passes through at most this many surfaces that are clear, or are glyphs. */
const MOST_SURFACES = 32;
/** As a share of the distance to the eye. Words that lie on a surface are not behind it. */
const NEAR = 1e-4;

/** Its own opacity times that of each node above it. */
export function opacityOf(manager: AnimationManager, node: NodeId, time: number): number {
  let opacity = 1;
  for (let each = manager.fadedBy(node); each !== undefined && opacity > 0; ) {
    opacity *= manager.opacityAt(each, time);
    const parent = manager.parent(each);
    each = parent === undefined ? undefined : manager.fadedBy(parent);
  }
  return opacity;
}

function isOpaque(manager: AnimationManager, node: NodeId, time: number): boolean {
  const name = manager.materialOf(node);
  const { opacity = 1, transmission = 0 } = name === undefined ? {} : manager.materialAt(name, time);
  return opacityOf(manager, node, time) * opacity * (1 - transmission) >= OPAQUE;
}

export function sceneTree(manager: AnimationManager, settings: Settings, glyphs: ReadonlySet<NodeId>): Tree {
  const [width, height] = settings.size;
  let fixed: FixedCamera | undefined;
  let caster: RayCaster | undefined;
  function cameraAt(time: number): FixedCamera {
    const node = manager.activeCamera(time);
    if (node !== undefined) {
      return { worldFromCamera: rigidPart(manager.worldAffine(node, time)), values: manager.cameraAt(node, time) };
    }
    fixed ??= defaultCamera(manager, instancesOf(manager), settings);
    return fixed;
  }
  return {
    manager,
    prefix: "",
    projectionAt(time) {
      const { worldFromCamera, values } = cameraAt(time);
      const [right, up, back, eye] = [0, 1, 2, 3].map((axis) => column(worldFromCamera, axis));
      const spread = 2 * Math.tan((values.fov / 2) * RADIANS_PER_DEGREE);
      return (point) => {
        const offset = subtract(point, eye);
        const depth = -dot(offset, back);
        const scale = height / (values.ortho > 0 ? values.ortho : depth * spread);
        return depth > 0 ? [width / 2 + scale * dot(offset, right), height / 2 - scale * dot(offset, up)] : undefined;
      };
    },
    isClipped: () => false,
    isCovered(_, point, time) {
      const { worldFromCamera, values } = cameraAt(time);
      const [back, toEye] = [column(worldFromCamera, 2), subtract(translationOf(worldFromCamera), point)];
      const direction = values.ortho > 0 ? scaled(back, dot(toEye, back)) : toEye;
      caster ??= new RayCaster({ manager, settings });
      for (let share = NEAR, count = 0; count < MOST_SURFACES; count++) {
        const hit = caster.cast({ origin: add(point, scaled(direction, share)), direction, time });
        share += NEAR + (hit?.distance ?? Infinity) / length(direction);
        if (!hit || share >= 1) break;
        if (!glyphs.has(hit.node) && isOpaque(manager, hit.node, time)) return true;
      }
      return false;
    },
  };
}

export function overlayTree(view: OverlayView, { size }: Settings, glyphs: ReadonlySet<NodeId>): Tree {
  const { manager } = view;
  const scale = size[1] / overlaySize(size)[1];
  const from = (node: NodeId): NodeId[] => [node, ...manager.children(node).flatMap(from)];
  const fromBottom = manager.nodes().flatMap((node) => (manager.parent(node) === undefined ? from(node) : []));
  const hasWindows = fromBottom.some((node) => view.traitsOf(node).isWindow);
  function covers(node: NodeId, [x, y]: Vec3, time: number): boolean {
    if (glyphs.has(node) || !manager.geometry(node) || !isOpaque(manager, node, time)) return false;
    const box = view.seenBounds(node, time);
    if (!box || x < box.min[0] || x > box.max[0] || y < box.min[1] || y > box.max[1]) return false;
    return hasPoint(manager, node, [x, y], time);
  }
  return {
    manager,
    prefix: OVERLAY_PREFIX,
    projectionAt: () => (point) => [size[0] / 2 + scale * point[0], size[1] / 2 - scale * point[1]],
    isClipped: (node, time) => hasWindows && !view.seenBounds(node, time),
    isCovered: (node, point, time) =>
      fromBottom.slice(fromBottom.indexOf(node) + 1).some((above) => covers(above, point, time)),
  };
}

/** Whether one of a node's triangles holds a point, seen along Z. */
function hasPoint(manager: AnimationManager, node: NodeId, point: Vec2, time: number): boolean {
  const geometry = manager.geometry(node);
  if (!geometry) return false;
  const mesh = geometry.type === "mesh" ? geometry.mesh : shapeMesh(geometry);
  const world = manager.isDeforming(node) ? undefined : manager.worldAffine(node, time);
  const { positions } = world ? mesh : manager.vertices(node, time);
  function cornerAt(at: number): Vec2 {
    const first = 3 * mesh.indices[at];
    const own: Vec3 = [positions[first], positions[first + 1], positions[first + 2]];
    const [x, y] = world ? transformPoint(world, own) : own;
    return [x, y];
  }
  for (let at = 0; at < mesh.indices.length; at += 3) {
    const [a, b, c] = [at, at + 1, at + 2].map(cornerAt);
    const turn = orientation(a, b, c);
    const sides = [orientation(a, b, point), orientation(b, c, point), orientation(c, a, point)];
    if (turn !== 0 && sides.every((side) => side * turn >= 0)) return true;
  }
  return false;
}
