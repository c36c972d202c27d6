// The moving instances of one window: a short run of frames that share a spacetime BVH.
import type { Address } from "../base/address.js";
import type { TimeSegment } from "../base/timeline.js";
import type { Affine, Vec3 } from "../math/types.js";
import type { AccelArena } from "./arena.js";
import { BuildCost } from "./build-cost.js";
import type { InstanceSet, UploadedInstance } from "./instances.js";
import type * as kernel from "./kernel-types.js";

/** In world space. */
export interface Vertices {
  positions: Float32Array;
  normals?: Float32Array;
}

export type CopyMatrices = (copy: number) => TimeSegment<Affine>[] | undefined;

/** How each mover goes through each of the window's shutters. */
export interface Movement {
  frameCount: number;
  /** The share of a frame's time for which the shutter is open. */
  openShare: number;
  matrices(mover: number, frame: number): TimeSegment<Affine>[];
  vertices(mover: number, frame: number): TimeSegment<Vertices>[];
  /** Gives the way to ask for each of a mover's copies. An answer lasts until the next. An absent copy has none. */
  copies?(mover: number, frame: number): CopyMatrices | undefined;
}

/** An accelerator's hold on one clip. */
export interface Structure {
  /** The kernel's number for it. */
  kind: number;
  /** Of the part that lasts the clip. */
  cost: BuildCost;
  /** Adds the part for one window, whose movers have been placed. */
  build(arena: AccelArena, world: Address<kernel.World>, frameCount: number): void;
}

/** The clock of the BVH must run while a shutter is open, and shutters must not overlap on it. */
const OPEN_SHARES = [0.01, 1] as const;
/** A refitted BVH is slower to search, so it is built afresh for a window that would take it past this many frames. */
const MAX_REFITTED_FRAMES = 8;

export class World {
  readonly address: Address<kernel.World>;
  readonly cost = new BuildCost();
  pieceCount = 0;
  /** Its deforming meshes' BVHs have been refitted through this many frames by its end. */
  private readonly refittedFrames: number;
  /** These deforming movers have a BVH in it. */
  private readonly fitted = new Set<number>();

  /** The BVHs of `previous` are refitted, which is far quicker than building them. Its arena must still be alive. */
  constructor(
    private readonly arena: AccelArena,
    private readonly instanceSet: InstanceSet,
    movement: Movement,
    structure: Structure,
    previous?: World,
  ) {
    const { exports } = arena;
    const { frameCount } = movement;
    const openShare = Math.min(Math.max(movement.openShare, OPEN_SHARES[0]), OPEN_SHARES[1]);
    const { movers, copies, still } = instanceSet;
    this.address = exports.newWorld(arena.address, still, movers.length + copies.length, frameCount, openShare);
    // The kernel refits a mesh's last BVH, which may be that of a window that has been freed.
    const isLast = previous !== undefined && previous.address === instanceSet.lastWorld;
    const source = isLast && previous.refittedFrames + frameCount <= MAX_REFITTED_FRAMES ? previous : undefined;
    instanceSet.lastWorld = this.address;
    this.refittedFrames = (source?.refittedFrames ?? 0) + frameCount;
    let firstCopy = 0;
    for (const [mover, instance] of movers.entries()) {
      if (instance.deforms && !source?.fitted.has(mover)) exports.forgetBvh(instance.mesh);
      for (let frame = 0; frame < frameCount; frame++) {
        if (instance.deforms)
          this.addPieces(mover, frame, movement.vertices(mover, frame), this.deformer(instance, mover));
        else
          this.addPieces(mover, frame, movement.matrices(mover, frame), this.placer(instance.address, instance.offset));
        if (instance.copies) this.addCopies(firstCopy, instance.copies, frame, movement.copies?.(mover, frame));
      }
      firstCopy += instance.copies ?? 0;
    }
    // Deforming meshes get their BVHs in any case, since those bound them, but only `spacetime` searches them.
    if (structure.kind !== exports.SPACETIME.value) this.cost = new BuildCost();
    this.cost.measure(arena, () => structure.build(arena, this.address, frameCount));
    exports.useAccelerator(this.address, structure.kind);
  }

  piecesOf(mover: number, frame: number): Address<kernel.Timeline<kernel.Piece>> {
    return this.arena.exports.piecesOf(this.address, mover, frame);
  }

  private addCopies(first: number, count: number, frame: number, matricesOf: CopyMatrices | undefined): void {
    const { movers, copies } = this.instanceSet;
    for (let copy = 0; copy < count; copy++) {
      const mover = movers.length + first + copy;
      const segments = matricesOf?.(copy);
      if (segments) this.addPieces(mover, frame, segments, this.placer(copies[first + copy]));
      else this.arena.exports.hideMover(this.address, mover, frame);
    }
  }

  private addPieces<Value>(mover: number, frame: number, segments: TimeSegment<Value>[], place: Place<Value>): void {
    const { exports, address: arena } = this.arena;
    const timeline = exports.reservePieces(arena, this.address, mover, frame, segments.length);
    segments.forEach(({ to, piece }, index) => {
      const address = exports.timePiece(timeline, index, to);
      if (piece) place(address, piece.start, piece.end);
    });
    this.pieceCount += segments.length;
  }

  private placer(instance: Address<kernel.Instance>, offset?: Vec3): Place<Affine> {
    const { instanceSet } = this;
    return (piece, start, end) => {
      const startRows = instanceSet.rowsOf(start, offset, 0);
      this.arena.exports.placeRigid(
        piece,
        instance,
        startRows,
        end === start ? startRows : instanceSet.rowsOf(end, offset, 1),
      );
    };
  }

  private deformer(instance: UploadedInstance, mover: number): Place<Vertices> {
    const { arena } = this;
    const copies = new Map<Float32Array | undefined, Address<kernel.Points>>();
    function copy(values: Float32Array | undefined): Address<kernel.Points> {
      const address = copies.get(values) ?? arena.copy(values);
      copies.set(values, address);
      return address;
    }
    return (piece, start, end) => {
      const normals = [copy(start.normals), copy(end.normals)] as const;
      arena.exports.placeDeforming(piece, instance.address, copy(start.positions), copy(end.positions), ...normals);
      this.cost.measure(arena, () => arena.exports.buildDeformingBvh(arena.address, piece));
      this.fitted.add(mover);
    };
  }
}

type Place<Value> = (piece: Address<kernel.Piece>, start: Value, end: Value) => void;
