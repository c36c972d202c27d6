// A `Surface` is the geometry at a point of an instance, in world space.

import { DEFORMING_MESH, Instance, PLANE, StillPiece } from "../../../accel/kernel/instance";
import { Hit } from "../../../accel/kernel/ray";
import { sectionMoves, sectionOfCap } from "../../../accel/kernel/section";
import { Arena, create } from "../../../base/kernel/arena";
import { after, exists, Points, Records, Values } from "../../../base/kernel/arrays";
import { Transform } from "../../../math/kernel/transform";
import {
  absolute,
  along,
  axesOf,
  combine,
  cross,
  dot,
  length,
  maxComponent,
  minLanes,
  minus,
  mix,
  normalized,
  plus,
  scaled,
  times,
  vector,
  withW,
  wOf,
  xOf,
  yOf,
  zero,
  zOf,
} from "../../../math/kernel/vector";
import { RectangleSampler } from "../light/rectangle";
import { Drawable } from "./drawable";
import { Material, MaterialParams } from "./material";
import { ontoShape, shapeNormal, UvFrame } from "./shape-surface";

/** A new ray starts off a surface by this share of the largest coordinate used to find the hit, to clear rounding. */
const RAY_EPSILON: f32 = 3e-6;
/**
 * A face cut by a section plane has no UVs. If it uses the solid's own material, each image is tiled on it with this
 * tiny width, in object space, so that filtering gives the image's mean colour.
 */
const UNSEEN_SIZE: f32 = 1e-6;

@unmanaged
export class Surface extends Hit {
  point: v128;
  /** This is the geometric normal. It has unit length, and points to the front or outer side. */
  normal: v128;
  shadingNormal: v128;
  /**
   * The clearcoat has its own shading normal, which follows the clearcoat's normal map and not the material's main one.
   * It is set only for a material that has texture maps.
   */
  clearcoatNormal: v128;
  localNormal: v128;
  /** This offset takes the point to where it would be if the mesh were as smooth as its normals say. */
  terminatorOffset: v128;
  /** On a mesh, the first three lanes are the indices of the triangle's vertices. */
  vertices: v128;
  rayEpsilon: f32;
  /**
   * On a shape such as a sphere, this is the area in world space per unit of area in object space. On a mesh, it is the
   * whole triangle's area in world space.
   */
  areaScale: f32;
  /**
   * An instance's motion is split into time spans, in each of which it moves linearly. This says how far the ray's time
   * is through its span, from 0 to 1.
   */
  amount: f32;
  instance: Instance;
  drawable: Drawable;
  material: Material;
  params: MaterialParams;

  // These three records are scratch memory, which no other surface shares.
  uvFrame: UvFrame;
  ownParams: MaterialParams;
  rectangle: RectangleSampler;

  /** The object-to-world transform is stored just after this record in memory. */
  get worldFromObject(): Transform {
    return changetype<Transform>(after<Surface>(this));
  }

  end(): usize {
    return after<Transform>(this.worldFromObject);
  }

  reserve(arena: Arena): void {
    this.uvFrame = create<UvFrame>(arena);
    this.ownParams = create<MaterialParams>(arena);
    this.rectangle = create<RectangleSampler>(arena);
  }

  describe(hit: Hit, drawables: Records<Drawable>, time: f32): void {
    this.identify(hit, drawables, time);
    this.describeGeometry();
  }

  /** Finds what was hit, and where it is at this time. `describeGeometry` then finds the point and the normals. */
  @inline
  identify(hit: Hit, drawables: Records<Drawable>, time: f32): void {
    let piece = hit.piece;
    let primitive = hit.primitive;
    let drawable = drawables.at(piece.number);
    if (exists(drawable.owners)) {
      piece = drawable.owners.get(primitive);
      drawable = drawables.at(piece.number);
      primitive -= drawable.firstMerged;
    }
    const amount = piece.amountAt(time);
    this.localPoint = hit.localPoint;
    this.piece = piece;
    this.primitive = primitive;
    this.instance = piece.instance;
    this.drawable = drawable;
    this.material = drawable.materialOf(primitive);
    this.amount = amount;
    this.terminatorOffset = zero();
    if (this.isCap()) this.normal = sectionOfCap(piece.section, primitive).planeAt(time);
    else if (piece.isMesh()) this.vertices = piece.instance.mesh.verticesOf(primitive);
    piece.writeTransform(amount, this.worldFromObject);
  }

  describeGeometry(): void {
    const piece = this.piece;
    if (this.isCap()) this.describeCap();
    else if (piece.isMesh()) this.describeTriangle();
    else if (piece.kind === PLANE && piece.isStill())
      this.describeStillPlane(changetype<StillPiece>(piece), this.localPoint);
    else this.describeShape();
  }

