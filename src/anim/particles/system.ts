// The particles of one source, as arrays. Each answer is a pure function of time.
import type { Shutter } from "../../base/timeline.js";
import type { Affine } from "../../math/types.js";
import { norm } from "../../math/vector.js";
import type { Color } from "../../scene/material.js";
import type { NodeId } from "../types.js";
import type { Content } from "./content.js";
import { coasting, falling } from "./flight.js";
import { type Launch, type Launched, launch, RECORD } from "./launch.js";

export class ParticleSystem {
  readonly count: number;
  readonly births: Launched["births"];
  readonly stops: Launched["stops"];
  readonly deaths: Launched["deaths"];
  readonly depths: Launched["depths"];
  private readonly records: Launched["records"];

  /** `sources` has the source's world matrix at each birth, or just one for all. */
  constructor(
    readonly source: NodeId,
    readonly fields: Launch,
    readonly colors: readonly Color[] | undefined,
    readonly content: Content,
    readonly sources: Float64Array,
  ) {
    const { births, stops, deaths, records, depths } = launch(fields, content, sources);
    this.count = fields.count;
    this.births = births;
    this.stops = stops;
    this.deaths = deaths;
    this.records = records;
    this.depths = depths;
  }

  /** Whether it is there at some time from `open` to `close`, which may be equal. */
  livesDuring(particle: number, open: number, close: number): boolean {
    const birth = this.births[particle];
    return birth <= close && this.deaths[particle] > Math.max(open, birth);
  }

  countDuring(open: number, close: number): number {
    let count = 0;
    for (let particle = 0; particle < this.count; particle++) if (this.livesDuring(particle, open, close)) count++;
    return count;
  }

  /**
   * Gives an interval in which the particles do just what they do in this one. If none moves, is born or dies in it, that is
   * the instant of the last such change, so all the frames of a hold get the same answer.
   */
  settled(open: number, close: number): Shutter {
    const { births, stops, deaths } = this;
    let latest = -Infinity;
    for (let particle = 0; particle < this.count && births[particle] <= close; particle++) {
      const change = deaths[particle] <= close ? deaths[particle] : stops[particle];
      if (change > open) return { open, close };
      if (change > latest) latest = change;
    }
    return { open: latest, close: latest };
  }

  /** Writes a particle's world matrix. Before its birth it is as it starts, and after its death as it ends. */
  place(out: Affine, particle: number, time: number): Affine {
    const { records } = this;
    const { gravity, drag } = this.fields;
    const at = particle * RECORD.length;
    const age = Math.max(0, Math.min(time, this.stops[particle]) - this.births[particle]);
    const coasted = coasting(drag, age);
    const fallen = falling(drag, age, coasted);
    for (let axis = 0; axis < 3; axis++) {
      out[4 * axis + 3] =
        records[at + RECORD.position + axis] + coasted * records[at + RECORD.velocity + axis] + fallen * gravity[axis];
    }
    // This is Rodrigues' formula, for each column.
    const angle = records[at + RECORD.angle] + records[at + RECORD.spin] * age;
    const cosine = Math.cos(angle);
    const sine = Math.sin(angle);
    const a = records[at + RECORD.axis];
    const b = records[at + RECORD.axis + 1];
    const c = records[at + RECORD.axis + 2];
    for (let column = 0; column < 3; column++) {
      const x = records[at + RECORD.linear + column];
      const y = records[at + RECORD.linear + 3 + column];
      const z = records[at + RECORD.linear + 6 + column];
      const along = (1 - cosine) * (a * x + b * y + c * z);
      out[column] = cosine * x + sine * (b * z - c * y) + along * a;
      out[4 + column] = cosine * y + sine * (c * x - a * z) + along * b;
      out[8 + column] = cosine * z + sine * (a * y - b * x) + along * c;
    }
    return out;
  }

  /** All of a particle lies within this distance of its middle. */
  radiusOf(particle: number): number {
    return this.records[particle * RECORD.length + RECORD.radius];
  }

  /** In radians a second, while it flies. */
  spinOf(particle: number): number {
    return Math.abs(this.records[particle * RECORD.length + RECORD.spin]);
  }

  /** No point of a flying particle accelerates by more than this, from a time on. */
  accelerationOf(particle: number, time: number): number {
    const { records } = this;
    const { gravity, drag } = this.fields;
    const at = particle * RECORD.length + RECORD.velocity;
    const atBirth = norm(
      gravity[0] - drag * records[at],
      gravity[1] - drag * records[at + 1],
      gravity[2] - drag * records[at + 2],
    );
    const spin = this.spinOf(particle);
    return atBirth * Math.exp(-drag * (time - this.births[particle])) + spin * spin * this.radiusOf(particle);
  }
}
