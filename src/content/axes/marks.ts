// The ticks, labels and titles that axes have at one time, and where each one stands.
import type { AxesView } from "../../anim/axes-view.js";
import type { Tick } from "../../anim/types.js";
import type { Vec2, Vec3 } from "../../math/types.js";
import { add, scaled } from "../../math/vector.js";
import { placeOn, type Scales } from "../../meshes/axis-scale.js";
import { AXIS_NAMES, LINE_WIDTH } from "../../shapes/axes.js";
import type { LabelSetter } from "./label-setter.js";
import { type Label, labelled, roundTicks, type TickMark } from "./ticks.js";

/** One node. It is a bar of this `size`, or a `label` that stands `offset` from its tick. */
export type Mark = { name: string; tick: Tick } & ({ size: Vec3 } | Words);

export interface Words {
  label: Label;
  offset: Vec3;
  /** Whether it reads upwards. */
  isTurned?: boolean;
}

/** Gives where a point of the axes is seen, and how large a unit is there. It gives nothing behind the camera. */
export type Projection = (point: Vec3) => { center: Vec2; unit: number } | undefined;

interface Room {
  center: Vec2;
  half: Vec2;
}

const TICK_LENGTH = 0.16;
const GRID_WIDTH = 0.014;
/** In ems: from a line to its labels, and the least gap between two labels. */
const LABEL_GAP = 0.6;
const CLEARANCE = 0.3;
/** In ems: the least distance between ticks along X, Y and Z. The last is mostly seen foreshortened. */
const SPACINGS = [3, 2.2, 4];
/** From each axis to its labels, when there are three. */
const OUTWARDS: readonly Vec3[] = [
  [0, -0.5, 1.2],
  [-1, 0, 0.4],
  [1.2, -0.5, 0],
];

export class Marks {
  /** The way from each axis' line to its labels. */
  private readonly outwards: readonly Vec3[];
  private readonly titles: readonly (Mark & Words)[];

  /** `survey` has the scales at every frame, since labels keep to one side and titles to one place. */
  constructor(
    private readonly view: AxesView,
    private readonly setter: LabelSetter,
    survey: readonly Scales[],
  ) {
    const { box } = view;
    const keepsTo = (axis: number, end: number): boolean =>
      box.sides[1 - axis] > 0 &&
      survey.every((scales) => end * box.middleOf(axis, scales)[1 - axis] >= (box.sides[1 - axis] / 2) * (1 - 1e-9));
    this.outwards = box.hasDepth
      ? OUTWARDS
      : [
          [0, keepsTo(0, 1) ? 1 : -1, 0],
          [keepsTo(1, 1) ? 1 : -1, 0, 0],
        ];
    this.titles = box.drawn.flatMap(
      (axis) => this.titleOf(axis, box.hasDepth || keepsTo(axis, 1) || keepsTo(axis, -1), survey) ?? [],
    );
  }

  /** A label that would touch one before it, or the other axis, is left out. */
  at(scales: Scales, project: Projection): Mark[] {
    const { box } = this.view;
    const marks: Mark[] = [];
    const labels = [...this.titles];
    for (const axis of box.drawn) {
      for (const tick of this.ticksOf(axis, scales)) {
        marks.push(...this.barsOf(axis, tick));
        if (tick.label && this.view.fields.labels) labels.push(this.labelOf(axis, tick.value, tick.label));
      }
    }
    const taken = box.hasDepth ? [] : box.drawn.map((axis) => this.roomOfLine(axis, scales));
    for (const label of labels) {
      const room = this.roomOf(label, scales, project);
      if (!room || (label.tick.value !== undefined && taken.some((other) => overlap(room, other)))) continue;
      taken.push(room);
      marks.push(label);
    }
    return marks;
  }

  private ticksOf(axis: number, scales: Scales): TickMark[] {
    const { ticks, labels, textSize } = this.view.fields;
    const scale = scales[axis];
    const wanted = typeof ticks === "object" ? (ticks[AXIS_NAMES[axis]] ?? true) : ticks;
    if (wanted === false) return [];
    if (typeof wanted === "object") {
      const all = labelled([...new Set(wanted)], scale.isLog);
      return all.filter(({ value }) => Math.abs(placeOn(scale, value)) <= (scale.side / 2) * (1 + 1e-9));
    }
    // The steps that can be had are up to 2.5 times apart, so a count that is asked for is put between two of them.
    const spacing = wanted === true ? Math.min(SPACINGS[axis] * textSize, scale.side / 5) : scale.side / (1.5 * wanted);
    const lengthOf = (label: Label): number =>
      labels ? this.setter.sizeOf(label)[axis === 1 ? 1 : 0] + 2 * CLEARANCE * textSize : 0;
    return roundTicks(scale, { spacing, lengthOf });
  }