  /** Whether the surface, or a plane that cuts it, is moving. On a deforming mesh, only the hit triangle counts. */
  moves(): bool {
    const piece = this.piece;
    if (sectionMoves(piece.section)) return true;
    if (piece.kind !== DEFORMING_MESH) return piece.matrixChanges();
    if (this.isCap()) return true;
    for (let corner = 0; corner < 3; corner++) {
      const vertex = this.vertex(corner);
      if (axesOf(f32x4.ne(piece.startPositions.get(vertex), piece.endPositions.get(vertex))) !== 0) return true;
    }
    return false;
  }

  vertex(corner: i32): i32 {
    return changetype<Values<i32>>(changetype<usize>(this) + offsetof<Surface>("vertices")).get(corner);
  }

  /** Fills `uvFrame`, with its tangents in world space. */
  computeUvFrame(uvSet: i32): void {
    const uvFrame = this.uvFrame;
    const drawable = this.drawable;
    if (this.isCap())
      uvFrame.ofCap(this.localPoint, this.localNormal, drawable.hasCapMaterial(this.primitive) ? 1 : UNSEEN_SIZE);
    else if (this.instance.isMesh())
      this.triangleUvFrame(uvSet !== 0 && exists(drawable.secondUvs) ? drawable.secondUvs : drawable.uvs);
    else uvFrame.ofShape(this.instance, this.localPoint, this.localNormal);
    uvFrame.dpdu = this.worldFromObject.direction(uvFrame.dpdu);
    uvFrame.dpdv = this.worldFromObject.direction(uvFrame.dpdv);
  }

  /** Returns the mesh's tangent in world space, with the bitangent's sign in lane w. The mesh must have tangents. */
  interpolatedTangent(): v128 {
    const corners = this.drawable.tangents.from(3 * this.primitive);
    const weights = combine(corners.get(0), corners.get(1), corners.get(2), this.barycentrics);
    const toB = minus(this.cornerPosition(1), this.cornerPosition(0));
    const toC = minus(this.cornerPosition(2), this.cornerPosition(0));
    const normal = cross(toB, toC);
    const tangent = combine(toB, toC, scaled(normal, 1 / Mathf.sqrt(length(normal))), weights);
    return withW(
      this.worldFromObject.direction(tangent),
      wOf(weights) * copysign<f32>(1, this.worldFromObject.determinant()),
    );
  }

  /** Returns the point in the node's own space. On a deforming mesh, that is where it lies in the rest pose. */
  restPoint(): v128 {
    if (!this.isTriangle()) return this.localPoint;
    return along(
      along(this.restCorner(0), this.restEdge(1), yOf(this.barycentrics)),
      this.restEdge(2),
      zOf(this.barycentrics),
    );
  }

  /** Returns the geometric normal, at any length, in the node's own space or in a deforming mesh's rest pose. */
  restNormal(): v128 {
    return this.isTriangle() ? cross(this.restEdge(1), this.restEdge(2)) : this.localNormal;
  }

  /** Takes a tangent vector from world space to the node's own space, or to a deforming mesh's rest pose. */
  restDirection(tangent: v128): v128 {
    if (this.instance.kind !== DEFORMING_MESH || this.isCap()) return this.worldFromObject.inverseDirection(tangent);
    const toB = minus(this.cornerPosition(1), this.cornerPosition(0));
    const toC = minus(this.cornerPosition(2), this.cornerPosition(0));
    const inverseArea: f32 = 1 / dot(cross(toB, toC), this.normal);
    const alongB = dot(cross(tangent, toC), this.normal) * inverseArea;
    return along(
      scaled(this.restEdge(1), alongB),
      this.restEdge(2),
      dot(cross(toB, tangent), this.normal) * inverseArea,
    );
  }

  private isTriangle(): bool {
    return this.instance.isMesh() && !this.isCap();
  }

  private restCorner(corner: i32): v128 {
    return this.instance.mesh.positions.get(this.vertex(corner));
  }

  private restEdge(corner: i32): v128 {
    return minus(this.restCorner(corner), this.restCorner(0));
  }

  /** Describes a point on the flat face where a plane cuts a solid open. `identify` has put the plane in `normal`. */
  private describeCap(): void {
    const worldFromObject = this.worldFromObject;
    const normal = normalized(this.normal);
    this.normal = normal;
    this.shadingNormal = normal;
    this.point = this.localPoint;
    this.localPoint = worldFromObject.inversePoint(this.point);
    this.localNormal = normalized(
      vector(dot(normal, worldFromObject.x), dot(normal, worldFromObject.y), dot(normal, worldFromObject.z)),
    );
    // Overlapping solids' cut faces are stacked `layerGap` apart. A ray's offset from one must not reach the next.
    this.rayEpsilon = 0.25 * sectionOfCap(this.piece.section, this.primitive).layerGap;
  }

