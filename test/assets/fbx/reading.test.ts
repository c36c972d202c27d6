import { readFileSync } from "node:fs";
import { Euler, Matrix4, Vector3 } from "three";
import { describe, expect, test } from "vitest";
import { FBX_ORIGINALS, tryAssetMutant } from "../../../bench/support/asset-mutants.js";
import { bendingStrip, FbxScene, layer } from "../../../bench/support/fbx-files.js";
import { farthestApart, posedPoints, sizeOf } from "../../../bench/support/posed-points.js";
import { AnimationManager, loadModel } from "../../../src/index.js";
import { areaVectors, atCorners, flatPng, hazard, load, near, refusal } from "../support.js";
import { place, TRIANGLE, triangleScene } from "./support.js";

test("the fish that Blender wrote swims as its glTF does", async () => {
  const { points, warnings, model } = await place(readFileSync(new URL("../../fixtures/fish.fbx", import.meta.url)));
  const gltf = new AnimationManager();
  (await loadModel("examples/models/fish.glb")).place(gltf, gltf.addNode("fish"));
  for (const time of [0, 7 / 24, 17 / 24])
    expect(farthestApart(points(time), posedPoints(gltf, time))).toBeLessThan(1e-5 * sizeOf(points()));
  expect(hazard(model)).toBeUndefined();
  // Blender embedded only one of the three images, under a path that all of them share.
  expect(model.materials.filter(({ spec }) => spec.texture).map(({ name }) => name)).toEqual(["skin"]);
  expect(warnings.map(({ message }) => /"(.*)" is left out/.exec(message)[1])).toEqual(["fin", "eye"]);
});

test("text and binary give one model, however they are saved", async () => {
  const scene = bendingStrip();
  const text = scene.text();
  const { model } = await load({ "m.fbx": scene.binary() });
  expect(hazard(model)).toBeUndefined();
  for (const content of [
    scene.binary(7500, true),
    text,
    text.replaceAll("\n", "\r\n").replaceAll("\t", "  "),
    text.replaceAll(",", "\n,"),
    Buffer.from(`\ufeff${text}`, "utf16le"),
  ])
    expect((await load({ "m.fbx": content })).model).toEqual(model);
});

describe("places", () => {
  test.each([
    ["centimetres", {}, TRIANGLE.map((value) => value / 100)],
    ["Z up", { UnitScaleFactor: 100, UpAxis: 2, FrontAxis: 1, FrontAxisSign: -1 }, [1, 0, 0, 0, 0, -1, 0, 1, 0]],
    ["left-handed feet", { UnitScaleFactor: 30.48, FrontAxisSign: -1 }, [0.3048, 0, 0, 0, 0.3048, 0, 0, 0, -0.3048]],
  ])("%s become metres with Y up", async (_, settings, points) => {
    expect((await place(triangleScene({}, settings).scene)).points()).toEqual(near(points));
  });

  test.each([1, 100])("a file in centimetres, under a scale of %i, leaves nodes a scale of 1", async (scale) => {
    const { model, at } = await place(
      triangleScene({ "Lcl Scaling": [scale, scale, scale], "Lcl Translation": [300, 0, 0] }, {}).scene,
    );
    expect([model.nodes[0].fields.scale, at("a")]).toEqual(
      near([
        [1, 1, 1],
        [3, 0, 0],
      ]),
    );
  });

  test.each(["XYZ", "XZY", "YZX", "YXZ", "ZXY", "ZYX"].map((order, i) => [order, i]))(
    "pivots, offsets and a rotation in the order %s multiply as the SDK says",
    async (order, RotationOrder) => {
      const move = (by, sign = 1) => new Matrix4().makeTranslation(new Vector3(...by).multiplyScalar(sign));
      const turn = (by, first = "XYZ") =>
        new Matrix4().makeRotationFromEuler(
          new Euler(...by.map((x) => (x * Math.PI) / 180), [...first].reverse().join("")),
        );
      const p = {
        "Lcl Translation": [1, 2, 3],
        "Lcl Rotation": [20, 50, -70],
        "Lcl Scaling": [2, -1, 0.5],
        PreRotation: [10, 0, 80],
        PostRotation: [-30, 40, 5],
        RotationOffset: [0.5, 0, 1],
        RotationPivot: [0, 2, 1],
        ScalingOffset: [1, 1, 0],
        ScalingPivot: [3, 0, -1],
        GeometricTranslation: [0, 4, 0],
        GeometricRotation: [0, 90, 0],
      };
      const matrix = [
        move(p["Lcl Translation"]),
        move(p.RotationOffset),
        move(p.RotationPivot),
        turn(p.PreRotation),
        turn(p["Lcl Rotation"], order),
        turn(p.PostRotation).invert(),
        move(p.RotationPivot, -1),
        move(p.ScalingOffset),
        move(p.ScalingPivot),
        new Matrix4().makeScale(...p["Lcl Scaling"]),
        move(p.ScalingPivot, -1),
        move(p.GeometricTranslation),
        turn(p.GeometricRotation),
      ].reduce((all, each) => all.multiply(each));
      const points = [0, 3, 6].flatMap((at) => new Vector3().fromArray(TRIANGLE, at).applyMatrix4(matrix).toArray());
      const { scene } = triangleScene({ ...p, RotationActive: 1, RotationOrder });
      expect((await place(scene)).points()).toEqual(near(points, 4));
    },
  );

  test("a joint may move with its parent's scale and not take it", async () => {
    const scene = new FbxScene();
    const parent = scene.add("Model:Null", "parent", 0n, { "Lcl Scaling": [3, 3, 3] });
    scene.mesh(scene.add("Model:Mesh", "a", parent, { "Lcl Translation": [1, 0, 0], InheritType: 2 }), TRIANGLE, [
      [0, 1, 2],
    ]);
    expect((await place(scene)).points()).toEqual(near([4, 0, 0, 3, 1, 0, 3, 0, 1]));
  });
});

