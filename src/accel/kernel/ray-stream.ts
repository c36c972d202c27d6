// A stream traces many rays through the BVH together. Rays are queued by the kind of node or leaf that they visit next,
// and one loop advances every ray in the fullest queue by one step. So the processor has few branches to predict, and
// can work on one ray while another waits for memory.

import { Arena, create } from "../../base/kernel/arena";
import { newValues, Values } from "../../base/kernel/arrays";
import { Beam } from "./beam";
import { ChildOrder, newChildOrder } from "./child-order";
import { EntryPoints, newEntryPoints } from "./entry-points";
import {
  DEFORMING_LEAF,
  DONE,
  GRID_NODE,
  MESH_NODE,
  MOVING_MESH,
  MOVING_NODE,
  MOVING_SHAPE,
  RIGID_LEAF,
  STILL_MESH,
  STILL_NODE,
  STILL_PLANE,
  STILL_SOLID,
  TIMED_NODE,
} from "./node";
import { newQueues, Queues, STREAM_RAYS } from "./queues";
import { Ray } from "./ray";
import { newTraversals, Traversal } from "./traversal";
import { enterMesh, findPiece, localize, mayHitLeaf, testLeaf } from "./visit-leaf";
import { visitNode } from "./visit-node";
import { World } from "./world";

/**
 * With at least this many coherent rays, the stream looks for nodes below the BVH's root at which all of them can
 * start. With fewer, that search takes more time than it saves.
 */
const MIN_BEAM_RAYS = 24;
/** When no queue has more rays than this, each ray is finished alone, as queues would cost more than they save. */
const FEW_RAYS = 1;

@unmanaged
export class RayStream {
  rays: Values<Ray>;
  count: i32;
  /** This holds the state of each ray's search of the BVH, at the same index as the ray. */
  traversals: Values<Traversal>;
  queues: Queues;
  order: ChildOrder;
  /**
   * These scratch lists are used while rays visit leaves. `present` holds the traversals whose leaf's instance is
   * neither hidden nor skipped by the ray. `likely` holds those for which `mayHitLeaf` found that the ray may hit.
   */
  present: Values<Traversal>;
  likely: Values<Traversal>;
  /**
   * Entry points are the BVH nodes at which searches start. `ofFrame` is valid for any ray in the frame. `ofBeam` is
   * valid only for the rays now in the stream, and is computed only if those rays have similar origins and directions.
   */
  ofFrame: EntryPoints;
  ofBeam: EntryPoints;
  beam: Beam;

  enter(world: World, frame: i32): void {
    this.beam.encloseAll();
    this.ofFrame.find(world, frame, this.beam);
  }

  add(ray: Ray): void {
    this.rays.set(this.count++, ray);
  }

  /** Traces the rays, leaves each one's hit in it, and empties the stream. `frame` must be the one given to `enter`. */
  finish<Search>(world: World, frame: i32, areCoherent: bool): void {
    const entryPoints = areCoherent && this.count >= MIN_BEAM_RAYS ? this.findBeam(world, frame) : this.ofFrame;
    this.startTraversals(world, frame, entryPoints);
    const queues = this.queues;
    for (let tag = queues.fullest(); tag !== DONE; tag = queues.fullest()) {
      const count = queues.drain(tag);
      const queue = queues.of(tag);
      if (count > FEW_RAYS) {
        this.takeStep<Search>(tag, queue, count);
        queues.enqueue(queue, count);
      } else {
        for (let i = 0; i < count; i++) this.finishAlone<Search>(queue.from(i));
      }
    }
    this.count = 0;
  }

  /** Takes the first traversal in `queue` all the way to its end, by itself. */
  private finishAlone<Search>(queue: Values<Traversal>): void {
    const traversal = queue.get(0);
    for (let tag = traversal.nextTag(); tag !== DONE; tag = traversal.nextTag()) this.takeStep<Search>(tag, queue, 1);
  }

  private findBeam(world: World, frame: i32): EntryPoints {
    this.beam.enclose(this.rays, this.count);
    this.ofBeam.find(world, frame, this.beam);
    return this.ofBeam;
  }

  private startTraversals(world: World, frame: i32, entryPoints: EntryPoints): void {
    const rays = this.rays;
    const traversals = this.traversals;
    const started = this.present;
    const stack = entryPoints.stack;
    const height = entryPoints.height;
    for (let i = 0, count = this.count; i < count; i++) {
      const ray = rays.get(i);
      ray.frame = frame;
      started.set(i, traversals.get(i));
      traversals.get(i).start(ray, world.clockAt(frame, ray.time), stack, height);
    }
    this.queues.enqueue(started, this.count);
  }

