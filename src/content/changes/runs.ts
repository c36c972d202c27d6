// From the glyphs at each key, and which of them are paired, to runs: nodes whose glyphs move and fade as one.
// A glyph that changes in any way hands over to a new node, so each key shows the very nodes of its still words.
import type { Ease, Key, NodeFields } from "../../anim/types.js";
import type { Vec3 } from "../../math/types.js";
import { add, subtract } from "../../math/vector.js";
import type { Glyph, Outline } from "../../outlines/typeset.js";
import { MOMENT } from "./keys.js";

/** What travels as one: a glyph, or a token of code. Those that look the same have one `outline`. */
export interface Sign extends Pick<Glyph, "color" | "classes"> {
  outline: object & Partial<Pick<Outline, "bounds">>;
}

/** The words at one key. */
export interface Stage<Each extends Sign = Glyph> {
  at: number;
  ease?: Ease;
  glyphs: readonly Each[];
  /** Each glyph's centre, in the node's space. */
  places: readonly Vec3[];
}

/** From one stage to the next. */
export interface Change {
  /** For each glyph, the one that it becomes, or -1. */
  pairs: Int32Array;
  /** How far a glyph with no partner is carried while it fades. It is of the stage before if `isLeaving`. */
  drift(glyph: number, isLeaving: boolean): Vec3;
}

export interface Member<Each extends Sign = Glyph> {
  glyph: Each;
  /** Glyphs are numbered as they first appear, and a partner keeps the number. */
  number: number;
  /** Its index in each stage of its run. */
  indices: number[];
  /** In its run's space. */
  place: Vec3;
}

export interface Run<Each extends Sign = Glyph> {
  members: Member<Each>[];
  /** The stages whose words it is part of. */
  first: number;
  last: number;
  /** In each of those, and in the ones on either side if it is seen on the way. */
  poses: { stage: number; translate: Vec3; scale: Vec3 }[];
  entry: Handover;
  exit: Handover;
}

/** A glyph with no partner fades. Partners of two colours blend as they travel. Others are swapped at the key. */
type Handover = "fade" | "blend" | "swap";

/** The share of a change that a fade takes. Those that leave are mostly gone before the new ones come, so they seldom overlap. */
const FADE = 2 / 3;

export interface RunOptions<Each> {
  /** A glyph that only moves keeps its node. That saves many nodes, and leaves its place right only to a rounding error. */
  keepsNodes?: boolean;
  /** The origin, at a stage, of the node that a glyph's run hangs from. */
  originOf(glyph: Each, stage: number): Vec3;
  /** Glyphs for which this differs never share a run. */
  groupOf(glyph: Each): string;
}

const ONE: Vec3 = [1, 1, 1];

/** One glyph's way: where it is, and how large, in each stage. */
interface Way<Each extends Sign> extends Pick<Run, "first" | "entry" | "exit">, Omit<Member<Each>, "place"> {
  stops: { stage: number; place: Vec3; scale: Vec3 }[];
}

export function runsOf<Each extends Sign>(
  stages: readonly Stage<Each>[],
  changes: readonly Change[],
  options: RunOptions<Each>,
): Run<Each>[] {
  const runs = new Map<string, Run<Each>>();
  let last: { traits: (string | number)[]; run: Run<Each> } | undefined;
  for (const { glyph, number, indices, first, stops, entry, exit } of waysOf(stages, changes, options)) {
    const place = subtract(stages[first].places[indices[0]], options.originOf(glyph, first));
    const traits = [options.groupOf(glyph), first, indices.length, entry, exit];
    const poses = stops.map(({ stage, place: at, scale }) => {
      const origin = options.originOf(glyph, stage);
      const [x, y] = [at[0] - origin[0] - scale[0] * place[0], at[1] - origin[1] - scale[1] * place[1]];
      traits.push(rounded(x), rounded(y), rounded(scale[0]), rounded(scale[1]));
      return { stage, scale, translate: [x, y, 0] as Vec3 };
    });
    // Most glyphs go with the one before them, and that is found without spelling out a name.
    if (last?.traits.length !== traits.length || last.traits.some((trait, i) => trait !== traits[i])) {
      const name = traits.join(" ");
      const run = runs.get(name) ?? { members: [], first, last: first + indices.length - 1, poses, entry, exit };
      runs.set(name, run);
      last = { traits, run };
    }
    last.run.members.push({ glyph, number, indices, place });
  }
  return [...runs.values()];
}

const rounded = (value: number): number => Math.round(value * 1e9);

