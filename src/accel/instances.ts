// Puts geometry into the kernel for a whole clip: every mesh's BVH, and one BVH over all that stands still.
import { type Address, type ArrayOf, type NumberArray, uncheckedAddress } from "../base/address.js";
import { identity, translated } from "../math/affine.js";
import type { Affine, Vec3 } from "../math/types.js";
import type { Mesh, Shape } from "../scene/geometry.js";
import type { AccelArena } from "./arena.js";
import { BuildCost } from "./build-cost.js";
import type * as kernel from "./kernel-types.js";
import { MatrixSlots } from "./matrix-slots.js";
import { mergeMeshes } from "./merge-meshes.js";

export type ExactShape = Exclude<Shape, { type: "torus" }>;
export type InstanceGeometry = ExactShape | { type: "mesh"; mesh: Mesh };

export interface InstanceSpec {
  geometry: InstanceGeometry;
  /** Where it stands, if it never moves. */
  worldFromObject?: Affine;
  /** Whether its vertices are given piece by piece, in world space. */
  deforms?: boolean;
  /** With this, it is not drawn itself. So many rigid copies of it are, each of which moves by itself. */
  copies?: number;
  /** Where its geometry's origin lies, in the space that its matrices place. */
  offset?: Vec3;
}

export interface UploadedInstance extends InstanceSpec {
  address: Address<kernel.Instance>;
  mesh: Address<kernel.Mesh>;
  /** Its one piece, if it never moves. */
  stillPiece: Address<kernel.StillPiece>;
  /** Where its triangles start in the merged mesh, if they are in it. */
  firstMerged?: number;
}

const KINDS = { sphere: "SPHERE", cylinder: "CYLINDER", cone: "CONE", capsule: "CAPSULE" } as const;

/** Instances are numbered as their specs are. The next number is kept for the merged mesh, and all copies follow it. */
export class InstanceSet {
  readonly all: UploadedInstance[];
  readonly movers: UploadedInstance[];
  /** The copies of each mover in turn. To the kernel they are further movers, which follow those. */
  readonly copies: Address<kernel.Instance>[] = [];
  readonly still: Address<kernel.StillInstances>;
  readonly cost = new BuildCost();
  private readonly slots: MatrixSlots;
  mergedTriangles = 0;
  /** The world that was last made of these instances holds the deforming meshes' last BVHs. */
  lastWorld: Address<kernel.World> = 0;
  private readonly shifted = identity();
  private readonly arrays = new Map<NumberArray, Address>();
  private readonly rigidMeshes = new Map<Mesh, Address<kernel.Mesh>>();

  constructor(
    readonly arena: AccelArena,
    specs: readonly InstanceSpec[],
  ) {
    const { exports } = arena;
    this.slots = new MatrixSlots(arena);
    this.still = exports.newStillInstances(arena.address, specs.length + 1);
    const merged = worthMerging(specs);
    this.all = specs.map((spec, number) => this.add(spec, number, merged.has(spec)));
    this.movers = this.all.filter((instance) => !instance.worldFromObject);
    for (const instance of this.movers) this.addCopies(instance);
    if (merged.size > 0) this.addMerged(this.all.filter((instance) => instance.firstMerged !== undefined));
    this.cost.measure(arena, () => exports.buildStillBvh(arena.address, this.still));
  }

  /** Copies an array in, once however many instances use it. */
  share<View extends NumberArray>(values: View | undefined): Address<ArrayOf<View>> {
    if (!values) return 0;
    const address = this.arrays.get(values) ?? this.arena.copy(values);
    this.arrays.set(values, address);
    return uncheckedAddress(address);
  }

  /** Puts one of an instance's matrices where the kernel can read it. */
  rowsOf(matrix: Affine, offset?: Vec3, slot?: 0 | 1): Address<kernel.Values<"v128">> {
    return this.slots.putInvertible(offset ? translated(this.shifted, matrix, offset) : matrix, slot);
  }