describe("meshes", () => {
  test("a concave polygon keeps its area, its UVs and its material", async () => {
    const scene = new FbxScene();
    const node = scene.add("Model:Mesh", "a", 0n);
    const outline = [
      [0, 0],
      [4, 0],
      [4, 4],
      [2, 1],
      [0, 4],
    ];
    const layers = [
      layer("UV", "ByPolygonVertex", { UV: Float64Array.from([...outline, ...outline.slice(0, 3)].flat()) }),
      layer("Material", "ByPolygon", { Materials: Int32Array.of(1, 7) }),
    ];
    scene.mesh(
      node,
      outline.flatMap((point) => [...point, 0]),
      [
        [0, 1, 2, 3, 4],
        [0, 1, 2],
      ],
      layers,
    );
    for (const name of ["unworn", "worn"]) scene.add("Material", name, node);
    const { mesh, model } = await place(scene);
    expect(
      areaVectors(mesh)
        .slice(0, 3)
        .reduce((sum, [, , z]) => sum + Math.abs(z), 0),
    ).toBe(10);
    expect(atCorners(mesh, mesh.uvs, 2)).toEqual(atCorners(mesh).map(([x, y]) => [x, 1 - y]));
    expect([mesh.positions.length / 3, [...mesh.materialSlots]]).toEqual([5, [0, 0, 0, 1]]);
    expect(model.materials.map(({ name }) => name)).toEqual(["worn", "default"]);
  });

  test("every weight of a vertex counts, and one with none stays with its node", async () => {
    const { scene, geometry } = triangleScene({ "Lcl Translation": [0, 0, 5] });
    const skin = scene.add("Deformer:Skin", "", geometry);
    for (let i = 1; i <= 6; i++) {
      const joint = scene.add("Model:LimbNode", `j${i}`, 0n, { "Lcl Translation": [0, i, 0] });
      scene.cluster(skin, joint, [0, 0, 0], { 0: i, 1: Number(i === 2) });
    }
    const { points, model } = await place(scene);
    expect(points()).toEqual(near([1, 91 / 21, 0, 0, 3, 0, 0, 0, 6]));
    expect(hazard(model)).toBeUndefined();
  });

  test("a morph goes through its shapes in turn, and turns the normals", async () => {
    const normals = layer("Normal", "AllSame", { Normals: Float64Array.of(1, 1, 1) });
    const { scene, geometry } = triangleScene({}, undefined, [normals]);
    const morph = scene.add("Deformer:BlendShape", "", geometry);
    const channel = scene.add("Deformer:BlendShapeChannel", "", morph, {}, { FullWeights: Float64Array.of(20, 100) });
    for (const move of [
      [0, 0, 1],
      [1, 0, 0],
    ])
      scene.add("Geometry:Shape", "", channel, {}, { Indexes: Int32Array.of(0), Vertices: Float64Array.from(move) });
    scene.animate(scene.take("grow"), channel, "DeformPercent", {
      DeformPercent: {
        keys: [
          [0, 0],
          [1, 100],
        ],
      },
    });
    const { points, manager } = await place(scene);
    expect([0.1, 0.6, 1].map((time) => points(time).slice(0, 3))).toEqual(
      near([
        [1, 0, 0.5],
        [1.5, 0, 0.5],
        [2, 0, 0],
      ]),
    );
    expect([...manager.vertices("a", 1).normals.subarray(0, 3)]).toEqual(near([1 / 3, 2 / 3, 2 / 3]));
  });
});

