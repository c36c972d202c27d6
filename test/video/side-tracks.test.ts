import { spawnSync } from "node:child_process";
import { describe, expect, it } from "vitest";
import { languageCode } from "../../src/video/language.js";
import { findSweep, saveWav, sweep } from "../sound/support.js";
import { bundledFfmpeg, ffmpegs } from "../support/ffmpeg.js";
import { encodeVideo } from "./support.js";

const picture = { width: 16, height: 16, pixels: new Uint8Array(1024).fill(99) };
const still = (count) => Array(count).fill(picture);
const ODD = `a=b; #c 'd' "e" {\\an8}<i>&amp; --> \\N é日本\n[CHAPTER]\\`;
const hasProbe = !spawnSync("ffprobe", ["-version"]).error;

function probe(path, what) {
  const { stdout, stderr } = spawnSync("ffprobe", ["-v", "error", "-of", "json", ...what.split(" "), path]);
  return { ...JSON.parse(stdout), complaints: String(stderr) };
}

/** A packet's bytes, from ffprobe's dump of them. */
const bytesOf = ({ data }) => Buffer.from(data.replace(/^\w{8}: (.{40}).*$/gm, "$1").replace(/\s/g, ""), "hex");

/** The sound from a time on the container's clock, and when the first frame is shown on it. */
function soundFrom(ffmpeg, path, time) {
  const read = (options) =>
    spawnSync(ffmpeg, ["-v", "info", "-copyts", "-i", path, ...options.split(" "), "-"], { maxBuffer: 1 << 28 });
  const { stdout, stderr } = read(
    `-vn -af atrim=start=${time},ashowinfo,aformat=channel_layouts=mono -t ${time + 1} -f f32le`,
  );
  const firstFrame = String(read("-an -vf showinfo -frames:v 1 -f null").stderr).match(/pts_time:(\S+)/)[1];
  const start = Number(String(stderr).match(/ pts:(\d+)/)[1]) / 48_000;
  return { samples: new Float32Array(new Uint8Array(stdout).buffer), start, firstFrame: Number(firstFrame) };
}

describe.each(ffmpegs)("%s", (_, ffmpeg) => {
  it.each([
    // Ten minutes take some seconds, so only the oldest ffmpeg has them.
    ["mp4", ffmpeg === bundledFfmpeg ? 17_982 : 60],
    ["webm", 60],
    ["mov", 60],
  ])("keeps sound in step to the end of a .%s of %i frames", async (format, count) => {
    const at = Math.round((count * 1001) / 30_000) - 0.4321;
    const path = await encodeVideo(
      ffmpeg,
      { format, fps: 29.97, sounds: [{ file: saveWav(0.2, sweep), at }] },
      still(count),
    );
    const { samples, start, firstFrame } = soundFrom(ffmpeg, path, at - 0.1);
    const { late, gain } = findSweep(samples, at - start);
    expect(firstFrame).toBe(0);
    expect(Math.abs(late)).toBeLessThanOrEqual(0.001);
    expect(gain).toBeCloseTo(1, 1);
  });

  it.skipIf(!hasProbe).each(["mp4", "webm", "mov"])(
    "holds subtitles and chapters in a .%s, as plain text",
    async (format) => {
      const lines = [
        { from: 0, to: 1, text: "gone" },
        { from: 11.5, to: 20, text: "last" },
        { from: 9, to: 10.5, text: "cut" },
        { from: 11, to: 12, text: ODD },
      ];
      const spec = {
        ...{ format, fps: 2, excerpt: { from: 10, to: 14, duration: 30 } },
        subtitles: [
          { language: "de", lines },
          { language: "fr", lines: [lines[0]] },
          { language: "pt-BR", lines: [lines[1]] },
        ],
        chapters: [
          { name: "gone", from: 0, to: 5 },
          { name: ODD, from: 5, to: 12 },
          { name: "two", from: 11.5, to: 30 },
        ],
      };
      const found = probe(
        await encodeVideo(ffmpeg, spec, still(8)),
        "-show_streams -show_chapters -show_packets -show_data",
      );
      expect(found.complaints).toBe("");
      const chapters = found.chapters.map(({ start_time, end_time, tags }) => [+start_time, +end_time, tags?.title]);
      expect(chapters).toEqual([
        [0, 1.5, ODD],
        [1.5, 4, "two"],
      ]);
      const tracks = found.streams.filter(({ codec_type }) => codec_type === "subtitle");
      expect(tracks.map(({ tags }) => tags.language)).toEqual([format === "mov" ? "ger" : "deu", "por"]);
      const shown = found.packets
        .filter(({ stream_index }) => stream_index === tracks[0].index)
        .map((packet) => [
          +packet.pts_time,
          +packet.duration_time,
          String(bytesOf(packet).subarray(format === "webm" ? 0 : 2)),
        ])
        .filter(([, , text]) => text);
      const escaped = `a=b; #c 'd' "e" {\\an8}&lt;i&gt;&amp;amp; --&gt; \\N é日本\n[CHAPTER]\\`;
      const rest =
        format === "webm"
          ? [
              [1, 1, escaped],
              [1.5, 2.5, "last"],
            ]
          : [
              [1, 0.5, ODD],
              [1.5, 0.5, `${ODD}\nlast`],
              [2, 2, "last"],
            ];
      expect(shown).toEqual([[0, 0.5, "cut"], ...rest]);
    },
  );
});

it("says what a format cannot hold", async () => {
  const warnings = [];
  const subtitles = [{ language: "Klingon", lines: [{ from: 0, to: 1, text: "a" }] }];
  const spec = { subtitles, chapters: [{ name: "é".repeat(200), from: 0, to: 1 }] };
  for (const format of ["gif", "mp4"]) {
    await encodeVideo(ffmpegs[0][1], { format, ...spec }, still(2), { warn: (message) => warnings.push(message) });
  }
  expect(warnings).toEqual(
    [/GIF has no subtitles/, /"Klingon" is not the code/, /cut to 255/].map((words) => expect.stringMatching(words)),
  );
});

it("gives each language its three letters", () => {
  const tags = ["en", "zh-Hant", "NL", "ger", "ja", "yue", "sv_SE", "x"];
  expect(tags.map((tag) => languageCode(tag, "mp4"))).toEqual([
    "eng",
    "zho",
    "nld",
    "deu",
    "jpn",
    "yue",
    "swe",
    undefined,
  ]);
});
