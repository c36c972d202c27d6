// Biovision's motion capture format, `.bvh`: a hierarchy of joints, then a row of their channels' values for each frame.
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Vec3 } from "../../math/types.js";
import { MAX_COORDINATE } from "../model.js";
import { quote } from "../text.js";

export interface MocapChannel {
  kind: "position" | "rotation";
  axis: number;
  /** The channel's index in a frame's row. */
  column: number;
}

export interface MocapJoint {
  /** An end site, which only marks where the last bone ends, has no name. */
  name: string | undefined;
  parent: number | undefined;
  offset: Vec3;
  channels: MocapChannel[];
}

export interface Mocap {
  /** A parent comes before its children. */
  joints: MocapJoint[];
  frameTime: number;
  frames: Float64Array[];
}

const MAX_VALUES = 50_000_000;
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

export function parseMocap(file: string, text: string, warn: (message: string, line: number) => void): Mocap {
  const lines = new Lines(file, text);
  if (lines.next()?.toUpperCase() !== "HIERARCHY") lines.fail('a motion capture file starts with "HIERARCHY"');
  const { joints, columns } = readHierarchy(lines);
  const count = lines.number(readLabelled(lines, /^frames\s*:?/i, "Frames:"));
  if (!Number.isInteger(count) || count < 0) lines.fail(`the number of frames must be whole, not ${count}`);
  if (count * Math.max(columns, 1) > MAX_VALUES)
    lines.fail(`its frames pass the limit of ${formatCount(MAX_VALUES)} numbers`);
  const frameTime = lines.number(readLabelled(lines, /^frame\s*time\s*:?/i, "Frame Time:"));
  if (count > 1 && !(frameTime > 0)) lines.fail(`the frame time must be more than 0, not ${frameTime}`);
  const frames =
    columns === 0 ? [] : Array.from({ length: count }, (_, frame) => readFrame(lines, columns, frame, count));
  if (lines.next() !== undefined)
    warn(`it says that it has ${count} frames, and the rows after those are skipped`, lines.line);
  return { joints, frameTime, frames };
}

function readHierarchy(lines: Lines): { joints: MocapJoint[]; columns: number } {
  const joints: MocapJoint[] = [];
  const open: number[] = [];
  let columns = 0;
  for (let line = lines.next(); line?.toUpperCase() !== "MOTION"; line = lines.next()) {
    if (line === undefined) return lines.fail('it ends before "MOTION", so it may have been cut off');
    const [word, ...rest] = line.split(/\s+/);
    const keyword = word.toUpperCase();
    const joint = joints[open.at(-1) ?? -1];
    if (keyword === "ROOT" || (joint && (keyword === "JOINT" || keyword === "END"))) {
      if (open.length >= LIMITS.nesting) lines.fail(`its joints pass the limit on nesting, ${LIMITS.nesting} levels`);
      if (joints.length >= LIMITS.nodes / 2)
        lines.fail(`it passes the limit of ${formatCount(LIMITS.nodes / 2)} joints`);
      const name = keyword === "END" ? undefined : rest.join(" ");
      open.push(joints.push({ name, parent: open.at(-1), offset: [0, 0, 0], channels: [] }) - 1);
      if (lines.next() !== "{") lines.fail(`"{" must follow ${quote(line)}`);
    } else if (joint && keyword === "}") open.pop();
    else if (joint && keyword === "OFFSET") {
      if (rest.length !== 3) lines.fail(`an OFFSET has three numbers, not ${rest.length}`);
      joint.offset = [lines.number(rest[0]), lines.number(rest[1]), lines.number(rest[2])];
    } else if (joint && keyword === "CHANNELS") {
      const [count, ...names] = rest;
      if (Number(count) !== names.length) lines.fail(`CHANNELS says ${quote(count ?? "")}, but names ${names.length}`);
      for (const name of names) joint.channels.push({ ...channelNamed(lines, name), column: columns++ });
    } else
      lines.fail(
        `${quote(word)} does not belong here. Expected ${joint ? "OFFSET, CHANNELS, JOINT, End Site or }" : "ROOT or MOTION"}`,
      );
  }
  if (open.length > 0)
    lines.fail(`the joint ${quote(joints[open[open.length - 1]].name ?? "End Site")} has no closing "}"`);
  if (joints.length === 0) lines.fail("it has no ROOT joint");
  return { joints, columns };
}

function channelNamed(lines: Lines, name: string): Omit<MocapChannel, "column"> {
  const [, axis, kind] = /^([xyz])(position|rotation)$/.exec(name.toLowerCase()) ?? [];
  if (!axis) lines.fail(`${quote(name)} is no channel. They are Xposition to Zposition, and Xrotation to Zrotation`);
  return { kind: kind as MocapChannel["kind"], axis: "xyz".indexOf(axis) };
}

function readLabelled(lines: Lines, label: RegExp, shown: string): string {
  const line = lines.next() ?? "";
  if (!label.test(line)) lines.fail(`"${shown}" is missing`);
  return line.replace(label, "").trim();
}

/** A long row may be wrapped over several lines. */
function readFrame(lines: Lines, columns: number, frame: number, count: number): Float64Array {
  const values = new Float64Array(columns);
  let [filled, firstLine, firstCount] = [0, 0, 0];
  while (filled < columns) {
    const words = lines.next()?.split(/\s+/);
    if (!words)
      return lines.fail(`it has ${frame} whole frames of the ${count} that it promises, so it may have been cut off`);
    if (filled === 0) [firstLine, firstCount] = [lines.line, words.length];
    if (filled + words.length > columns)
      lines.fail(`a frame has ${columns} numbers, one for each channel, not ${firstCount}`, firstLine);
    for (const word of words) values[filled++] = lines.number(word);
  }
  return values;
}

/** The lines that are not blank, with each brace as a line of its own. */
class Lines {
  line = 0;
  private readonly all: string[];
  private waiting: string[] = [];
  private read = 0;

  constructor(
    private readonly file: string,
    text: string,
  ) {
    this.all = text.split(/\r*\n|\r/);
  }

  next(): string | undefined {
    while (this.waiting.length === 0 && this.read < this.all.length) {
      const parts = this.all[this.read++].split(/([{}])/).map((part) => part.trim());
      this.waiting = parts.filter(Boolean).reverse();
      if (this.waiting.length > 0) this.line = this.read;
    }
    return this.waiting.pop();
  }

  /** Some exporters write their country's decimal comma. */
  number(word: string): number {
    const value = word.length < 400 && NUMBER.test(word) ? Number(word.replace(",", ".")) : Number.NaN;
    if (Number.isNaN(value)) this.fail(`${quote(word)} is not a number`);
    return Math.abs(value) <= MAX_COORDINATE ? value : this.fail(`${quote(word)} is too large`);
  }

  fail(message: string, line = this.line): never {
    throw new InputError({ message, location: { file: this.file, line: Math.max(line, 1) } });
  }
}
