// A beam is a bounding volume around many rays. A beam search walks the scene's BVH, and its meshes' BVHs, to find
// whether any of those rays may hit a surface that the caller's filter accepts.

import { Arena, create } from "../../base/kernel/arena";
import { exists } from "../../base/kernel/arrays";
import { Transform } from "../../math/kernel/transform";
import { maxLanes, minLanes, negated, times, vector } from "../../math/kernel/vector";
import { Beam } from "./beam";
import { newNode } from "./bvh-builder";
import { gridFace, gridWeights } from "./grid";
import { DEFORMING_MESH, Mover, Piece } from "./instance";
import {
  EMPTY_NODE,
  GRID_NODE,
  isLeaf,
  isTimedNode,
  lowerFace,
  MESH_NODE,
  MOVING_MESH,
  Node,
  NodeRef,
  oppositeFace,
  STILL_NODE,
  TimedNode,
  tagOf,
  targetOf,
} from "./node";
import { Triangle4 } from "./triangles";
import { World } from "./world";

/**
 * The search asks its caller's filter which surfaces to look for. It passes this in place of a triangle's number when
 * it asks about an instance as a whole.
 */
export const ANY_PRIMITIVE = -1;

/**
 * This searches for surfaces that a beam's rays may hit. The caller's `Filter` says which surfaces to look for. Its
 * method `accepts` is given an instance's placement (a `Piece`) and the number of one of its triangles.
 */
@unmanaged
export class BeamSearch {
  /** The caller sets this beam, in world space. */
  beam: Beam;
  /** This is `beam` transformed into the coordinates of the BVH of the instance that is being searched. */
  local: Beam;
  transform: Transform;
  node: Node;
  private frame: i32;

  /** Returns false only if no ray of the beam can hit a surface that `filter` accepts, at any time in `frame`. */
  mayMeet<Filter>(world: World, frame: i32, filter: Filter): bool {
    this.frame = frame;
    this.beam.startClock = world.clockAt(frame, 0);
    this.beam.endClock = world.clockAt(frame, 1);
    return this.inScene<Filter>(world.still.root, filter) || this.inScene<Filter>(world.frameRoots.get(frame), filter);
  }

  private inScene<Filter>(ref: NodeRef, filter: Filter): bool {
    if (ref === EMPTY_NODE) return false;
    if (!isLeaf(ref)) {
      const node = targetOf<TimedNode>(ref);
      let slots = this.beam.meets(node, tagOf(ref) !== STILL_NODE);
      if (isTimedNode(ref)) slots &= node.slotsInFrame(<f32>this.frame);
      for (; slots !== 0; slots &= slots - 1) if (this.inScene<Filter>(node.child(ctz(slots)), filter)) return true;
      return false;
    }
    if (tagOf(ref) < MOVING_MESH) return this.inPiece<Filter>(targetOf<Piece>(ref), filter);
    const pieces = targetOf<Mover>(ref).at(this.frame);
    for (let i = 0; i < pieces.count; i++) if (this.inPiece<Filter>(pieces.segments.at(i), filter)) return true;
    return false;
  }

  private inPiece<Filter>(piece: Piece, filter: Filter): bool {
    if (!exists(piece.instance) || !filter.accepts(piece, ANY_PRIMITIVE)) return false;
    if (piece.kind === DEFORMING_MESH) {
      this.enterGrid(piece);
      return this.inMesh<Filter>(piece.root, piece, filter);
    }
    if (piece.matrixChanges()) {
      return this.meetsBox(this.beam, minLanes(piece.lower, piece.endLower), maxLanes(piece.upper, piece.endUpper));
    }
    if (!this.enterObject(piece)) return true;
    const halfSize = piece.instance.halfSize;
    return piece.isMesh()
      ? this.inMesh<Filter>(piece.root, piece, filter)
      : this.meetsBox(this.local, negated(halfSize), halfSize);
  }

  private inMesh<Filter>(ref: NodeRef, piece: Piece, filter: Filter): bool {
    if (ref === EMPTY_NODE) return false;
    if (tagOf(ref) !== MESH_NODE && tagOf(ref) !== GRID_NODE) {
      const packet = targetOf<Triangle4>(ref);
      for (let lane = 0; lane < packet.count(); lane++) if (filter.accepts(piece, packet.number(lane))) return true;
      return false;
    }
    const node = targetOf<Node>(ref);
    let slots = this.local.meets(tagOf(ref) === GRID_NODE ? this.swept(node) : node, false);
    for (; slots !== 0; slots &= slots - 1) if (this.inMesh<Filter>(node.child(ctz(slots)), piece, filter)) return true;
    return false;
  }

  /**
   * Sets `local` to the beam in an instance's object space. `piece` is a segment of the instance's motion, during which
   * its matrix must be constant. Returns false if that matrix has no inverse.
   */
  private enterObject(piece: Piece): bool {
    const transform = this.transform;
    piece.writeTransform(0, transform);
    const x = transform.inverseDirection(vector(1, 0, 0));
    const y = transform.inverseDirection(vector(0, 1, 0));
    transform.z = transform.inverseDirection(vector(0, 0, 1));
    transform.x = x;
    transform.y = y;
    this.local.transform(this.beam, transform.origin, transform);
    return isFinite<f32>(transform.determinant());
  }

  private enterGrid(piece: Piece): void {
    const transform = this.transform;
    transform.x = times(piece.gridScale, vector(1, 0, 0));
    transform.y = times(piece.gridScale, vector(0, 1, 0));
    transform.z = times(piece.gridScale, vector(0, 0, 1));
    this.local.transform(this.beam, piece.gridCenter, transform);
  }

  /**
   * A deforming mesh's BVH node has each child's box at the start and at the end of a linear motion. This returns a
   * scratch node in which each child has one still box that encloses both.
   */
  private swept(node: Node): Node {
    const start = i32x4.splat(gridWeights(0));
    const end = i32x4.splat(gridWeights(1));
    const faces = changetype<usize>(this.node);
    for (let axis = 0; axis < 3; axis++) {
      const lower = lowerFace(axis);
      const upper = oppositeFace(lower);
      v128.store(faces + lower, minLanes(gridFace(node, lower, start), gridFace(node, lower, end)));
      v128.store(faces + upper, maxLanes(gridFace(node, upper, start), gridFace(node, upper, end)));
    }
    return this.node;
  }

  private meetsBox(beam: Beam, lower: v128, upper: v128): bool {
    this.node.setFaces(0, lower, upper);
    return (beam.meets(this.node, false) & 1) !== 0;
  }
}

export function newBeamSearch(arena: Arena): BeamSearch {
  const search = create<BeamSearch>(arena);
  search.beam = create<Beam>(arena);
  search.local = create<Beam>(arena);
  search.transform = create<Transform>(arena);
  search.node = newNode<Node>(arena);
  return search;
}
