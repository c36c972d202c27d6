import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { InputError, loadScript, loadVideo, renderClip } from "../../../dist/index.js";
import { checkScript } from "../../../dist/job/check-script.js";
import { ffmpegs } from "../../support/ffmpeg.js";
import { scratchFolder } from "../../support/scratch.js";
import { folder, H264, numbered, numberOf, record, remux } from "./support.js";

const range = (count) => Array.from({ length: count }, (_, i) => i);
const long = record("long.mp4", `${H264} -g 50 -movflags faststart`, 250, numbered);
const short = record("short.mp4", H264, 6, numbered, { rate: 12 });

/** The numbers that are shown at these times, read as a stream. */
async function shown(file, options, times) {
  const { video } = (await loadVideo(file, options)).texture;
  const numbers = [];
  for (const time of times) {
    await video.prefetch(video.frameAt(time));
    numbers.push(numberOf(video.image(video.frameAt(time))));
  }
  return numbers;
}
const at24 = (count) => range(count).map((frame) => frame / 24);

describe("the frame that shows", () => {
  it.each([
    ["a.mp4", H264, [30_000, 1001]],
    ["b.mov", "-c:v prores_ks", [10, 1]],
    ["c.webm", "-c:v libvpx-vp9 -pix_fmt yuv420p -lossless 1 -deadline realtime", [60, 1]],
    ["d.gif", "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse -loop -1", [25, 1]],
  ])("of %s is the current one, at another rate", async (name, codec, [frames, seconds]) => {
    const file = record(name, codec, 40, numbered, { rate: `${frames}/${seconds}` });
    const wanted = range(20).map((frame) => Math.min(39, Math.floor((frame * frames) / (24 * seconds))));
    expect(await shown(file, {}, at24(20))).toEqual(wanted);
  });

  it("follows a screen recorder's uneven times", async () => {
    const file = record("uneven.mp4", `-vf setpts=N*N -vsync 0 ${H264} -g 3`, 14, numbered, { rate: 100 });
    const times = [...at24(28), 0.5, 0.1];
    expect(await shown(file, {}, times)).toEqual(times.map((time) => Math.floor(Math.sqrt(100 * time + 1e-9))));
  });

  it.each([
    [{}, "0 1 2 3 4 5 5 5 5 5 5 5 5 5"],
    [{ at: 0.25 }, "0 0 0 0 1 2 3 4 5 5 5 5 5 5"],
    [{ from: 0.25, speed: 0.5 }, "3 3 4 4 5 5 5 5 5 5 5 5 5 5"],
    [{ speed: 2, repeat: "loop" }, "0 2 4 0 2 4 0 2 4 0 2 4 0 2"],
    [{ from: 2 / 12, repeat: "loop" }, "2 3 4 5 2 3 4 5 2 3 4 5 2 3"],
    [{ from: 1 / 12, repeat: "pingpong" }, "1 2 3 4 5 5 4 3 2 1 1 2 3 4"],
  ])("follows %j", async (options, wanted) => {
    expect(
      (
        await shown(
          short,
          options,
          range(14).map((frame) => frame / 12),
        )
      ).join(" "),
    ).toBe(wanted);
  });

  it("loops in a GIF that does, and starts where a file was trimmed", async () => {
    const gif = record("loop.gif", "-vf split[a][b];[a]palettegen[p];[b][p]paletteuse", 3, numbered, { rate: 10 });
    expect(await shown(gif, {}, [0.25, 0.35])).toEqual([2, 0]);
    expect(await shown(remux(long, "trimmed.mp4", "-ss 2 -t 1"), {}, [0, 0.5])).toEqual([60, 75]);
  });

  it("is a sequence's image at the clip's rate, whatever its first number", async () => {
    mkdirSync(join(folder, "frames"));
    const pattern = record("frames/%04d.png", "-start_number 48", 40, numbered);
    expect(await shown(pattern, { fps: 12 }, [0, 0.5, 3, 1, 9])).toEqual([0, 6, 36, 12, 39]);
    rmSync(join(folder, "frames/0050.png"));
    await expect(loadVideo(pattern)).rejects.toThrow(/0050.png: this frame is missing, though 0051.png/);
    await expect(loadVideo(join(folder, "none/%d.png"))).rejects.toThrow(/no such files/);
  });

  it.each(ffmpegs)("is found by a seek, forwards and backwards, by %s", async (_, ffmpeg) => {
    vi.stubEnv("FFMPEG_BIN", ffmpeg);
    const { video } = (await loadVideo(remux(long, `${ffmpeg.length}.mkv`, ""))).texture;
    expect([249, 149].map((frame) => numberOf(video.image(frame)))).toEqual([249, 149]);
    expect(
      await shown(
        long,
        {},
        [201, 199, 150].map((frame) => frame / 30),
      ),
    ).toEqual([201, 199, 150]);
  });

  it("is found in groups of frames that lean on the one before", async () => {
    for (const codec of ["libx264 -x264-params open-gop=1:keyint=16", "libx265 -x265-params keyint=16:log-level=0"]) {
      const file = record("open.mp4", `-c:v ${codec} -pix_fmt yuv420p -crf 4`, 180, numbered);
      expect(
        await shown(
          file,
          {},
          [176, 159, 140].map((frame) => frame / 30),
        ),
      ).toEqual([176, 159, 140]);
    }
  });
});

