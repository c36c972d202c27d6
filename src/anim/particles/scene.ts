// The particle systems of a scene, which are made when one is first asked for.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { IDENTITY, identity, multiply } from "../../math/affine.js";
import type { Affine, Box } from "../../math/types.js";
import { PHYSICS_FIELDS } from "../../scene/body.js";
import { withDefaults } from "../../scene/field.js";
import { PARTICLE_FIELDS, type Particles } from "../../scene/particles.js";
import { unionBox } from "../../scene/shape-bounds.js";
import type { NodeRecord } from "../database/records.js";
import { quoted } from "../database/tree.js";
import type { Rig } from "../rig/rig.js";
import { AFTER } from "../tracks/clock.js";
import type { NodeId } from "../types.js";
import { contentOf, type Part, quickBox } from "./content.js";
import { birthOf, type Launch } from "./launch.js";
import { ParticleSystem } from "./system.js";

/** A node's geometry that is drawn once for each particle of a system, and not where the node is. */
export interface ParticlePart extends Part {
  system: ParticleSystem;
}

export class SceneParticles {
  /** The nodes that have `particles`, each with its place among them, which is its default seed. */
  readonly sources = new Map<NodeRecord, number>();
  private readonly systems = new Map<NodeRecord, ParticleSystem>();
  private readonly parts = new Map<NodeId, ParticlePart>();
  private shapeCount = 0;

  constructor(private readonly rig: Rig) {
    for (const record of rig.database.tree.byId.values()) {
      if (record.values.particles) this.sources.set(record, this.sources.size);
    }
  }

  /** The nearest node at or above this one that has `particles`. */
  sourceOf(record: NodeRecord): NodeRecord | undefined {
    let each = this.sources.size > 0 ? record : undefined;
    while (each && !this.sources.has(each)) each = each.parent;
    return each;
  }

  /** It is undefined for a node that has no part in any particle. */
  partOf(record: NodeRecord): ParticlePart | undefined {
    const source = this.sourceOf(record);
    return source && this.systemOf(source) && this.parts.get(record.id);
  }

  systemOf(source: NodeRecord): ParticleSystem {
    const known = this.systems.get(source);
    if (known) return known;
    const { colors, ...given } = withDefaults<Particles & Launch>(
      PARTICLE_FIELDS,
      source.values.particles as Particles,
    );
    const delay = this.rig.delayOf(source);
    const fields: Launch = {
      ...given,
      at: given.at + delay,
      until: (given.until ?? given.at) + delay,
      life: given.life ?? Infinity,
      gravity: given.gravity ?? PHYSICS_FIELDS.gravity.default,
      seed: given.seed ?? this.sources.get(source),
    };
    const content = contentOf(this.rig, source, fields.at);
    const shapeCount = this.shapeCount + fields.count * content.parts.length;
    if (shapeCount > LIMITS.particles) {
      const each = content.parts.length > 1 ? `, since each of its copies has ${content.parts.length}` : "";
      throw new InputError(
        `With ${quoted(source)}, the scene's particles have ${formatCount(shapeCount)} shapes${each}. ` +
          `The limit is ${formatCount(LIMITS.particles)}.`,
      );
    }
    const system = new ParticleSystem(source.id, fields, colors, content, this.matricesAtBirths(source, fields));
    this.shapeCount = shapeCount;
    this.systems.set(source, system);
    for (const part of content.parts) this.parts.set(part.node, { ...part, system });
    return system;
  }

  private matricesAtBirths(source: NodeRecord, fields: Launch): Float64Array {
    const transform = this.rig.transformOf(source.id);
    const count = transform.isStill || fields.until === fields.at ? 1 : Math.max(fields.count, 1);
    const matrices = new Float64Array(12 * count);
    for (let i = 0; i < count; i++)
      matrices.set(transform.worldAt(i > 0 ? birthOf(fields, i) : fields.at, AFTER), 12 * i);
    return matrices;
  }
}

/** Writes the world matrix of a part in one particle. */
export const placePart = (out: Affine, part: ParticlePart, particle: number, time: number): Affine =>
  multiply(out, part.system.place(out, particle, time), part.particleFromPart);

/** The box under a matrix around a part's copies at a time, if there are any. It looks at no more than `most` particles. */
export function boxOfCopies(part: ParticlePart, time: number, under = IDENTITY, most = Infinity): Box | undefined {
  const { system, geometry } = part;
  const [placed, matrix] = [identity(), identity()];
  let bounds: Box | undefined;
  for (let particle = 0; particle < system.count; particle += Math.max(1, Math.ceil(system.count / most))) {
    if (!system.livesDuring(particle, time, time)) continue;
    const box = quickBox(geometry, multiply(matrix, under, placePart(placed, part, particle, time)));
    bounds = bounds ? unionBox(bounds, box) : box;
  }
  return bounds;
}

/** The world matrix, twelve numbers each, of the source's own space in every particle that is there at a time. */
export function matricesAt(system: ParticleSystem, time: number): Float64Array {
  const matrices = new Float64Array(12 * system.countDuring(time, time));
  const [placed, particleFromSource] = [identity(), identity()];
  const { min, max } = system.content.box;
  for (const axis of [0, 1, 2]) particleFromSource[4 * axis + 3] = -(min[axis] + max[axis]) / 2;
  for (let particle = 0, at = 0; particle < system.count; particle++) {
    if (!system.livesDuring(particle, time, time)) continue;
    matrices.set(multiply(placed, system.place(placed, particle, time), particleFromSource), at);
    at += 12;
  }
  return matrices;
}
