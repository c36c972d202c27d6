// The limits on tables, labels, images, video, sound and subtitles.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { zipSync } from "fflate";
import sharp from "sharp";
import { LIMITS } from "../../../src/base/limits.js";
import { withFiles } from "../peak-memory.js";
import { type Cases, CHECK, type Files, MP4, node, script, side, times } from "./case.js";

const table = (file: string, content: string | Uint8Array): Files => ({
  ...script(`data: {rows: ${file}}\nnodes: {a: {sphere: {radius: = max(rows.c0)}}}`),
  [file]: content,
});

const csv = (rows: number, columns: number, cell: (index: number) => number | string): Files =>
  table(
    "a.csv",
    `${times(columns, (i) => `${i > 0 ? "," : ""}c${i}`)}\n` +
      times(rows, (row) => `${times(columns, (i) => `${i > 0 ? "," : ""}${cell(row + i)}`)}\n`),
  );

/** Its rows are written as Excel writes them, with seven numbers each. They repeat, so that the file is within its own limit. */
function workbook(bytes: number): Uint8Array {
  const cell = (column: number, row: number, content: string): string =>
    `<c r="${"ABCDEFG"[column]}${row}"${content}</c>`;
  const rows = [`<row r="1">${times(7, (i) => cell(i, 1, ` t="inlineStr"><is><t>c${i}</t></is>`))}</row>`];
  for (let [size, row] = [0, 2]; size < bytes; size += rows[row++ - 1].length) {
    const cells = times(7, (i) => cell(i, row, `><v>${(1 + i) / 11}</v>`));
    rows.push(`<row r="${row}" spans="1:7">${cells}</row>`);
  }
  const link = (type: string, target: string): string =>
    `<Relationships><Relationship Id="r" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/${type}" Target="${target}"/></Relationships>`;
  const parts = {
    "_rels/.rels": link("officeDocument", "xl/workbook.xml"),
    "xl/_rels/workbook.xml.rels": link("worksheet", "sheet.xml"),
    "xl/workbook.xml": '<workbook><sheets><sheet name="A" r:id="r"/></sheets></workbook>',
    "xl/sheet.xml": `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`,
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, Buffer.from(xml)])), {
    level: 1,
  });
}

/** A grey Radiance file, twice as wide as it is high. */
function panorama(texels: number): Uint8Array {
  const height = side(texels / 2);
  return Buffer.concat([
    Buffer.from(`#?RADIANCE\n\n-Y ${height} +X ${2 * height}\n`),
    Buffer.alloc(8 * height * height, 128),
  ]);
}

/** ffmpeg runs once for each line, and the last makes `file`. */
const made = (file: string, ...lines: string[]): Buffer =>
  withFiles({}, (cwd) => {
    for (const line of lines) execFileSync("ffmpeg", `-v error ${line}`.split(" "), { cwd });
    return readFileSync(join(cwd, file));
  });
const grey = (width: number, height: number, frames: number): string =>
  `-f lavfi -i color=gray:${width}x${height}:r=25 -frames:v ${frames} -preset ultrafast -colorspace bt709 a.mp4`;
const playing = (video: Uint8Array): Files => ({ ...node("box: {}, material: {texture: a.mp4}"), "a.mp4": video });
const tone = (seconds: number): Uint8Array => {
  // ffmpeg writes the header, which says that the samples run to the file's end.
  const header = execFileSync(
    "ffmpeg",
    "-v error -f lavfi -i anullsrc=r=8000:cl=mono -t 0.01 -c pcm_u8 -f wav -".split(" "),
  );
  return Buffer.concat([header, Buffer.alloc(8000 * seconds, Uint8Array.of(128, 129, 128, 127))]);
};

const clock = (milliseconds: number): string => new Date(milliseconds).toISOString().slice(11, 23);
const subtitles = (count: number, each: number, text = "Some words"): string =>
  times(count, (i) => `${clock(i * each)} --> ${clock((i + 1) * each)}\n${text}\n\n`);

