// The line of a subtitle that has its times, and in WebVTT its settings.
import { InputError } from "../../base/errors.js";
import { quote } from "../text.js";
import type { Alignment } from "./alignment.js";

export interface TimingLine {
  at: number;
  until: number;
  alignment: Alignment;
  /** The settings that have no effect. */
  ignored: string[];
}

export const TIMING_FORM = "00:00:01,000 --> 00:00:02,500";

/** After a colon, only three digits are thousandths: two would be the frames of a timecode. */
const TIMESTAMP = /^(?:(\d{1,4}):)?([0-5]?\d):([0-5]?\d)(?:[,.](\d{1,9})|:(\d{3}))?$/;

/** Whether a line is meant to give times, even if it is mistyped. Words such as "a --> b" are not. */
export function looksTimed(line: string): boolean {
  const start = line.slice(0, 100);
  return start.includes("-->") ? /\d:\d\d/.test(start) : /^\d+:\d+[:.,]\d+[\d.,\s>→–—-]+\d:\d+[:.,]\d/.test(start);
}

/** Throws an InputError that has no location. */
export function readTimingLine(line: string): TimingLine {
  const [start, rest, more] = line.split("-->").map((part) => part.trim());
  if (rest === undefined || more !== undefined) {
    throw new InputError(`A subtitle's times are written as ${TIMING_FORM}, not ${quote(line)}.`);
  }
  const [end, ...settings] = rest.split(/\s+/);
  const [at, until] = [secondsOf(start), secondsOf(end)];
  if (until <= at) throw new InputError(`This subtitle ends at ${end}, which is not after its start at ${start}.`);
  const stray = settings.find((setting) => !/^\w+:\S/.test(setting));
  if (stray) throw new InputError(`${quote(stray)} follows the times. A subtitle's words start on the next line.`);
  return { at, until, ...readSettings(settings) };
}

function secondsOf(timestamp: string): number {
  const [found, hours = 0, minutes, seconds, fraction, thousandths = 0] = TIMESTAMP.exec(timestamp) ?? [];
  if (!found) {
    throw new InputError(`${quote(timestamp)} is not a time such as 00:01:02,500, with minutes and seconds below 60.`);
  }
  return Number(`${3600 * Number(hours) + 60 * Number(minutes) + Number(seconds)}.${fraction ?? thousandths}`);
}

const COLUMNS = new Map<string, Alignment["column"]>([
  ["start", 0],
  ["left", 0],
  ["center", 1],
  ["middle", 1],
  ["end", 2],
  ["right", 2],
]);

const thirdOf = (percent: number): 0 | 1 | 2 => (percent < 100 / 3 ? 0 : percent > 200 / 3 ? 2 : 1);

/** WebVTT's `line`, `position` and `align` choose the nearest of a caption's nine places. */
function readSettings(settings: readonly string[]): Pick<TimingLine, "alignment" | "ignored"> {
  const alignment: Alignment = {};
  const ignored: string[] = [];
  let position: Alignment["column"];
  for (const setting of settings) {
    const [name, value] = setting.split(/[:,]/);
    const amount = /^-?\d+(\.\d+)?%?$/.test(value) ? Number.parseFloat(value) : undefined;
    // Without a percent sign, lines count down from 0 at the top, and up from -1 at the bottom.
    if (name === "line" && amount !== undefined)
      alignment.row = value.endsWith("%") ? thirdOf(amount) : amount < 0 ? 2 : 0;
    else if (name === "position" && amount !== undefined) position = thirdOf(amount);
    else if (name === "align" && COLUMNS.has(value)) alignment.column = COLUMNS.get(value);
    else if (name !== "size" && value !== "auto") ignored.push(setting);
  }
  return { alignment: { ...alignment, column: position ?? alignment.column }, ignored };
}