function waysOf<Each extends Sign>(
  stages: readonly Stage<Each>[],
  changes: readonly Change[],
  { keepsNodes }: RunOptions<Each>,
): Way<Each>[] {
  const ways: Way<Each>[] = [];
  let count = 0;
  function begin(stage: number, index: number, number = count++): Way<Each> {
    const [glyph, stops] = [stages[stage].glyphs[index], [{ stage, place: stages[stage].places[index], scale: ONE }]];
    ways.push({ glyph, number, indices: [index], first: stage, stops, entry: "swap", exit: "swap" });
    return ways[ways.length - 1];
  }
  let present = stages[0].glyphs.map((_, index) => begin(0, index));
  for (const [stage, { pairs, drift }] of changes.entries()) {
    const [before, after] = [stages[stage], stages[stage + 1]];
    const next: (Way<Each> | undefined)[] = [];
    for (const [index, way] of present.entries()) {
      const to = pairs[index];
      const partner: Each | undefined = after.glyphs[to];
      const place = partner ? after.places[to] : add(before.places[index], drift(index, true));
      way.stops.push({ stage: stage + 1, place, scale: partner ? growth(way.glyph, partner) : ONE });
      way.exit = !partner ? "fade" : isPaintedAlike(way.glyph, partner) ? "swap" : "blend";
      if (!partner) continue;
      const isKept = keepsNodes || place.every((value, axis) => value === before.places[index][axis]);
      if (isKept && way.exit === "swap" && partner.outline === way.glyph.outline) {
        way.indices.push(to);
        next[to] = way;
        continue;
      }
      const heir = begin(stage + 1, to, way.number);
      heir.entry = way.exit;
      if (heir.entry === "blend")
        heir.stops.unshift({ stage, place: before.places[index], scale: growth(partner, way.glyph) });
      next[to] = heir;
    }
    present = after.places.map((place, index) => {
      if (next[index]) return next[index];
      const way = begin(stage + 1, index);
      way.stops.unshift({ stage, place: subtract(place, drift(index, false)), scale: ONE });
      way.entry = "fade";
      return way;
    });
  }
  return ways;
}

/** A class may have a colour of its own. */
const isPaintedAlike = (a: Sign, b: Sign): boolean =>
  (a.color === b.color || `${a.color}` === `${b.color}`) && a.classes?.join("/") === b.classes?.join("/");

/** Depth does not change with a glyph's size. A token has no bounds, and never changes its size. */
function growth({ outline: { bounds: from } }: Sign, { outline: { bounds: to } }: Sign): Vec3 {
  if (!from || !to) return ONE;
  const [x, y] = [0, 1].map((axis) => (to.max[axis] - to.min[axis]) / (from.max[axis] - from.min[axis]) || 1);
  return [x, y, 1];
}

/** No glyph turns, so the pose template of each key is a translation and a scale, and those are what is keyed. */
export function runKeys(
  { first, last, poses, entry, exit }: Run<Sign>,
  stages: readonly Stage<Sign>[],
): Key<NodeFields>[] {
  const keys: Key<NodeFields>[] = [];
  const isKept = (field: "translate" | "scale"): boolean =>
    poses.every((pose) => pose[field].every((value, axis) => Math.abs(value - poses[0][field][axis]) < 1e-12));
  for (const field of (["translate", "scale"] as const).filter((each) => !isKept(each))) {
    for (const pose of poses)
      keys.push({ at: stages[pose.stage].at, ease: stages[pose.stage].ease, [field]: pose[field] });
  }
  function fade(stage: number, opacity: 0 | 1, how: Handover): void {
    if (how === "swap") return;
    const [{ at: from, ease }, { at: to }] = [stages[stage], stages[stage + 1]];
    const idle = how === "fade" && ease !== "step" ? (1 - FADE) * (to - from) : 0;
    keys.push(
      { at: from + idle * opacity, opacity: 1 - opacity, ease: ease === "spline" ? "smooth" : ease },
      { at: to - idle * (1 - opacity), opacity },
    );
  }
  if (first > 0) {
    const [{ at: from, ease }, { at: to }] = [stages[first - 1], stages[first]];
    const at = entry !== "swap" && ease !== "step" ? Math.min(from + MOMENT, to) : to;
    keys.push({ at: from, visible: false }, { at, visible: true });
    fade(first - 1, 1, entry);
  } else if (stages.length > 1) keys.push({ at: stages[0].at, visible: true });
  if (last < stages.length - 1) {
    keys.push({ at: stages[last + 1].at, visible: false });
    fade(last, 0, exit);
  }
  return keys;
}