  private barsOf(axis: number, { value, label }: TickMark): Mark[] {
    const { box, fields } = this.view;
    const tick = { axis: AXIS_NAMES[axis], value };
    const bar = (way: number, length: number, width: number): Vec3 =>
      [width, width, width].with(way, length) as unknown as Vec3;
    const across = axis > 0 ? 0 : box.hasDepth ? 2 : 1;
    const name = `${tick.axis}=${value}`;
    const bars: Mark[] = [
      {
        name: label ? name : `${name} lesser`,
        tick,
        size: bar(across, label ? TICK_LENGTH : TICK_LENGTH / 2, 0.8 * LINE_WIDTH),
      },
    ];
    if (fields.grid && box.sides[across] > 0)
      bars.push({ name, tick: { ...tick, grid: true }, size: bar(across, box.sides[across], GRID_WIDTH) });
    return bars;
  }

  private labelOf(axis: number, value: number, label: Label): Mark & Words {
    const name = `${AXIS_NAMES[axis]}: ${label.text}${label.exponent ? `^${label.exponent}` : ""}`;
    return {
      name,
      tick: { axis: AXIS_NAMES[axis], value },
      label,
      offset: this.offsetOf(axis, this.setter.sizeOf(label), 0),
    };
  }

  /** How far a box of this size reaches in the direction of an axis' labels. */
  private depthOf(axis: number, size: Vec2): number {
    return axis === 0 && !this.view.box.hasDepth ? size[1] : size[0];
  }

  private offsetOf(axis: number, size: Vec2, beyond: number): Vec3 {
    const gap = TICK_LENGTH / 2 + (LABEL_GAP * this.view.fields.textSize) / 2;
    return scaled(this.outwards[axis], gap + beyond + this.depthOf(axis, size) / 2);
  }

  /** An axis that runs along an edge has its title beyond its labels. One that crosses the middle has it at its end. */
  private titleOf(axis: number, isAtEdge: boolean, survey: readonly Scales[]): (Mark & Words) | undefined {
    const { fields, box } = this.view;
    const { labels, textSize } = fields;
    const text: string | undefined =
      typeof labels === "object" ? Reflect.get(labels, Array.isArray(labels) ? axis : AXIS_NAMES[axis]) : undefined;
    if (!text?.trim()) return undefined;
    const title = { name: `${AXIS_NAMES[axis]} title`, tick: { axis: AXIS_NAMES[axis] }, label: { text } };
    const size = this.setter.sizeOf(title.label);
    if (!isAtEdge) {
      const offset = [0, 0, 0].with(axis, box.sides[axis] / 2 + LABEL_GAP * textSize + size[axis] / 2);
      return { ...title, offset: offset as unknown as Vec3 };
    }
    let deepest = 0;
    for (const { label } of survey.flatMap((scales) => this.ticksOf(axis, scales))) {
      if (label) deepest = Math.max(deepest, this.depthOf(axis, this.setter.sizeOf(label)));
    }
    const isTurned = axis === 1;
    const beyond = deepest + (box.hasDepth ? 2 : LABEL_GAP) * textSize;
    return { ...title, isTurned, offset: this.offsetOf(axis, isTurned ? [size[1], size[0]] : size, beyond) };
  }

  private roomOf(
    { tick, label, offset, isTurned }: Mark & Words,
    scales: Scales,
    project: Projection,
  ): Room | undefined {
    const { box, fields } = this.view;
    const seen = project(add(box.placeOf(AXIS_NAMES.indexOf(tick.axis ?? "x"), tick.value, false, scales), offset));
    if (!seen) return undefined;
    const [width, height] = this.setter.sizeOf(label);
    const half: Vec2 = [(seen.unit * (width + CLEARANCE * fields.textSize)) / 2, (seen.unit * height) / 2];
    return { center: seen.center, half: isTurned ? [half[1], half[0]] : half };
  }

  private roomOfLine(axis: number, scales: Scales): Room {
    const { box } = this.view;
    const [x, y] = box.middleOf(axis, scales);
    return { center: [x, y], half: axis === 0 ? [box.sides[0] / 2, LINE_WIDTH] : [LINE_WIDTH, box.sides[1] / 2] };
  }
}

const overlap = (a: Room, b: Room): boolean =>
  [0, 1].every((axis) => Math.abs(a.center[axis] - b.center[axis]) < a.half[axis] + b.half[axis]);
