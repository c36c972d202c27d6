import { describe, expect, test } from "vitest";
import { areaVectors, atCorners, flatPng, hazard, load, near } from "../support.js";
import { animated, dataUri, gltf, skinned } from "./builder.js";

const read = (edit, files = {}) => load({ "in/m.gltf": gltf(edit), ...files });

describe("meshes", () => {
  test("primitives merge into one mesh with slots, which nodes share", async () => {
    const { model, mesh } = await read((json, { add, primitive }) => {
      json.materials = [{ name: "unworn", emissiveFactor: [1, 1, 1] }, { name: "red" }];
      const POSITION = add("VEC3", [9, 9, 9, 0, 0, 5, 1, 0, 5, 0, 1, 5]);
      const COLOR_0 = add("VEC3", new Uint8Array(12).fill(51), { normalized: true });
      json.meshes[0].primitives = [
        primitive,
        { attributes: { POSITION, COLOR_0 }, indices: add("SCALAR", new Uint8Array([1, 2, 3])), material: 1 },
      ];
      json.nodes.push({ mesh: 0 });
    });
    expect([...mesh.positions]).toEqual([0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 5, 1, 0, 5, 0, 1, 5]);
    expect(atCorners(mesh, mesh.colors, 4).slice(2, 4)).toEqual(
      near([
        [1, 1, 1, 1],
        [0.2, 0.2, 0.2, 1],
      ]),
    );
    expect([[...mesh.materialSlots], model.materials.map(({ name }) => name)]).toEqual([
      [0, 1],
      ["default", "red"],
    ]);
    expect(model.nodes[1].content.mesh).toBe(mesh);
  });

  test.each([
    ["a strip", 5, [0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0]],
    ["a fan", 6, [0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0]],
  ])("%s keeps its winding", async (_, mode, points) => {
    const { mesh } = await read((_, { add, primitive }) =>
      Object.assign(primitive, { mode, attributes: { POSITION: add("VEC3", points) } }),
    );
    expect(areaVectors(mesh)).toEqual(
      near([
        [0, 0, 0.5],
        [0, 0, 0.5],
      ]),
    );
  });

  test("lines and optional extensions are skipped with warnings", async () => {
    const { mesh, warnings } = await read((json, { primitive }) => {
      json.meshes[0].primitives.push({ ...primitive, mode: 1 });
      json.extensionsUsed = ["KHR_materials_anisotropy", "KHR_materials_ior"];
    });
    expect(mesh.indices).toHaveLength(3);
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/optional "KHR_materials_anisotropy"$/),
      expect.stringContaining("lines"),
    ]);
  });

  test("quantised, interleaved and sparse data combine", async () => {
    const { mesh } = await read((json, { add, view, primitive }) => {
      const sparse = {
        count: 1,
        indices: { bufferView: view(new Uint8Array([2])), componentType: 5121 },
        values: { bufferView: view(new Int8Array([0, 0, 127])) },
      };
      const padded = new Int8Array([9, 9, 9, 9, -128, 0, 0, 9, 0, 127, 0, 9, 5, 5, 5, 9]);
      primitive.attributes.POSITION = add("VEC3", padded, { count: 3, byteOffset: 4, normalized: true, sparse });
      json.bufferViews.at(-1).byteStride = 4;
    });
    expect([...mesh.positions]).toEqual([-1, 0, 0, 0, 1, 0, 0, 0, 1]);
  });

  test("weights are made to add up to 1, and joints come before their mesh", async () => {
    const { model, mesh } = await read(skinned);
    expect([...mesh.influences.weights]).toEqual([0.25, 0.75, 0, 0, 0, 1, 0, 0, 1, 0, 0, 0]);
    expect([model.nodes.map(({ name }) => name), hazard(model)]).toEqual([["hip", "knee", "body"], undefined]);
  });

  test.each([
    ["below the mesh", (json) => Object.assign(json.nodes[0], { children: [1] })],
    ["outside the scene", (json) => Object.assign(json, { scenes: [{ nodes: [0] }] })],
  ])("a skeleton may lie %s", async (_, edit) => {
    const { model } = await read((json, tools) => [skinned(json, tools), edit(json)]);
    const { skin } = model.nodes.at(-1).content;
    expect([skin.joints.map((joint) => model.nodes[joint].name), hazard(model)]).toEqual([["hip", "knee"], undefined]);
  });
});

