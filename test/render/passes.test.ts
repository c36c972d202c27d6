import { readFileSync } from "node:fs";
import { join } from "node:path";
import { FloatType } from "three";
import { EXRLoader } from "three/examples/jsm/loaders/EXRLoader.js";
import { describe, expect, test } from "vitest";
import { bake, relight, renderClip } from "../../src/index.js";
import { scratchFolder } from "../support/scratch.js";
import { card, flatView, going, matte, radians, render, renderScene, sceneOf } from "./support.js";

const ALL = ["albedo", "normal", "depth", "motion", "id"];
const RED = [0.75, 0.25, 0.125];
const SETTINGS = { passes: ALL, samples: 4, duration: 4, shutter: { angle: 0, offset: 0 } };

/** A card that goes right by 2 pixels and up by 1 in each frame, and is in the middle at frame 1, before a tilted wall. */
const stage = (settings) =>
  sceneOf(
    {
      eye: flatView(16),
      wall: {
        geometry: { type: "plane", size: [40, 8] },
        rotate: [60, 0, 0],
        translate: [0, 0, -5],
        material: matte(),
      },
      card: {
        ...card(4, 4, matte(RED)),
        keys: [
          { at: 0, translate: [-2, -1, 3], ease: "linear" },
          { at: 4, translate: [6, 3, 3] },
        ],
      },
    },
    { ...SETTINGS, ...settings },
  );

function at({ passes, width, height }, x, y) {
  const entries = Object.entries(passes).map(([name, values]) => {
    const count = values.length / (width * height);
    return [name, [...values.subarray(count * (y * width + x)).subarray(0, count)]];
  });
  return Object.fromEntries(entries);
}

const near = (values, digits = 3) => values.map((value) => expect.closeTo(value, digits));

describe("passes", () => {
  test.each([false, true])("hold what the scene says, with denoise: %s", async (denoise) => {
    const picture = await renderScene(stage({ denoise, exposure: 2, background: { transparent: true } }), 1);
    expect(at(picture, 8, 8)).toEqual({
      albedo: near(RED),
      normal: near([0, 0, 1]),
      depth: near([7]),
      motion: near([2, 1, -2, -1]),
      id: [2],
    });
    const normal = near([0, Math.cos(radians(60)), Math.sin(radians(60))]);
    expect(at(picture, 1, 8)).toMatchObject({ normal, motion: near([0, 0, 0, 0]), id: [1] });
    const zeros = (count) => near(Array(count).fill(0));
    expect(at(picture, 1, 0)).toEqual({ albedo: zeros(3), normal: zeros(3), depth: [1e10], motion: zeros(4), id: [0] });
  });

  test("measure depth along the view, follow the camera, and give a mirror its own normal", async () => {
    const eye = { camera: { fov: 90 }, keys: going({ translate: [0, 0, 4] }, { translate: [1, 0.5, 4] }) };
    const picture = await render({ eye, wall: card(40, 40, { metallic: 1, roughness: 0 }) }, SETTINGS);
    // The view is 8 units high at the wall, so a unit is 2 pixels.
    const expected = { depth: near([4]), motion: near([-2, -1, 0, 0]), normal: near([0, 0, 1]) };
    for (const place of [0, 7, 15]) expect(at(picture, place, place)).toMatchObject(expected);
  });

  test("are given only when asked for, and leave the picture as it was", async () => {
    const [plain, deep] = [[], ["depth"]].map((passes) =>
      renderScene(stage({ passes, denoise: true, background: {} }), 1),
    );
    const { passes, ...rest } = await deep;
    expect([Object.keys(passes), rest]).toStrictEqual([["depth"], await plain]);
  });

  test("come with a relit picture, in the present colours", async () => {
    const scene = stage();
    const shot = await bake(scene, { frame: 1, threads: 1 });
    scene.manager.setMaterial(scene.manager.materialOf("card"), { color: [0, 1, 0] });
    const { picture } = await relight(shot, scene, { threads: 1 });
    expect(at(picture, 8, 8)).toMatchObject({
      albedo: near([0, 1, 0]),
      depth: near([7]),
      motion: near([2, 1, -2, -1]),
    });
  });
});

/** three.js reads no layers, so in a copy of the header the wanted channel becomes Y, and the rest names it skips. */
function channelsOf(file) {
  const parse = (bytes) => new EXRLoader().setDataType(FloatType).parse(Uint8Array.from(bytes).buffer);
  const names = parse(file).header.channels.map(({ name }) => name);
  const start = file.indexOf("chlist\0") + 11;
  const entries = names.map((wanted) => {
    const others = names.map((name) => (name === wanted ? "Y" : "x"));
    others[others.indexOf("x")] = "x".repeat(names.join("").length - names.length + 1);
    const copy = Buffer.from(file);
    const record = file.subarray(start + names[0].length).subarray(0, 17);
    copy.set(Buffer.concat(others.flatMap((name) => [Buffer.from(name), record])), start);
    const { data, width, height } = parse(copy);
    // Its rows run from the bottom.
    return [wanted, (x, y) => data[((height - 1 - y) * width + x) * (data.length / (width * height))]];
  });
  return Object.fromEntries(entries);
}

describe("an output", () => {
  test("in OpenEXR has them under the names that compositors know", async () => {
    const file = join(scratchFolder(), "frame.exr");
    const onWarning = () => expect.unreachable();
    await renderClip(stage({ size: [16, 20], background: { color: [1, 1, 1] } }), file, { frames: [1, 1], onWarning });
    const channels = channelsOf(readFileSync(file));
    const expected = {
      ...{ B: expect.any(Number), G: expect.any(Number), "N.X": 0, "N.Y": 0, "N.Z": 1, R: expect.any(Number), Z: 7 },
      ...{ "albedo.B": RED[2], "albedo.G": RED[1], "albedo.R": RED[0] },
      ...{ "backward.u": -2.5, "backward.v": -1.25, "forward.u": 2.5, "forward.v": 1.25, id: 2 },
    };
    expect(Object.keys(channels)).toEqual(Object.keys(expected));
    for (const [name, value] of Object.entries(expected)) {
      expect(channels[name](8, 10), name).toEqual(typeof value === "number" ? expect.closeTo(value, 3) : value);
    }
    expect([channels.id(1, 10), channels.id(1, 19), channels.Z(1, 19)]).toEqual([1, 0, 1e10]);
  });

  test("in another format says that they are left out", async () => {
    const warnings = [];
    await renderClip(stage({ background: {} }), join(scratchFolder(), "frame.png"), {
      onWarning: (message) => warnings.push(message),
    });
    expect(warnings).toEqual([expect.stringMatching(/Only an \.exr holds passes/)]);
  });
});