describe("a faulty video", () => {
  const script = (name) => `size: 8x8\nduration: 8\nnodes:\n  screen:\n    image: ${name}\n`;
  const halfOf = (path) => readFileSync(path).subarray(0, readFileSync(path).length * 0.8);
  const playlist = `ffconcat version 1.0\nfile short.mp4\n`;

  it.each([
    ["cut.mp4", () => halfOf(long), /cut off or damaged/],
    ["no-index.mp4", () => halfOf(short), /cut off or damaged/],
    ["cut.mkv", () => halfOf(remux(long, "whole.mkv", "")), /cut off or damaged/],
    ["cut.gif", () => halfOf(record("whole.gif", "", 9, numbered)), /cut off or damaged/],
    ["empty.mov", () => "", /must be an MP4/],
    ["list.mp4", () => playlist, /must be an MP4/],
    ["stream.mp4", () => "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\nshort.mp4\n#EXT-X-ENDLIST\n", /must be an MP4/],
    ["posing.mp4", () => `####free\n${playlist}`, /cut off or damaged/],
    [
      "wide.mov",
      () => readFileSync(record("wide.mov", "-c:v png", 1, () => [], { size: [8193, 2] })),
      /limit of 8,192/,
    ],
  ])("%s is an error at its line", async (name, bytes, message) => {
    const home = scratchFolder({ [name]: bytes(), "short.mp4": readFileSync(short), "s.yaml": script(name) });
    const error = await loadScript(join(home, "s.yaml")).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.problems).toMatchObject([{ message: expect.stringMatching(message), location: { line: 5 } }]);
  });

  it("with damage far into it is found by a check, and by a render before it traces", async () => {
    const home = scratchFolder({ "s.yaml": script("bad.mp4") });
    const bytes = readFileSync(long);
    writeFileSync(join(home, "bad.mp4"), bytes.fill(0xaa, bytes.length - 900, bytes.length - 700));
    const fault = /s\.yaml:5:12: .*bad\.mp4: the video is cut off or damaged/;
    await expect(checkScript(join(home, "s.yaml"), {})).rejects.toThrow(fault);
    const [scene, onProgress] = [await loadScript(join(home, "s.yaml")), vi.fn()];
    await expect(renderClip(scene, join(home, "%d.png"), { onProgress })).rejects.toThrow(fault);
    expect([onProgress.mock.calls, readdirSync(home).filter((name) => name.endsWith(".png"))]).toEqual([[], []]);
  });

  it("is refused if it has nothing from `from` on", () =>
    expect(loadVideo(short, { from: 1 })).rejects.toThrow(/0.50 s/));
});
