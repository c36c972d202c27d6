import { describe, expect, it, vi } from "vitest";
import { loadVideo } from "../../../dist/index.js";
import { ffmpegs } from "../../support/ffmpeg.js";
import { H264, record, remux, texelAt } from "./support.js";

const PATCHES = [
  [220, 40, 60, 255],
  [30, 190, 90, 128],
  [50, 90, 230, 255],
  [250, 250, 250, 20],
];
const patches = (_, x, y) => PATCHES[(x >> 4) + 2 * (y >> 4)];
const MIDDLES = [0, 1, 2, 3].map((i) => [0.25 + (i % 2) / 2, 0.25 + (i >> 1) / 2]);
const tagged = (matrix, range) =>
  `-vf scale=out_color_matrix=${matrix}:out_range=${range}:flags=accurate_rnd -colorspace ${matrix} -color_range ${range}`;

async function colorsOf(file) {
  const { texture, warnings } = await loadVideo(file);
  return { colors: MIDDLES.map((middle) => texelAt(texture.image, ...middle)), warnings, ...texture };
}
const worst = (colors, wanted) => Math.max(...colors.flat().map((level, i) => Math.abs(level - wanted.flat()[i])));
const OPAQUE = PATCHES.map(([r, g, b]) => [r, g, b, 255]);

describe("a video's colours", () => {
  it.each([
    ["709.mp4", `${tagged("bt709", "tv")} ${H264}`, OPAQUE],
    ["709-full.mp4", `${tagged("bt709", "pc")} ${H264}`, OPAQUE],
    ["601.mp4", `${tagged("smpte170m", "tv")} ${H264}`, OPAQUE],
    ["601-full.mkv", `${tagged("smpte170m", "pc")} ${H264}`, OPAQUE],
    ["untagged.mp4", H264, OPAQUE],
    ["hevc.mov", `${tagged("bt709", "tv")} -c:v libx265 -pix_fmt yuv420p -x265-params lossless=1:log-level=0`, OPAQUE],
    ["alpha.webm", `${tagged("bt709", "tv")} -c:v libvpx-vp9 -pix_fmt yuva420p -lossless 1`, PATCHES],
    [
      "422.mov",
      `${tagged("bt709", "tv")} -c:v prores_ks -pix_fmt yuv422p10le -color_primaries bt709 -color_trc bt709 -movflags write_colr`,
      OPAQUE,
    ],
    [
      "4444.mov",
      `${tagged("bt709", "tv")} -c:v prores_ks -pix_fmt yuva444p10le -color_primaries bt709 -color_trc bt709 -movflags write_colr`,
      PATCHES,
    ],
    ["%d.png", "", PATCHES],
  ])("are within two levels in %s", async (name, options, wanted) => {
    const { colors, warnings } = await colorsOf(record(name, options, 2, patches));
    expect(worst(colors, wanted), JSON.stringify(colors)).toBeLessThanOrEqual(2);
    expect(warnings).toEqual([]);
  });

  it.runIf(ffmpegs.length > 1).each([
    ["noise.mp4", `${tagged("bt709", "tv")} -c:v libx264 -pix_fmt yuv420p`],
    ["noise.webm", "-c:v libvpx-vp9 -pix_fmt yuva420p"],
  ])("are the same bytes from either ffmpeg in %s", async (name, options) => {
    const file = record(name, options, 2, (_, x, y) => [(x * x * y) % 256, (37 * x) % 256, (y * y) % 256, 8 * x]);
    const images = [];
    for (const [, ffmpeg] of ffmpegs) {
      vi.stubEnv("FFMPEG_BIN", ffmpeg);
      images.push(Buffer.from((await loadVideo(file)).texture.video.image(1).data));
    }
    expect(images[0].equals(images[1])).toBe(true);
  });

  it("stand as a phone's rotation says", async () => {
    const lying = record("lying.mp4", H264, 1, (_, x, y) => patches(0, x >> 1, y), { size: [64, 32] });
    // This ffmpeg writes the matrix of a quarter turn anticlockwise.
    const { colors, image, video } = await colorsOf(remux(lying, "turned.mp4", "", "-metadata:s:v rotate=90"));
    expect([image.width, image.height, video.aspect]).toEqual([32, 64, 0.5]);
    expect(
      worst(
        colors,
        [1, 3, 0, 2].map((patch) => OPAQUE[patch]),
      ),
    ).toBeLessThanOrEqual(2);
  });

  // BT.2408 gives the signals of an 18% grey card and of reference white.
  it.each([
    ["smpte2084", [0.38, 0.58]],
    ["arib-std-b67", [0.38, 0.75]],
  ])("are tone-mapped from %s, with a warning", async (transfer, signals) => {
    const grey = (_, x, y) => Array(3).fill(Math.round(255 * [0, ...signals, 1][(x >> 4) + 2 * (y >> 4)]));
    const tags = `-colorspace bt2020nc -color_primaries bt2020 -color_trc ${transfer}`;
    const { colors, warnings } = await colorsOf(record("hdr.mp4", `${H264} ${tags}`, 1, grey));
    const [black, card, white, peak] = colors.map(([, green]) => green);
    // The card is 26 candelas a square metre to white's 203, which is 100 in sRGB.
    expect([black, Math.abs(card - 100) <= 2, white > 225, peak > white + 15]).toEqual([0, true, true, true]);
    expect(warnings).toMatchObject([{ message: expect.stringMatching(/HDR/) }]);
  });

  it("are brought from Display P3 to sRGB", async () => {
    // CSS Color 4 gives sRGB's red as color(display-p3 0.9175 0.2003 0.1386).
    const tags = `${tagged("bt709", "pc")} -color_primaries smpte432 -color_trc iec61966_2_1`;
    const { colors } = await colorsOf(record("p3.mp4", `${tags} ${H264}`, 1, () => [234, 51, 35]));
    expect(worst([colors[0]], [[255, 0, 0, 255]])).toBeLessThanOrEqual(4);
  });
});
