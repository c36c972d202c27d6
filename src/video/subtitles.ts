// ffmpeg's subtitle encoders read `{`, `\` and `<` as markup. So each track is written here, and ffmpeg only copies it.
import { InputError } from "../base/errors.js";
import { box, numbers } from "../media/boxes.js";
import type { Excerpt, Subtitle } from "../scene/soundtrack.js";

/** What falls within the excerpt, in order, in whole milliseconds from its start. */
export function cutToExcerpt<Item extends { from: number; to: number }>(
  items: readonly Item[],
  excerpt: Excerpt,
): Item[] {
  const time = (seconds: number): number =>
    Math.round(1000 * (Math.min(Math.max(seconds, excerpt.from), excerpt.to) - excerpt.from));
  return items
    .map((item) => ({ ...item, from: time(item.from), to: time(item.to) }))
    .filter(({ from, to }) => to > from)
    .sort((a, b) => a.from - b.from);
}

/** For WebM. Times are in milliseconds. */
export function webVtt(lines: readonly Subtitle[]): string {
  const clock = (time: number): string =>
    `${String(Math.floor(time / 3_600_000)).padStart(2, "0")}${new Date(time).toISOString().slice(13, -1)}`;
  const cues = lines.map(({ from, to, text }) => {
    const escaped = text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");
    // An empty line would end the cue.
    const rows = escaped.split("\n").map((row) => row || "\u00a0");
    return `${clock(from)} --> ${clock(to)}\n${rows.join("\n")}\n\n`;
  });
  return `WEBVTT\n\n${cues.join("")}`;
}

/** Timed text shows one sample at a time, with no gaps. Lines that overlap share one. */
function backToBack(lines: readonly Subtitle[]): Subtitle[] {
  const times = [...new Set([0, ...lines.flatMap(({ from, to }) => [from, to])])].sort((a, b) => a - b);
  let shown: Subtitle[] = [];
  let next = 0;
  return times.slice(1).map((to, index) => {
    const from = times[index];
    while (lines[next]?.from === from) shown.push(lines[next++]);
    shown = shown.filter((line) => line.to > from);
    return { from, to, text: shown.map(({ text }) => text).join("\n") };
  });
}

const UNIT_MATRIX = [0x1_0000, 0, 0, 0, 0x1_0000, 0, 0, 0, 0x4000_0000];
/** The sample description of 3GPP TS 26.245, section 5.16: white, centred at the bottom, in the player's sans-serif. */
const TEXT_STYLE = [
  Buffer.from(["0000000000000001", "00000000", "01ff", "00000000", "0000000000000000"].join(""), "hex"),
  Buffer.from(["00000000", "0001", "00", "12", "ffffffff"].join(""), "hex"),
  ...box("ftab", [Buffer.from("000100010a", "hex"), Buffer.from("Sans-Serif")]),
];

/** For MP4 and QuickTime: a file with one track of timed text. Times are in milliseconds. */
export function timedText(lines: readonly Subtitle[]): Buffer {
  const shown = backToBack(lines);
  const samples = shown.map(({ from, text }) => {
    const sample = Buffer.from(`..${text}`);
    if (sample.length > 0xffff)
      throw new InputError(`The subtitles at ${from / 1000} s are longer than 64 kB together.`);
    sample.writeUInt16BE(sample.length - 2);
    return sample;
  });
  const duration = shown.at(-1)?.to ?? 0;
  const table = (type: string, values: readonly number[]): Buffer[] => box(type, [numbers([0, ...values])]);
  const head = Buffer.concat(box("ftyp", [Buffer.from("isom\0\0\0\0")]));
  const media = [
    ...table("mdhd", [0, 0, 1000, duration, 0]),
    ...box("hdlr", [numbers([0, 0]), Buffer.from("sbtl"), numbers([0, 0, 0, 0])]),
    ...box(
      "minf",
      box("stbl", [
        ...box("stsd", [numbers([0, 1]), ...box("tx3g", TEXT_STYLE)]),
        ...table("stts", [shown.length, ...shown.flatMap(({ from, to }) => [1, to - from])]),
        ...table("stsc", [1, 1, samples.length, 1]),
        ...table("stsz", [0, samples.length, ...samples.map(({ length }) => length)]),
        ...table("stco", [1, head.length + 8]),
      ]),
    ),
  ];
  const track = [...table("tkhd", [0, 0, 1, 0, duration, 0, 0, 0, 0, ...UNIT_MATRIX, 0, 0]), ...box("mdia", media)];
  const movie = table("mvhd", [0, 0, 1000, duration, 0x1_0000, 0, 0, 0, ...UNIT_MATRIX, 0, 0, 0, 0, 0, 0, 2]);
  return Buffer.concat([
    head,
    ...box("mdat", [Buffer.concat(samples)]),
    ...box("moov", [...movie, ...box("trak", track)]),
  ]);
}
