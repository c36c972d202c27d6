import type { AnimationManager } from "../../anim/manager.js";
import { type ParticleSystem, particleSystemOf, particlesOf } from "../../anim/particles.js";
import type { Geometry, NodeId } from "../../anim/types.js";
import { show } from "../../base/wording.js";
import { inverse, product } from "../../math/affine.js";
import { boxRadius, transformBox } from "../../math/box.js";
import type { Box } from "../../math/types.js";
import { length, subtract } from "../../math/vector.js";
import { endsOf } from "../../scene/particles.js";
import type { Settings } from "../../scene/settings.js";
import { geometryBox, pointsBox } from "../../scene/shape-bounds.js";
import type { Script } from "../read-script.js";
import type { BuiltTree } from "./nodes.js";

/** Gives particles the script's gravity, and reports what they cannot do. All else in the scene must have been built. */
export function finishParticles(main: Script, settings: Settings, { nodes, context }: BuiltTree): void {
  const { manager, report } = context;
  const sources = [...nodes.byId].filter(([id]) => particlesOf(manager, id));
  const gravity = main.value.physics?.gravity;
  for (const [id] of gravity ? sources : []) manager.set(id, { particles: { gravity, ...particlesOf(manager, id) } });
  for (const [id, node] of sources) {
    const place = node.placeOf("particles");
    try {
      const system = particleSystemOf(manager, id);
      for (const doubt of doubtsOf(system, manager, settings, main.value.loop)) report.warn(place, doubt);
    } catch (error) {
      report.caught(place, error, "name");
    }
  }
}

function* doubtsOf(
  system: ParticleSystem,
  manager: AnimationManager,
  settings: Settings,
  loops = false,
): Generator<string> {
  const { count, at, until, from, spread, speed, floor } = system.fields;
  const { parts } = system.content;
  const [slowest, fastest] = endsOf(speed);
  const fansOut = slowest !== fastest || (spread > 0 && fastest !== 0);
  if (count > 1 && at === until && !fansOut && from.every((side) => side === 0)) {
    yield 'These particles all lie on top of each other. Give them a "speed" and a "spread", or "from" or "until".';
  }
  if (count > 0 && at >= settings.duration) yield `These particles are born at ${at} s, after the clip has ended.`;
  if (count > 0 && parts.length > 0 && system.births.every((_, particle) => system.radiusOf(particle) === 0)) {
    yield 'These particles have no size. Each keeps the "scale" that its node has at its birth, times its "size".';
  }
  if (floor !== undefined && system.sources[7] + from[1] / 2 < floor && fastest === 0) {
    yield 'These particles are born below their "floor", so they rest where they are.';
  }
  const moving = parts.find(({ node }) => changesWithin(manager, node, system.source, at, settings.duration));
  if (moving) yield `${show(manager.path(moving.node))} changes, but particles keep the shape that it has at ${at} s.`;
  if (parts.some(({ node }) => manager.sectionsOf(node).length > 0)) yield "A section does not cut particles.";
  const changesInClip = system.settled(0, settings.duration).close === settings.duration;
  if (loops && changesInClip && [0, settings.duration].some((time) => system.countDuring(time, time) > 0)) {
    yield "The loop does not join up: particles do not repeat. Let all of them be born and die within the clip.";
  }
}

/** Whether a part's bounds in its source's space are not the same between two times, by a few samples. */
function changesWithin(manager: AnimationManager, part: NodeId, source: NodeId, from: number, to: number): boolean {
  if (manager.isStill(part) || (part === source && !manager.isDeforming(part))) return false;
  // The samples crowd towards the start, where a short clip of a model plays.
  const times = [0, 0.004, 0.023, 0.11, 0.382, 1].map((share) => from + share * (to - from));
  const [first, ...others] = times.flatMap((time) => {
    const sourceFromWorld = inverse(manager.worldAffine(source, time));
    if (!sourceFromWorld) return [];
    return manager.isDeforming(part)
      ? pointsBox(manager.vertices(part, time).positions, sourceFromWorld)
      : transformBox(
          product(sourceFromWorld, manager.worldAffine(part, time)),
          geometryBox(manager.geometry(part) as Geometry),
        );
  });
  const shift = (box: Box): number => length(subtract(box.min, first.min)) + length(subtract(box.max, first.max));
  return others.some((box) => shift(box) > 1e-3 * boxRadius(first));
}
