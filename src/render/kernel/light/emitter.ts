// An emitter is an instance with an emissive material, which is sampled as a light.

import { Instance, PLANE } from "../../../accel/kernel/instance";
import { exists, Values } from "../../../base/kernel/arrays";
import { dot, over, scaled, square, times, vector, xOf, yOf, zOf } from "../../../math/kernel/vector";
import { Surface } from "../surface/surface";
import { remapSample } from "../warp";
import { Light } from "./light";
import { sampleShape, shapePdf } from "./shape-sampling";

/**
 * Picks a random point on a glowing object, to light the point `from`, and stores where it lies in `surface`. Returns
 * false if the object is hidden at `time`.
 */
export function sampleEmitterPoint(surface: Surface, light: Light, from: v128, time: f32, u: f32, v: f32): bool {
  const piece = exists(light.stillPiece) ? light.stillPiece : light.pieces.at(time);
  const instance = piece.instance;
  if (!exists(instance)) return false;
  surface.piece = piece;
  surface.primitive = 0;
  if (instance.isMesh()) {
    const triangle = chooseTriangle(light.triangleCdf, instance.mesh.triangleCount, u);
    const root = Mathf.sqrt(remapSample(u, light.triangleCdf.get(triangle), trianglePmf(light, triangle)));
    surface.primitive = triangle;
    surface.barycentrics = vector(1 - root, root * v, root * (1 - v));
  } else {
    piece.writeTransform(piece.amountAt(time), surface.worldFromObject);
    surface.localPoint =
      instance.kind === PLANE
        ? samplePlane(surface, instance, from, u, v)
        : sampleShape(instance, surface.worldFromObject.inversePoint(from), u, v);
  }
  return true;
}

/**
 * Returns the pdf, over solid angle at `from`, with which `sampleEmitterPoint` gives this point. `sampleEmitterPoint`
 * or `faceEmitter` must come first, since a plane's pdf reads `surface.rectangle`, which they set.
 */
export function emitterPdf(surface: Surface, light: Light, from: v128, direction: v128, distance: f32): f32 {
  return (areaPdf(surface, light, from) * square(distance)) / (surface.areaScale * abs(dot(surface.normal, direction)));
}

/** Returns the point's pdf per unit of area in object space. On a mesh, it returns the whole triangle's probability. */
function areaPdf(surface: Surface, light: Light, from: v128): f32 {
  const instance = surface.instance;
  if (instance.isMesh()) return trianglePmf(light, surface.primitive);
  if (instance.kind !== PLANE)
    return shapePdf(instance, surface.worldFromObject.inversePoint(from), surface.localPoint, surface.localNormal);
  const onRectangle = over(surface.localPoint, instance.halfSize);
  return (
    surface.rectangle.relativePdf(xOf(onRectangle), zOf(onRectangle)) /
    (4 * xOf(instance.halfSize) * zOf(instance.halfSize))
  );
}

function samplePlane(surface: Surface, instance: Instance, from: v128, u: f32, v: f32): v128 {
  faceEmitter(surface, instance, from);
  const onRectangle = surface.rectangle.sample(u, v);
  return times(instance.halfSize, vector(xOf(onRectangle), 0, yOf(onRectangle)));
}

export function faceEmitter(surface: Surface, instance: Instance, from: v128): void {
  if (instance.kind !== PLANE) return;
  const place = surface.worldFromObject;
  surface.rectangle.face(
    place.origin,
    scaled(place.x, xOf(instance.halfSize)),
    scaled(place.z, zOf(instance.halfSize)),
    from,
  );
}

function trianglePmf(light: Light, triangle: i32): f32 {
  return light.triangleCdf.get(triangle + 1) - light.triangleCdf.get(triangle);
}

function chooseTriangle(triangleCdf: Values<f32>, triangleCount: i32, random: f32): i32 {
  let first = 0;
  for (let count = triangleCount; count > 1; count -= count >> 1) {
    const middle = first + (count >> 1);
    first = select<i32>(middle, first, triangleCdf.get(middle) <= random);
  }
  return first;
}