describe("materials", () => {
  function textured(maps, properties = {}) {
    const { scene, node } = triangleScene();
    const material = scene.add("Material", "skin", node, { DiffuseColor: [0.5, 0.25, 0], ...properties });
    for (const [property, [path, content, own]] of Object.entries(maps)) {
      const texture = scene.add("Texture", "", [material, property], own, { RelativeFilename: path });
      scene.add("Video:Clip", "", texture, {}, { RelativeFilename: path, ...(content && { Content: content }) });
    }
    return scene;
  }

  test("an image inside the file serves every texture that names it", async () => {
    const scene = textured({ DiffuseColor: ["a.png"], TransparentColor: ["a.png", await flatPng(9, 8, 7, 6)] });
    for (const content of [scene.binary(), scene.text()]) {
      const { specs, asked } = await place(content);
      expect(specs[0]).toMatchObject({ color: [1, 1, 1], alphaMode: "blend" });
      expect([[...specs[0].texture.image.data], asked]).toEqual([[9, 8, 7, 6], ["m.fbx"]]);
    }
  });

  test.each(["wood.png", "m.fbm/wood.png", "textures/wood.png"])(
    "an image from another machine is found as %s",
    async (path) => {
      const scene = textured({
        DiffuseColor: ["C:\\art\\maps\\wood.png", undefined, { Scaling: [2, 3, 1], Translation: [0.5, 0.25, 0] }],
      });
      const { specs, messages } = await place(scene, {}, { [path]: await flatPng(1, 2, 3) });
      expect([specs[0].texture.transform, messages]).toEqual([near([2, 0, 0.5, 0, 3, -2.25]), []]);
    },
  );

  test("a map of gloss becomes one of roughness", async () => {
    const { specs } = await place(textured({ ShininessExponent: ["g.png", await flatPng(55, 55, 55)] }));
    expect(specs[0].roughnessTexture.image.data[1]).toBe(200);
  });

  test("what is left out is named, and the plain colour stays", async () => {
    const maps = { DiffuseColor: ["gone.png"], NormalMap: ["n.tga", Buffer.alloc(30)], DisplacementColor: ["d.png"] };
    const scene = textured(maps, { TransparencyFactor: 1, TransparentColor: [0.25, 0.25, 0.25] });
    scene.add("Model:Light", "lamp", 0n);
    const { specs, messages } = await place(scene);
    expect(specs[0]).toMatchObject({ color: [0.5, 0.25, 0], opacity: 0.75 });
    expect(messages).toEqual(
      [/gone.png.*no such file/, /n.tga.*convert/, /Displacement/, /lights/].map((each) => expect.stringMatching(each)),
    );
  });
});

describe("refusals", () => {
  const [text, binary] = [bendingStrip().text(), bendingStrip().binary()];

  test("a file that is cut off anywhere", async () => {
    for (const whole of [Buffer.from(text.trimEnd()), binary])
      for (let end = 0; end < whole.length; end += 97)
        expect(await refusal(load({ "m.fbx": whole.subarray(0, end) }))).toMatch(/^m.fbx\S* .*cut off/);
  });

  test.each([
    [text.replace("0,1,3,-3", "0,9,3,-3"), /^m.fbx:\d+: a polygon uses vertex 9, but its mesh has 5/],
    [text.replace("a: 0,0,0,1", "a: nan,0,0,1"), /^m.fbx:\d+: "Vertices" holds a number that is not finite/],
    [text.replace("*15", "*4000000000"), /^m.fbx:\d+: the array "Vertices" does not hold/],
    [text.replace("6976, 0\n", "6976, 1152921504606846977\n"), /"root" go round in a circle/],
    [bendingStrip().text(6100), /FBX 6.1, which is too old/],
  ])("a fault is named: %#", async (content, message) => {
    expect(await refusal(load({ "m.fbx": content }))).toMatch(message);
  });

  test("an FBX file under another name", async () => {
    expect(await refusal(load({ "m.glb": binary }))).toBe("m.glb: this is an FBX file. End its name in .fbx.");
  });

  test("seeded damage gives a sound model or a located error", async () => {
    for (let seed = 0; seed < 150; seed++)
      expect((await tryAssetMutant(seed, FBX_ORIGINALS)).reason, `seed ${seed}`).toBeUndefined();
  });
});