  /**
   * Visits the next node or leaf of each ray in a queue. Each case passes its tag (the kind of node or leaf) as a
   * constant, so that the compiler makes a specialised loop for it.
   */
  private takeStep<Search>(tag: u32, queue: Values<Traversal>, count: i32): void {
    switch (tag) {
      case STILL_NODE:
        this.visitNodes<Search>(STILL_NODE, queue, count);
        break;
      case MOVING_NODE:
        this.visitNodes<Search>(MOVING_NODE, queue, count);
        break;
      case TIMED_NODE:
        this.visitNodes<Search>(TIMED_NODE, queue, count);
        break;
      case MESH_NODE:
        this.visitNodes<Search>(MESH_NODE, queue, count);
        break;
      case GRID_NODE:
        this.visitNodes<Search>(GRID_NODE, queue, count);
        break;
      case STILL_MESH:
        this.enterMeshes(this.enterInstances(false, queue, count));
        break;
      case MOVING_MESH:
        this.enterMeshes(this.enterInstances(true, queue, count));
        break;
      case STILL_PLANE:
        this.visitLeaves<Search>(STILL_PLANE, this.present, this.enterInstances(false, queue, count));
        break;
      case STILL_SOLID:
      case MOVING_SHAPE:
        this.visitLeaves<Search>(STILL_SOLID, this.present, this.enterInstances(tag === MOVING_SHAPE, queue, count));
        break;
      case RIGID_LEAF:
        this.visitLeaves<Search>(RIGID_LEAF, queue, count);
        break;
      case DEFORMING_LEAF:
        this.visitLeaves<Search>(DEFORMING_LEAF, queue, count);
        break;
    }
  }

  @inline
  private visitNodes<Search>(tag: u32, queue: Values<Traversal>, count: i32): void {
    const order = this.order;
    for (let i = 0; i < count; i++) {
      const traversal = queue.get(i);
      inline.always(visitNode<Search>(traversal, tag, order));
    }
  }

  /**
   * Transforms each queued ray into the space of the instance that it visits next, unless that instance is hidden or
   * the ray skips it. Puts the traversals of the transformed rays in `present`, and returns their count.
   */
  @inline
  private enterInstances(moves: bool, queue: Values<Traversal>, count: i32): i32 {
    const present = this.present;
    let presentCount = 0;
    for (let i = 0; i < count; i++) {
      const traversal = queue.get(i);
      if (findPiece(traversal, moves)) present.set(presentCount++, traversal);
      else traversal.popIf(true);
    }
    for (let i = 0; i < presentCount; i++) {
      const traversal = present.get(i);
      inline.always(localize(traversal, moves));
    }
    return presentCount;
  }

  private enterMeshes(count: i32): void {
    for (let i = 0; i < count; i++) enterMesh(this.present.get(i));
  }

  /**
   * Tests each traversal's ray against its next leaf. Whether a ray hits is a branch that the processor cannot predict,
   * so a first loop with no branch lists the rays that may hit, and a second loop finishes only those.
   */
  @inline
  private visitLeaves<Search>(tag: u32, queue: Values<Traversal>, count: i32): void {
    const likely = this.likely;
    let likelyCount = 0;
    for (let i = 0; i < count; i++) {
      const traversal = queue.get(i);
      const mayHit = inline.always(mayHitLeaf(traversal, tag));
      likely.set(likelyCount, traversal);
      likelyCount += <i32>mayHit;
      traversal.popIf(!mayHit);
    }
    for (let i = 0; i < likelyCount; i++) {
      const traversal = likely.get(i);
      inline.always(testLeaf<Search>(traversal, tag));
    }
  }
}

export function newRayStream(arena: Arena): RayStream {
  const stream = create<RayStream>(arena);
  stream.order = newChildOrder(arena);
  stream.rays = newValues<Ray>(arena, STREAM_RAYS);
  stream.ofFrame = newEntryPoints(arena);
  stream.ofBeam = newEntryPoints(arena);
  stream.beam = create<Beam>(arena);
  stream.traversals = newTraversals(arena, STREAM_RAYS);
  stream.queues = newQueues(arena);
  stream.present = newValues<Traversal>(arena, STREAM_RAYS + 1);
  stream.likely = newValues<Traversal>(arena, STREAM_RAYS);
  return stream;
}
