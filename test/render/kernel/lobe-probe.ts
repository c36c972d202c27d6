// The kernel's lobes, on a surface that faces +z.

import { Arena, create } from "../../../src/base/kernel/arena";
import { Values } from "../../../src/base/kernel/arrays";
import { splat, vector, withW } from "../../../src/math/kernel/vector";
import { DiffuseLobe, GlassLobe, Scattering, SheenLobe, SpecularLobe } from "../../../src/render/kernel/scatter/lobes";

export { allocate, newArena } from "../../../src/base/kernel/arena";

export const DIFFUSE = 0;
export const SHEEN = 1;
export const SPECULAR = 2;
export const GLASS = 3;

@unmanaged
class Lobes extends Scattering {
  kind: i32;
  diffuse: DiffuseLobe;
  sheen: SheenLobe;
  specular: SpecularLobe;
  glass: GlassLobe;
}

export function newLobe(arena: Arena, kind: i32, alpha: f32, cosine: f32, eta: f32, isThin: bool, film: f32): Lobes {
  const lobes = create<Lobes>(arena);
  lobes.kind = kind;
  lobes.normal = vector(0, 0, 1);
  lobes.view = vector(Mathf.sqrt(1 - cosine * cosine), 0, cosine);
  lobes.viewCosine = cosine;
  lobes.alpha = alpha;
  lobes.diffuse = create<DiffuseLobe>(arena);
  lobes.sheen = create<SheenLobe>(arena);
  lobes.sheen.alpha = alpha;
  lobes.sheen.color = splat(1);
  lobes.specular = create<SpecularLobe>(arena);
  lobes.glass = create<GlassLobe>(arena);
  lobes.glass.eta = eta;
  lobes.glass.isThin = isThin;
  lobes.glass.fixedShare = film;
  lobes.glass.fixedReflectance = 0.4;
  return lobes;
}

/** Answers the direction, with its pdf in the fourth lane. */
export function sample(at: Lobes, u: f32, v: f32, choice: f32, answer: Values<v128>): void {
  if (at.kind === DIFFUSE) at.diffuse.sample(at, u, v);
  if (at.kind === SHEEN) at.sheen.sample(at, u, v);
  if (at.kind === SPECULAR) at.specular.sample(at, u, v);
  if (at.kind === GLASS) at.glass.sample(at, u, v, choice);
  answer.set(0, withW(at.direction, at.pdf));
}

export function pdfToward(at: Lobes, x: f32, y: f32, z: f32): f32 {
  if (at.kind === DIFFUSE) at.diffuse.evaluate(at, vector(x, y, z));
  if (at.kind === SHEEN) at.sheen.evaluate(at, vector(x, y, z));
  if (at.kind === SPECULAR) at.specular.evaluate(at, vector(x, y, z));
  if (at.kind === GLASS) at.glass.evaluate(at, vector(x, y, z));
  return at.pdf;
}
