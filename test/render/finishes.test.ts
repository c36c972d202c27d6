import { readFileSync } from "node:fs";
import { NodeIO } from "@gltf-transform/core";
import { MeshoptTangents } from "meshoptimizer";
import sharp from "sharp";
import { Matrix4, Ray, Triangle, Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { loadModel } from "../../src/assets/load.js";
import { torusMesh } from "../../src/meshes/torus.js";
import { mikkTangents } from "../../src/render/stage/tangents.js";
import { MATERIAL_MAPS } from "../../src/scene/material.js";
import { hasShared, sharedPath } from "../support/shared.js";
import { bytesAt, faultPath, level, renderFault } from "./faults.js";
import {
  BLACK,
  card,
  channelOf,
  expectWithin,
  flatView,
  grey,
  matte,
  meanColor,
  pixelOf,
  radians,
  render,
  WHITE,
} from "./support.js";

const texel = (...rgba) => ({ image: { width: 1, height: 1, data: Uint8Array.from(rgba) } });
const sunAt = (degrees) => ({ light: { type: "sun", intensity: 1, angle: 0 }, rotate: [0, degrees, 0] });
const lit = async (material, degrees = 0) =>
  meanColor(
    await render({ eye: flatView(1), sheet: card(9, 9, material), sun: sunAt(degrees) }, { samples: 4, size: [2, 2] }),
  );

test("clearcoat has the GGX highlight of an index of 1.5, at its own roughness", async () => {
  const alpha = 0.3 ** 2;
  expectWithin(
    await lit({ ...matte(BLACK), clearcoat: 0.5, clearcoatRoughness: 0.3 }),
    (0.5 * 0.04) / (4 * Math.PI * alpha ** 2),
    0.005,
  );
});

test("sheen has the Charlie distribution", async () => {
  const [alpha, cosine] = [0.7 ** 2, Math.cos(radians(70))];
  const fibres = ((2 + 1 / alpha) * Math.sin(radians(35)) ** (1 / alpha)) / (2 * Math.PI);
  expectWithin(
    await lit({ ...matte(BLACK), sheen: [1, 0.5, 0], sheenRoughness: 0.7 }, 70),
    [1, 0.5, 0].map((share) => (share * fibres * cosine) / 4),
    0.005,
  );
});

describe("iridescence", () => {
  const reflected = async (more) =>
    meanColor(
      await render(
        { eye: flatView(1), sheet: card(9, 9, { color: BLACK, roughness: 0, ...more }) },
        { background: { color: WHITE }, samples: 4, size: [2, 2] },
      ),
    );

  test("a quarter wave of the right index cancels green, and a half wave restores it", async () => {
    const film = { ior: 2.25, iridescence: 1, iridescenceIor: 1.5 };
    const bare = (1.25 / 3.25) ** 2;
    expect((await reflected({ ...film, iridescenceThickness: 545 / 4 / 1.5 }))[1]).toBeLessThan(0.03 * bare);
    expectWithin((await reflected({ ...film, iridescenceThickness: 545 / 2 / 1.5 }))[1], bare, 0.1);
    expectWithin(await reflected({ ...film, iridescenceThickness: 0 }), bare, 0.005);
  });

  test("a specular colour tints what is reflected head-on", async () => {
    expectWithin(await reflected({ specularColor: [1, 0.5, 100] }), [0.04, 0.02, 1], 0.005);
  });
});

describe("maps", () => {
  test("the kernel numbers them as the table does", () => {
    const source = readFileSync(new URL("../../src/render/kernel/surface/material.ts", import.meta.url), "utf8");
    const inKernel = [...source.matchAll(/const (\w+)_MAP = (\d+)/g)].map(([, name, number]) => [
      name.replaceAll("_", ""),
      Number(number),
    ]);
    const inTable = Object.keys(MATERIAL_MAPS).filter((name) => MATERIAL_MAPS[name].type === "texture");
    expect(inKernel).toEqual(
      inTable.map((name, number) => [
        name
          .replace(/^texture$/, "color")
          .replace("Texture", "")
          .toUpperCase(),
        number,
      ]),
    );
  });

  const base = {
    color: grey(0.3),
    roughness: 1,
    transmission: 0.5,
    clearcoat: 1,
    clearcoatRoughness: 1,
    sheen: WHITE,
    sheenRoughness: 1,
    iridescence: 0.5,
  };
  test.each([
    ["roughness", [0, 102, 0, 0], 0.4],
    ["specular", [0, 0, 0, 102], 0.4],
    ["specularColor", [255, 0, 255, 0], [1, 0, 1]],
    ["transmission", [102, 0, 0, 0], 0.2],
    ["clearcoat", [102, 0, 0, 0], 0.4],
    ["clearcoatRoughness", [0, 102, 0, 0], 0.4],
    ["sheen", [255, 0, 255, 0], [1, 0, 1]],
    ["sheenRoughness", [0, 0, 0, 102], 0.4],
    ["iridescence", [102, 0, 0, 0], 0.2],
    ["iridescenceThickness", [0, 102, 0, 0], 220],
  ])("a map of %s does what the value would", async (field, rgba, value) => {
    const [mapped, given, plain] = await Promise.all(
      [{ [`${field}Texture`]: texel(...rgba) }, { [field]: value }, {}].map((more) => lit({ ...base, ...more }, 50)),
    );
    expectWithin(mapped, given, 1e-4);
    expect(Math.abs(given[1] / plain[1] - 1)).toBeGreaterThan(1e-3);
  });

  const quad = (more) => ({
    type: "mesh",
    mesh: {
      positions: Float32Array.of(-2, -2, 0, 2, -2, 0, 2, 2, 0, -2, 2, 0),
      indices: Uint32Array.of(0, 1, 2, 0, 2, 3),
      normals: Float32Array.of(0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1),
      uvs: Float32Array.of(0, 1, 1, 1, 1, 0, 0, 0),
      ...more,
    },
  });
  const tangents = (...tangent) => ({ tangents: Float32Array.from(Array(4).fill(tangent).flat()) });

  // The map leans the normal by 45°, towards the sun or away from it.
  test.each([
    ["computed", {}, [255, 128, 255], [0, 45, 0], 1],
    ["computed, with green up", {}, [128, 255, 255], [-45, 0, 0], 1],
    ["the mesh's own", tangents(0, 1, 0, 1), [255, 128, 255], [-45, 0, 0], 1],
    ["left-handed", tangents(1, 0, 0, -1), [128, 255, 255], [45, 0, 0], 1],
    ["mirrored with their node", tangents(1, 0, 0, 1), [255, 128, 255], [0, -45, 0], [-1, 1, 1]],
    ["mirrored, with green still up", tangents(1, 0, 0, 1), [128, 255, 255], [-45, 0, 0], [-1, 1, 1]],
  ])("tangents are %s", async (_, more, rgb, rotate, scale) => {
    const sheet = { geometry: quad(more), scale, material: { ...matte(), normalTexture: texel(...rgb, 255) } };
    expectWithin(
      level(await render({ eye: flatView(1), sheet, sun: { ...sunAt(0), rotate } }, { samples: 1 })),
      1 / Math.PI,
      0.005,
    );
  });

  test("computed tangents are meshoptimizer's MikkTSpace ones", async () => {
    await MeshoptTangents.ready;
    const mesh = torusMesh(1, 0.4);
    const uvs = mesh.uvs.map((value, i) => value + 0.02 * Math.sin(9 * mesh.uvs[i ^ 1]));
    // glTF's v runs the other way.
    const flipped = uvs.map((value, i) => (i % 2 ? 1 - value : value));
    const expected = MeshoptTangents.generateTangents(mesh.indices, mesh.positions, 3, mesh.normals, 3, flipped, 2, [
      "Compatible",
    ]);
    expect(
      mikkTangents(mesh, mesh.normals, uvs).reduce(
        (most, value, i) => Math.max(most, Math.abs(value - expected[i])),
        0,
      ),
    ).toBeLessThan(0.002);
  });

  test("a normal map shows no facets: its frame is glTF's, interpolated over each triangle", async () => {
    const ball = (await new NodeIO().read(faultPath("nb.gltf"))).getRoot();
    const [primitive] = ball.listMeshes()[0].listPrimitives();
    const [red, green, blue] = await sharp(ball.listTextures()[0].getImage()).raw().toBuffer();
    const tilt = new Vector3(red, green, blue).divideScalar(127.5).subScalar(1);
    const indices = primitive.getIndices().getArray();
    const cornersOf = (name, first) =>
      [0, 1, 2].map((i) => new Vector3(...primitive.getAttribute(name).getElement(indices[first + i], [])));

    function expectedAt(column) {
      const [right, up] = [column - 63.5, 18.5].map((pixels) => (pixels * 2.2) / 128);
      const ray = new Ray(new Vector3(right, 4 + 0.6 * up, 3 - 0.8 * up), new Vector3(0, -0.8, -0.6));
      for (let first = 0; first < indices.length; first += 3) {
        const corners = cornersOf("POSITION", first);
        const hit = ray.intersectTriangle(...corners, false, new Vector3());
        if (!hit || hit.dot(ray.direction) > 0) continue;
        const [normal, tangent] = ["NORMAL", "TANGENT"].map((name) =>
          Triangle.getInterpolation(hit, ...corners, ...cornersOf(name, first), new Vector3()),
        );
        tangent.projectOnPlane(normal.normalize()).normalize();
        const sign = primitive.getAttribute("TANGENT").getElement(indices[first], [])[3];
        const frame = new Matrix4().makeBasis(tangent, normal.clone().cross(tangent).multiplyScalar(sign), normal);
        return (
          (3 / Math.PI) *
          tilt
            .clone()
            .transformDirection(frame)
            .dot(new Vector3(1, 3, 3).normalize())
        );
      }
    }
    const row = channelOf(await renderFault("normal-map-facets.yaml")).subarray(45 * 128);
    // The steps from pixel to pixel, where a crease was 0.1. The faint gloss hardly changes them.
    for (let column = 40; column < 88; column++) {
      const step = expectedAt(column + 1) - expectedAt(column);
      expect(Math.abs(row[column + 1] - row[column] - step)).toBeLessThan(0.002);
    }
  });

  test("a map can read the second set of UVs", async () => {
    const image = { width: 2, height: 1, data: Uint8Array.of(255, 0, 0, 255, 0, 255, 0, 255) };
    const geometry = quad({ uvs: new Float32Array(8).fill(0.25), secondUvs: new Float32Array(8).fill(0.75) });
    const material = { ...matte(), texture: { image }, emission: WHITE, emissionTexture: { image, uvSet: 1 } };
    expectWithin(
      meanColor(await render({ eye: flatView(1), sheet: { geometry, material }, sun: sunAt(0) }, { samples: 16 })),
      [1 / Math.PI, 1, 0],
      0.01,
    );
  });

  test("a cut-out has no dark fringe", async () => {
    const picture = await renderFault("texture-alpha-fringe.yaml", [], { size: [48, 48], samples: 32 });
    expect(Math.min(...channelOf(picture))).toBeGreaterThan(0.9);
  });
});

describe("glTF", () => {
  const small = { size: [48, 48], samples: 16 };

  test("transmission with no volume moves nothing", async () => {
    const middle = async (name) => {
      const picture = await renderFault(name, [], small);
      const reds = Array.from({ length: 48 }, (_, x) => pixelOf(picture, x, 24)).flatMap(([red, green], x) =>
        red > 3 * green ? x : [],
      );
      expect(reds.length).toBeGreaterThan(4);
      return (reds[0] + reds.at(-1)) / 2;
    };
    expect(Math.abs((await middle("pane-thin.gltf")) - (await middle("pane-none.gltf")))).toBeLessThanOrEqual(0.5);
  });

  test("a transmission map leaves half a pane opaque", async () => {
    const picture = await renderFault("pane-masked.gltf", [], small);
    const redness = [16, 32]
      .map((x) => pixelOf(picture, x, 24))
      .map(([red, green]) => red / green)
      .sort((a, b) => a - b);
    expect(redness[0]).toBeLessThan(1.3);
    expect(redness[1]).toBeGreaterThan(2.5);
  });

  test("specular-glossiness gold is gold", async () => {
    const picture = await renderFault("specgloss-gold.gltf", ["background=white", "lighting=none"], {
      size: [8, 8],
      samples: 256,
    });
    expectWithin(pixelOf(picture, 4, 4).slice(0, 3), [1, 0.77, 0.34], 0.07);
  });

  test("znear clips", async () => {
    const [red, green] = bytesAt(await renderFault("near-clip.gltf", [], small), 24, 24);
    expect(red).toBeGreaterThan(green + 80);
  });

  test
    .runIf(hasShared())
    .each([
      "AttenuationTest",
      "ClearCoatCarPaint",
      "ClearCoatTest",
      "IridescenceSuzanne",
      "MultiUVTest",
      "SpecularTest",
      "TransmissionTest",
    ])("%s loads with no warning", async (name) => {
    expect((await loadModel(sharedPath(`samples/${name}.glb`))).warnings).toEqual([]);
  });
});
