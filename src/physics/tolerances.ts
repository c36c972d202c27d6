// Rapier's tolerances follow the bodies' size and speed, so that no scale needs tuning. They all hang on its unit of length.
import { clamp, length, norm } from "../math/vector.js";
import type { World } from "./rapier.js";
import type { BodySetup, Setup } from "./setup.js";

/** Rapier lets nothing go faster than this many units in a second. */
const TOP_SPEED = 400;
/** Rapier does not look at a pair again until it has moved by about this many units. */
const RECYCLING = 0.05;
/** A hit can send a light body off at twice the speed of a heavy one. */
const HEADROOM = 2.5;
/** As shares of a small body's size: how deep bodies may rest in each other, and how far ahead contacts are sought. */
const CONTACT = { depth: 0.001, reach: 0.05, farthest: 4 };

export class Tolerances {
  private readonly leastUnit: number;
  /** The farthest that keys swing a body's edge in a step. */
  private readonly swing: number;
  private unit = 0;

  constructor(
    private readonly parameters: World["integrationParameters"],
    private readonly setup: Setup,
    private readonly small: number,
  ) {
    // The unit also sets the speed below which a body sleeps, and that must be far less than the speed at which it topples.
    this.leastUnit = clamp(Math.sqrt(length(setup.gravity) * small) / 15, small / 32, small / 2);
    this.swing = setup.bodies.reduce((most, body) => Math.max(most, swingOf(body, setup.firstStep)), 0);
    this.allowFor(0);
  }

  /** The unit is as small as it can be while a body goes so far in a step. */
  allowFor(stride: number): void {
    const { parameters, small, swing } = this;
    const needed = (HEADROOM * (stride + swing) * this.setup.rate) / TOP_SPEED;
    let unit = this.leastUnit;
    while (unit < needed) unit *= 2;
    if (unit === this.unit) return;
    this.unit = unit;
    parameters.lengthUnit = unit;
    parameters.normalizedAllowedLinearError = (CONTACT.depth * small) / unit;
    // Rapier looks ahead of a body that travels, but not of one that swings, as a bat does.
    const reach = clamp(Math.max(swing, 2 * RECYCLING * unit), CONTACT.reach * small, CONTACT.farthest * small);
    parameters.normalizedPredictionDistance = reach / unit;
  }
}

function swingOf({ path = new Float32Array(), jumps, size }: BodySetup, firstStep: number): number {
  const jumped = new Set(jumps.map(({ step }) => 7 * (step - firstStep)));
  let turn = 0;
  for (let at = 7; at < path.length; at += 7) {
    if (jumped.has(at)) continue;
    // A rotation has two quaternions, and the nearer one counts.
    const distances = [1, -1].map((sign) => {
      const [x, y, z, w] = [3, 4, 5, 6].map((i) => path[at + i] - sign * path[at - 7 + i]);
      return norm(norm(x, y, z), w, 0);
    });
    turn = Math.max(turn, 2 * Math.min(...distances));
  }
  return turn * length(size);
}