describe("nodes", () => {
  test("names are readable and unique", async () => {
    const { model } = await read((json) => {
      json.meshes[0].name = "hull";
      json.nodes = [{ mesh: 0 }, {}, { name: "arm" }, { name: "arm" }, { name: "arm_2" }, { name: " a/b " }];
    });
    expect(model.nodes.map(({ name }) => name)).toEqual(["hull", "node1", "arm", "arm_3", "arm_2", "a_b"]);
  });

  test("a matrix keeps its shear, unless a clip drives its parts", async () => {
    const matrix = [1, 0, 0, 0, 0.5, 1, 0, 0, 0, 0, 1, 0, 7, 8, 9, 1];
    const place = (json) => Object.assign(json.nodes[0], { matrix });
    expect((await read(place)).model.nodes[0].fields).toEqual({
      transform: [
        {
          matrix: [
            [1, 0.5, 0, 7],
            [0, 1, 0, 8],
            [0, 0, 1, 9],
          ],
        },
      ],
    });
    const { fields } = (
      await read((json, tools) => [place(json), animated(json, tools, "scale", "VEC3", [1, 1, 1, 2, 2, 2])])
    ).model.nodes[0];
    expect([fields.translate, fields.transform]).toEqual([[7, 8, 9], undefined]);
  });

  test.each([1, 683])("cameras and lights, with intensities times %i", async (unit) => {
    const { model } = await read((json) => {
      json.cameras = [
        { type: "perspective", perspective: { yfov: Math.PI / 4 } },
        { type: "orthographic", orthographic: { ymag: 3 } },
      ];
      const spot = { innerConeAngle: Math.PI / 8, outerConeAngle: Math.PI / 6 };
      json.extensions = {
        KHR_lights_punctual: {
          lights: [
            { type: "directional", intensity: 2 * unit },
            { type: "spot", intensity: 50 * unit, spot },
          ],
        },
      };
      json.nodes = [0, 1].map((i) => ({ name: `n${i}`, camera: i, extensions: { KHR_lights_punctual: { light: i } } }));
    });
    const [two, sixty, fifty, quarter] = near([2, 60, 50, 0.25]);
    expect(model.nodes).toMatchObject([
      { name: "n0", fields: { camera: { fov: 45 } } },
      { name: "n0_light", parent: 0, fields: { light: { type: "sun", intensity: two } } },
      { name: "n1", fields: { camera: { ortho: 6 } } },
      { parent: 2, fields: { light: { type: "spot", intensity: fifty, angle: sixty, blend: quarter } } },
    ]);
  });
});

describe("materials", async () => {
  const png = await flatPng(1, 2, 3);
  const wearing = (material, more = (_json, _tools) => {}, files = {}) =>
    read((json, tools) => {
      tools.primitive.material = 0;
      Object.assign(json, { materials: [material], textures: [{ source: 0 }], images: [{ uri: dataUri(png) }] });
      more(json, tools);
    }, files);

  test.each([
    [{}, { color: [1, 1, 1], metallic: 1, roughness: 1, alphaMode: "opaque", singleSided: true, unlit: false }],
    [
      { pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 0.5] }, doubleSided: true },
      { opacity: 1, singleSided: false },
    ],
    [
      { pbrMetallicRoughness: { baseColorFactor: [1, 0, 0, 0.5] }, alphaMode: "MASK", alphaCutoff: 0.3 },
      { opacity: 0.5, alphaMode: "mask", alphaCutoff: 0.3 },
    ],
    [
      { emissiveFactor: [1, 0.5, 0], extensions: { KHR_materials_emissive_strength: { emissiveStrength: 8 } } },
      { emission: [8, 4, 0] },
    ],
    [
      { extensions: { KHR_materials_transmission: { transmissionFactor: 1 }, KHR_materials_ior: { ior: 1.3 } } },
      { transmission: 1, ior: 1.3 },
    ],
    [{ extensions: { KHR_materials_unlit: {} } }, { unlit: true }],
    [
      { extensions: { KHR_materials_pbrSpecularGlossiness: { diffuseFactor: [0, 1, 0, 1], glossinessFactor: 0.75 } } },
      { color: [0, 1, 0], metallic: 0, roughness: 0.25 },
    ],
  ])("%j", async (material, spec) => expect((await wearing(material)).specs[0]).toMatchObject(spec));

  test("a texture has its sampler and transform, and either set of UVs", async () => {
    const KHR_texture_transform = { offset: [0.1, 0.2], rotation: Math.PI / 2, scale: [2, 3], texCoord: 1 };
    const material = {
      pbrMetallicRoughness: {
        baseColorTexture: { index: 0, extensions: { KHR_texture_transform } },
        metallicRoughnessTexture: { index: 0 },
      },
      normalTexture: { index: 0, texCoord: 1, scale: 0.5 },
    };
    const {
      specs: [spec],
      mesh,
      warnings,
    } = await wearing(material, (json, { add, primitive }) => {
      json.textures[0].sampler = 0;
      json.samplers = [{ magFilter: 9728, wrapS: 33071, wrapT: 33648 }];
      Object.assign(primitive.attributes, {
        TEXCOORD_0: add("VEC2", Array(6).fill(0)),
        TEXCOORD_1: add("VEC2", [1, 2, 3, 4, 5, 6]),
      });
    });
    expect(spec.texture).toMatchObject({
      filter: "nearest",
      wrap: ["clamp", "mirror"],
      transform: near([0, 3, 0.1, -2, 0, 0.2]),
    });
    expect(spec.normalTexture.image).toBe(spec.texture.image);
    expect([[...mesh.uvs], [...mesh.secondUvs]]).toEqual([Array(6).fill(0), [1, 2, 3, 4, 5, 6]]);
    expect([spec.normalScale, spec.texture.uvSet, spec.metalRoughTexture.uvSet]).toEqual([0.5, 1, undefined]);
    expect(warnings).toEqual([]);
  });

  test("an image's escaped name is found beside the model, and a missing one is a warning", async () => {
    const material = { emissiveTexture: { index: 0 }, emissiveFactor: [1, 1, 1] };
    const name = (json) => Object.assign(json.images[0], { uri: "old%20wood.png" });
    expect([
      ...(await wearing(material, name, { "in/old wood.png": png })).specs[0].emissionTexture.image.data,
    ]).toEqual([1, 2, 3, 255]);
    const { warnings, specs } = await wearing(material, name);
    expect([warnings.length, specs[0].emission]).toEqual([1, [0, 0, 0]]);
  });
});