  private describeStillPlane(piece: StillPiece, point: v128): void {
    this.localNormal = f32x4(0, 1, 0, 0);
    this.areaScale = wOf(piece.planeNormal);
    this.normal = piece.planeNormal;
    this.shadingNormal = piece.planeNormal;
    this.placePoint(point, absolute(point));
  }

  private describeShape(): void {
    this.localNormal = shapeNormal(this.instance, this.localPoint);
    this.localPoint = ontoShape(this.instance, this.localPoint, this.localNormal);
    this.place(this.localPoint, this.localNormal, absolute(this.localPoint));
  }

  private describeTriangle(): void {
    const a = this.cornerPosition(0);
    const toB = minus(this.cornerPosition(1), a);
    const toC = minus(this.cornerPosition(2), a);
    const point = along(along(a, toB, yOf(this.barycentrics)), toC, zOf(this.barycentrics));
    this.place(point, scaled(cross(toB, toC), 0.5), plus(absolute(a), plus(absolute(toB), absolute(toC))));
    if (exists(this.drawable.normals)) this.smooth(minus(point, a), toB, toC);
  }

  private place(point: v128, normal: v128, magnitude: v128): void {
    const worldFromObject = this.worldFromObject;
    const areaNormal = worldFromObject.areaNormal(normal);
    this.areaScale = length(areaNormal);
    this.normal = scaled(areaNormal, copysign<f32>(1 / this.areaScale, worldFromObject.determinant()));
    this.shadingNormal = this.normal;
    this.placePoint(point, magnitude);
  }

  private placePoint(point: v128, magnitude: v128): void {
    const worldFromObject = this.worldFromObject;
    this.point = worldFromObject.point(point);
    this.rayEpsilon =
      RAY_EPSILON * maxComponent(plus(worldFromObject.reach(magnitude), absolute(worldFromObject.origin)));
  }

  /**
   * Interpolates the shading normal, and finds `terminatorOffset`. That offset keeps coarse meshes from shadowing
   * themselves in steps (Hanika, "Hacking the Shadow Terminator", 2021).
   */
  private smooth(fromA: v128, toB: v128, toC: v128): void {
    const a = this.cornerNormal(0);
    const b = this.cornerNormal(1);
    const c = this.cornerNormal(2);
    const normal = this.worldFromObject.areaNormal(combine(a, b, c, this.barycentrics));
    const size = length(normal);
    if (!(size > 0)) return;
    this.shadingNormal = scaled(normal, copysign<f32>(1 / size, dot(normal, this.normal)));
    const depths = vector(dot(fromA, a), dot(minus(fromA, toB), b), dot(minus(fromA, toC), c));
    this.terminatorOffset = this.worldFromObject.direction(
      combine(a, b, c, times(minLanes(depths, zero()), scaled(this.barycentrics, -0.5))),
    );
  }

  private triangleUvFrame(uvs: Values<f32>): void {
    const a = exists(uvs) ? this.cornerUv(uvs, 0) : zero();
    const uvToB = exists(uvs) ? minus(this.cornerUv(uvs, 1), a) : zero();
    const uvToC = exists(uvs) ? minus(this.cornerUv(uvs, 2), a) : zero();
    const toB = minus(this.cornerPosition(1), this.cornerPosition(0));
    const toC = minus(this.cornerPosition(2), this.cornerPosition(0));
    const inverseArea: f32 = 1 / (xOf(uvToB) * yOf(uvToC) - yOf(uvToB) * xOf(uvToC));
    this.uvFrame.uv = along(along(a, uvToB, yOf(this.barycentrics)), uvToC, zOf(this.barycentrics));
    this.uvFrame.dpdu = scaled(along(scaled(toB, yOf(uvToC)), toC, -yOf(uvToB)), inverseArea);
    this.uvFrame.dpdv = scaled(along(scaled(toC, xOf(uvToB)), toB, -xOf(uvToC)), inverseArea);
  }

  private cornerUv(uvs: Values<f32>, corner: i32): v128 {
    return vector(uvs.get(2 * this.vertex(corner)), uvs.get(2 * this.vertex(corner) + 1), 0);
  }

  private cornerPosition(corner: i32): v128 {
    return this.cornerOf(corner, this.instance.mesh.positions, this.piece.startPositions, this.piece.endPositions);
  }

  private cornerNormal(corner: i32): v128 {
    return this.cornerOf(corner, this.drawable.normals, this.piece.startNormals, this.piece.endNormals);
  }

  private cornerOf(corner: i32, rigid: Points, start: Points, end: Points): v128 {
    const vertex = this.vertex(corner);
    return this.instance.kind === DEFORMING_MESH
      ? mix(start.get(vertex), end.get(vertex), this.amount)
      : rigid.get(vertex);
  }
}