export const DATA = {
  dataBytes: [
    { name: "A CSV file's bytes", files: (count) => csv(count / 70, 10, (i) => 1e5 + (i % 1e5)), command: CHECK },
    {
      name: "A JSON file's bytes",
      files: (count) => table("a.json", `[${times(count / 32, (i) => `{"c0":${1e6 + i},"c1":"some text"},`)}{"c0":1}]`),
      command: CHECK,
    },
    {
      name: "A label file's bytes",
      files: (count) => ({
        ...script("cues: a.txt"),
        "a.txt": times(count / 200, (i) => `${i}\t${i}\tc${i}`.padEnd(199, "a").concat("\n")),
      }),
      command: CHECK,
    },
    {
      name: "A subtitle file's bytes",
      files: (count) => ({
        ...script("duration: 200\nfps: 1\nsubtitles: a.srt", "2x2"),
        "a.srt": subtitles(count / 1000, 10, "Some words ".repeat(88)),
      }),
      command: MP4,
    },
  ],
  dataRows: [
    { name: "Rows of a table", files: (count) => csv(count, 2, (i) => i + 1), command: CHECK },
    {
      name: "Cells of a table",
      limit: LIMITS.scriptValues,
      files: (count) => csv(count / 20, 20, (i) => 1 + (i % 9)),
      command: CHECK,
    },
  ],
  sheetBytes: [{ name: "A sheet's bytes", files: (count) => table("a.xlsx", workbook(count)), command: CHECK }],
  cues: [
    {
      name: "Cues in a map",
      files: (count) => script(`cues:\n${times(count, (i) => `  c${i}: ${i}\n`)}duration: c1`),
      command: CHECK,
    },
    {
      name: "Cues in a file",
      files: (count) => ({
        ...script("cues: a.txt\nduration: c1"),
        "a.txt": times(count, (i) => `${i}\t${i}\tc${i}\n`),
      }),
      command: CHECK,
    },
  ],
  texels: [
    {
      name: "Texels",
      async files(count): Promise<Files> {
        const create = { width: side(count), height: side(count), channels: 3, background: "tan" } as const;
        const image = await sharp({ create, limitInputPixels: false }).png({ compressionLevel: 1 }).toBuffer();
        return { ...node("box: {}, material: {texture: a.png}"), "a.png": image };
      },
    },
  ],
  floatTexels: [
    {
      name: "Texels in floats",
      files: (count) => ({
        ...script("background: {image: a.hdr}\nnodes: {a: {sphere: {}}}"),
        "a.hdr": panorama(count),
      }),
    },
  ],
  videoSide: [
    { name: "A video's side", files: (count) => playing(made("a.mp4", grey(count & ~1, LIMITS.videoSide, 1))) },
    {
      name: "A video's frames",
      limit: LIMITS.frames,
      files: (count) =>
        playing(
          made("b.mp4", grey(16, 16, 1000), `-stream_loop ${Math.floor(count / 1000) - 1} -i a.mp4 -c copy b.mp4`),
        ),
    },
    {
      name: "A video's bytes",
      limit: 2 ** 31,
      files(count): Files {
        const video = made("a.mp4", grey(16, 16, 1));
        // The rest is a box of free space, whose size of 0 means that it runs to the file's end.
        return playing(Buffer.concat([video, Buffer.from("\0\0\0\0free")], count));
      },
    },
  ],
  sounds: [
    {
      name: "Sounds",
      files: (count) => ({
        ...script(
          `duration: 10\nfps: 1\naudio:\n${times(count, (i) => `  - {file: a.wav, at: ${(9 * i) / count}}\n`)}`,
          "2x2",
        ),
        "a.wav": tone(0.2),
      }),
      command: MP4,
    },
  ],
  soundSeconds: [
    {
      name: "Seconds of a sound",
      files: (count) => ({ ...script(`duration: ${count}\nfps: 1\nvoice: a.wav`, "2x2"), "a.wav": tone(count) }),
      // All of the sound is decoded, and only its end is encoded.
      command: (count) => [...MP4, "--frames", `${count - 2}-${count - 1}`],
    },
  ],
  subtitleTracks: [
    {
      name: "Tracks of subtitles",
      files: (count) => ({
        ...script(`duration: 10\nfps: 1\nsubtitles: {${times(count, (i) => `en-${100 + i}: a.srt, `)}}`, "2x2"),
        "a.srt": subtitles(100, 100),
      }),
      command: MP4,
    },
  ],
  subtitles: [
    {
      name: "Subtitles in a track",
      files: (count) => ({
        ...script("duration: 210\nfps: 1\nsubtitles: a.srt", "2x2"),
        "a.srt": subtitles(count, 10),
      }),
      command: MP4,
    },
    {
      name: "Subtitles as captions",
      files: (count) => ({ ...script(`duration: ${count}\ncaptions: a.srt`), "a.srt": subtitles(count, 1000) }),
    },
    {
      name: "Bytes of subtitles at once",
      limit: 2 ** 16,
      files: (count) => ({
        ...script("duration: 1\nfps: 1\nsubtitles: a.srt", "2x2"),
        "a.srt": subtitles(1, 1000, "a".repeat(63)).repeat(count / 64),
      }),
      command: MP4,
    },
  ],
} satisfies Cases;