  private add(spec: InstanceSpec, number: number, isMerged: boolean): UploadedInstance {
    const { exports, address: arena } = this.arena;
    const { geometry, worldFromObject, deforms } = spec;
    let mesh: Address<kernel.Mesh> = 0;
    if (geometry.type === "mesh")
      mesh = deforms || isMerged ? this.newMesh(geometry.mesh) : this.rigidMesh(geometry.mesh);
    const address = exports.newInstance(arena, number, this.kindOf(spec), mesh, ...halfSizeOf(geometry));
    const instance: UploadedInstance = { address, mesh, stillPiece: 0, ...spec };
    if (!worldFromObject) return instance;
    const rows = this.rowsOf(worldFromObject, spec.offset);
    instance.stillPiece = isMerged
      ? exports.newStillPiece(arena, address, rows)
      : exports.addStillPiece(arena, this.still, address, rows);
    if (isMerged && geometry.type === "mesh") {
      instance.firstMerged = this.mergedTriangles;
      this.mergedTriangles += geometry.mesh.indices.length / 3;
    }
    return instance;
  }

  private addCopies(instance: UploadedInstance): void {
    if (!instance.copies) return;
    const { exports, address: arena } = this.arena;
    const [kind, [x, y, z]] = [this.kindOf(instance), halfSizeOf(instance.geometry)];
    for (let i = 0; i < instance.copies; i++) {
      const number = this.all.length + 1 + this.copies.length;
      this.copies.push(exports.newInstance(arena, number, kind, instance.mesh, x, y, z));
    }
  }

  private addMerged(parts: readonly UploadedInstance[]): void {
    const geometry: InstanceGeometry = { type: "mesh", mesh: mergeMeshes(parts) };
    this.add(
      { geometry, worldFromObject: Float64Array.of(1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0) },
      this.all.length,
      false,
    );
  }

  private kindOf({ geometry, deforms }: InstanceSpec): number {
    const { exports } = this.arena;
    if (geometry.type === "mesh") return (deforms ? exports.DEFORMING_MESH : exports.MESH).value;
    if (geometry.type === "box" || geometry.type === "plane")
      return (geometry.type === "box" ? exports.BOX : exports.PLANE).value;
    return exports[KINDS[geometry.type]].value;
  }

  private newMesh({ positions, indices }: Mesh): Address<kernel.Mesh> {
    const { exports, address } = this.arena;
    return exports.newMesh(address, this.share(positions), this.share(indices), indices.length / 3);
  }

  private rigidMesh(mesh: Mesh): Address<kernel.Mesh> {
    const known = this.rigidMeshes.get(mesh);
    if (known) return known;
    const address = this.newMesh(mesh);
    this.cost.measure(this.arena, () => this.arena.exports.buildRigidBvh(this.arena.address, address));
    this.rigidMeshes.set(mesh, address);
    return address;
  }
}

/** Still meshes that are used once. In one BVH, a ray no longer enters each of their overlapping boxes in turn. */
export function worthMerging(specs: readonly InstanceSpec[]): Set<InstanceSpec> {
  const uses = new Map<Mesh, number>();
  for (const { geometry } of specs)
    if (geometry.type === "mesh") uses.set(geometry.mesh, (uses.get(geometry.mesh) ?? 0) + 1);
  const lone = specs.filter(
    ({ geometry, worldFromObject, offset }) =>
      worldFromObject && !offset && geometry.type === "mesh" && uses.get(geometry.mesh) === 1,
  );
  return new Set(lone.length > 1 ? lone : []);
}

export function halfSizeOf(geometry: InstanceGeometry): Vec3 {
  switch (geometry.type) {
    case "mesh":
      return [0, 0, 0];
    case "box":
      return [geometry.size[0] / 2, geometry.size[1] / 2, geometry.size[2] / 2];
    case "plane":
      return [geometry.size[0] / 2, 0, geometry.size[1] / 2];
    case "sphere":
      return [geometry.radius, geometry.radius, geometry.radius];
    default:
      return [
        geometry.radius,
        Math.max(geometry.height / 2, geometry.type === "capsule" ? geometry.radius : 0),
        geometry.radius,
      ];
  }
}
