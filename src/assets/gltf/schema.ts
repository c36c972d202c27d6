// The part of glTF 2.0 that is read, with the specification's defaults filled in.
import * as z from "../../base/zod.js";
import { MAX_COORDINATE } from "../model.js";

const whole = z.int().min(0);
const index = whole.optional();
const real = z.number().min(-MAX_COORDINATE).max(MAX_COORDINATE);
const name = z.string().catch("");
const vec2 = z.tuple([real, real]);
const vec3 = z.tuple([real, real, real]);
const vec4 = z.tuple([real, real, real, real]);
const attributes = z.record(z.string(), whole);

function list<Item extends z.ZodType>(item: Item): z.ZodDefault<z.ZodArray<Item>> {
  return z.array(item).default(() => []);
}

/** An object that may be absent, and whose fields may be too. */
function extensions<Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodOptional<z.ZodObject<{ [Key in keyof Shape]: z.ZodOptional<Shape[Key]> }>> {
  return z.object(shape).partial().optional();
}

const inView = { bufferView: whole, byteOffset: whole.default(0) };
const inBuffer = { buffer: whole, byteOffset: whole.default(0), byteLength: whole };

const accessor = z.object({
  bufferView: index,
  byteOffset: whole.default(0),
  componentType: z.literal([5120, 5121, 5122, 5123, 5125, 5126]),
  normalized: z.boolean().default(false),
  count: whole,
  type: z.enum(["SCALAR", "VEC2", "VEC3", "VEC4", "MAT2", "MAT3", "MAT4"]),
  sparse: z
    .object({
      count: whole,
      indices: z.object({ ...inView, componentType: z.literal([5121, 5123, 5125]) }),
      values: z.object(inView),
    })
    .optional(),
});

const bufferView = z.object({
  ...inBuffer,
  byteStride: whole.transform((stride) => stride || undefined).optional(),
  extensions: extensions({
    EXT_meshopt_compression: z.object({
      ...inBuffer,
      byteStride: whole.min(1).max(256),
      count: whole,
      mode: z.enum(["ATTRIBUTES", "TRIANGLES", "INDICES"]),
      filter: z.enum(["NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL"]).default("NONE"),
    }),
  }),
});

const primitive = z.object({
  attributes,
  indices: index,
  material: index,
  mode: whole.max(6).default(4),
  targets: list(attributes),
  extensions: extensions({
    KHR_draco_mesh_compression: z.object({ bufferView: whole, attributes }),
    KHR_materials_variants: z.object({ mappings: list(z.object({ material: whole, variants: list(whole) })) }),
  }),
});

const textureUse = z.object({
  index: whole,
  texCoord: whole.default(0),
  scale: real.default(1),
  extensions: extensions({
    KHR_texture_transform: z.object({
      offset: vec2.default([0, 0]),
      rotation: real.default(0),
      scale: vec2.default([1, 1]),
      texCoord: index,
    }),
  }),
});

const material = z.object({
  name,
  pbrMetallicRoughness: z
    .object({
      baseColorFactor: vec4.default([1, 1, 1, 1]),
      baseColorTexture: textureUse.optional(),
      metallicFactor: real.default(1),
      roughnessFactor: real.default(1),
      metallicRoughnessTexture: textureUse.optional(),
    })
    .prefault({}),
  normalTexture: textureUse.optional(),
  emissiveTexture: textureUse.optional(),
  emissiveFactor: vec3.default([0, 0, 0]),
  alphaMode: z.enum(["OPAQUE", "MASK", "BLEND"]).default("OPAQUE"),
  alphaCutoff: real.default(0.5),
  doubleSided: z.boolean().default(false),
  extensions: extensions({
    KHR_materials_emissive_strength: z.object({ emissiveStrength: real.default(1) }),
    KHR_materials_ior: z.object({ ior: real.default(1.5) }),
    KHR_materials_clearcoat: z.object({
      clearcoatFactor: real.default(0),
      clearcoatTexture: textureUse.optional(),
      clearcoatRoughnessFactor: real.default(0),
      clearcoatRoughnessTexture: textureUse.optional(),
      clearcoatNormalTexture: textureUse.optional(),
    }),
    KHR_materials_iridescence: z.object({
      iridescenceFactor: real.default(0),
      iridescenceTexture: textureUse.optional(),
      iridescenceIor: real.default(1.3),
      iridescenceThicknessMinimum: real.default(100),
      iridescenceThicknessMaximum: real.default(400),
      iridescenceThicknessTexture: textureUse.optional(),
    }),
    KHR_materials_sheen: z.object({
      sheenColorFactor: vec3.default([0, 0, 0]),
      sheenColorTexture: textureUse.optional(),
      sheenRoughnessFactor: real.default(0),
      sheenRoughnessTexture: textureUse.optional(),
    }),
    KHR_materials_specular: z.object({
      specularFactor: real.default(1),
      specularTexture: textureUse.optional(),
      specularColorFactor: vec3.default([1, 1, 1]),
      specularColorTexture: textureUse.optional(),
    }),
    KHR_materials_transmission: z.object({
      transmissionFactor: real.default(0),
      transmissionTexture: textureUse.optional(),
    }),
    // A volume's thickness is a stand-in for tracing, so it only says whether there is an inside.
    KHR_materials_volume: z.object({
      thicknessFactor: real.default(0),
      attenuationColor: vec3.default([1, 1, 1]),
      // Exporters write infinity as null, or as the largest float.
      attenuationDistance: z.number().nullish(),
    }),
    KHR_materials_unlit: z.object({}),
    KHR_materials_pbrSpecularGlossiness: z.object({
      diffuseFactor: vec4.default([1, 1, 1, 1]),
      diffuseTexture: textureUse.optional(),
      specularFactor: vec3.default([1, 1, 1]),
      glossinessFactor: real.default(1),
      specularGlossinessTexture: textureUse.optional(),
    }),
  }),
});

const node = z.object({
  name,
  children: list(whole),
  matrix: z.array(real).length(16).optional(),
  translation: vec3.optional(),
  rotation: vec4.optional(),
  scale: vec3.optional(),
  mesh: index,
  skin: index,
  camera: index,
  weights: z.array(real).optional(),
  extensions: extensions({
    EXT_mesh_gpu_instancing: z.object({ attributes }),
    KHR_lights_punctual: z.object({ light: whole }),
    KHR_node_visibility: z.object({ visible: z.boolean().default(true) }),
  }),
});

const clipping = { znear: real.catch(0) };

const camera = z.discriminatedUnion("type", [
  z.object({ type: z.literal("perspective"), perspective: z.object({ yfov: real.positive(), ...clipping }) }),
  z.object({ type: z.literal("orthographic"), orthographic: z.object({ ymag: real, ...clipping }) }),
]);

const light = z.object({
  type: z.enum(["directional", "point", "spot"]),
  color: vec3.default([1, 1, 1]),
  intensity: real.min(0).default(1),
  range: z.number().nullish(),
  spot: z.object({ innerConeAngle: real.default(0), outerConeAngle: real.default(Math.PI / 4) }).prefault({}),
  extras: z.object({ falloff: real }).optional().catch(undefined),
});

const animation = z.object({
  name,
  channels: list(
    z.object({
      sampler: whole,
      target: z.object({
        node: index,
        path: z.string(),
        extensions: extensions({ KHR_animation_pointer: z.object({ pointer: z.string() }) }),
      }),
    }),
  ),
  samplers: list(
    z.object({
      input: whole,
      output: whole,
      interpolation: z.enum(["STEP", "LINEAR", "CUBICSPLINE"]).default("LINEAR"),
    }),
  ),
});

/** What must be known before the rest can be judged. */
export const gltfHeader = z.object({
  asset: z.object({ version: z.coerce.string() }),
  extensionsUsed: list(z.string()),
  extensionsRequired: list(z.string()),
});

export const gltfSchema = z.object({
  accessors: list(accessor),
  animations: list(animation),
  asset: z.object({
    generator: z.string().optional().catch(undefined),
    extras: z.object({ lumensPerWatt: real.positive() }).optional().catch(undefined),
  }),
  buffers: list(z.object({ uri: z.string().optional(), byteLength: whole })),
  bufferViews: list(bufferView),
  cameras: list(camera),
  images: list(z.object({ uri: z.string().optional(), bufferView: index })),
  materials: list(material),
  meshes: list(z.object({ name, primitives: list(primitive), weights: z.array(real).optional() })),
  nodes: list(node),
  samplers: list(z.object({ magFilter: index, wrapS: index, wrapT: index })),
  scene: index,
  scenes: list(z.object({ nodes: list(whole) })),
  skins: list(z.object({ joints: z.array(whole).min(1).max(65_536), inverseBindMatrices: index })),
  textures: list(
    z.object({
      source: index,
      sampler: index,
      extensions: extensions({
        EXT_texture_webp: z.object({ source: whole }),
        KHR_texture_basisu: z.object({ source: whole }),
      }),
    }),
  ),
  extensions: extensions({
    KHR_lights_punctual: z.object({ lights: list(light) }),
    KHR_materials_variants: z.object({ variants: list(z.object({ name })) }),
  }),
});

export type Gltf = z.output<typeof gltfSchema>;
export type GltfAccessor = z.output<typeof accessor>;
export type GltfCamera = z.output<typeof camera>;
export type GltfLight = z.output<typeof light>;
export type GltfMaterial = z.output<typeof material>;
export type GltfNode = z.output<typeof node>;
export type GltfPrimitive = z.output<typeof primitive>;
export type GltfTextureUse = z.output<typeof textureUse>;
