import type { MaterialSpec } from "../../anim/types.js";
import type { ImageTexture } from "../../scene/material.js";
import { isNormalMap, withCutout } from "../images/maps.js";
import type { ModelMaterial } from "../model.js";
import { quote } from "../text.js";
import { type FbxFile, type FbxObject, sourcesOf } from "./fbx-file.js";
import type { Geometry } from "./geometry.js";
import { isGlossiness, materialValues } from "./material-values.js";
import { Textures } from "./textures.js";

/** What a texture is for, by the last part of the name of the property that it is connected to. */
const ROLES = {
  color: /^(DiffuseColor|baseColor|TEX_color_map|base_color_map)$/,
  cutout: /^(TransparentColor|TransparencyFactor|opacity|opacity_map|cutout_map)$/,
  emission: /^(EmissiveColor|EmissiveFactor|emissionColor|TEX_emissive_map|emit_color_map)$/,
  normal: /^(NormalMap|TEX_normal_map|norm_map)$/,
  bump: /^(Bump|normalCamera|bump_map)$/,
  roughness: /^(Shininess(Exponent)?|specularRoughness|(TEX_)?roughness_map|glossiness_map)$/,
  metallic: /^(ReflectionFactor|metalness|TEX_metallic_map|metalness_map)$/,
  specular: /^(SpecularColor|SpecularFactor|specularColor|specular_map)$/,
};
type Role = keyof typeof ROLES;

/** These maps stand in for light, which is traced. */
const TRACED = /^(Ambient(Color|Factor)|ReflectionColor|(TEX_)?ao_map|TEX_global_\w+|TEX_brdf_lut)$/;

/** Reads each material once, when a node wears it. */
export class Materials {
  readonly list: ModelMaterial[] = [];
  private readonly indices = new Map<FbxObject | string, number>();
  private readonly textures: Textures;

  constructor(private readonly file: FbxFile) {
    this.textures = new Textures(file);
  }

  /** The index in `list` for each slot of a node's mesh. */
  async wornBy(node: FbxObject, geometry: Geometry): Promise<{ indices?: number[]; isTextured: boolean }> {
    const own = sourcesOf(node, "Material");
    const { mesh, materialIndices, uvSetNames } = geometry;
    if (own.length === 0 && !mesh.colors && !mesh.materialSlots) return { isTextured: false };
    const indices: number[] = [];
    for (const index of materialIndices) {
      const key: FbxObject | string = own[index] ?? (mesh.colors ? "vertex-colors" : "default");
      if (!this.indices.has(key)) {
        this.indices.set(key, this.list.length);
        if (typeof key === "string") this.list.push({ name: key, spec: mesh.colors ? { color: [1, 1, 1] } : {} });
        else this.list.push({ name: key.name || "material", spec: await this.specOf(key, uvSetNames) });
      }
      indices.push(this.indices.get(key) ?? 0);
    }
    return { indices, isTextured: indices.some((index) => this.list[index].spec.texture) };
  }

  private async specOf(material: FbxObject, uvSetNames: readonly string[]): Promise<MaterialSpec> {
    const { file } = this;
    const maps: Partial<Record<Role, ImageTexture>> = {};
    const asked = new Set<Role>();
    for (const { object, property } of material.sources.filter(({ object }) => object.kind.endsWith("Texture"))) {
      const name = property.slice(property.lastIndexOf("|") + 1);
      const role = (Object.keys(ROLES) as Role[]).find((each) => ROLES[each].test(name));
      if (!role && !TRACED.test(name)) file.warn(`the ${quote(name)} map of ${quote(material.name)} is left out`);
      if (!role || maps[role]) continue;
      asked.add(role);
      const map = await this.textures.read(object, uvSetNames);
      const isInverted = role === "roughness" && isGlossiness(file, material, name);
      maps[role] = map && isInverted ? recolored(map, (grey) => [255, 255 - grey, 255]) : map;
    }

    // A map takes the place of its property's value.
    const { color, cutout, emission, bump, roughness, metallic, specular } = maps;
    const spec: MaterialSpec = { ...materialValues(file, material), alphaMode: cutout ? "blend" : "opaque" };
    if (color) Object.assign(spec, { color: [1, 1, 1], texture: color });
    if (asked.has("cutout")) spec.opacity = 1;
    if (cutout) spec.texture = { ...(color ?? cutout), image: withCutout(color?.image, cutout.image) };
    // Without its map, a glow that was meant for a few spots would cover the whole surface.
    const glow = emission ? Math.max(0, file.number(material, "EmissiveFactor", 1)) : 0;
    if (asked.has("emission")) Object.assign(spec, { emission: [glow, glow, glow], emissionTexture: emission });
    if (roughness) Object.assign(spec, { roughness: 1, roughnessTexture: roughness });
    if (metallic)
      Object.assign(spec, { metallic: 1, metalRoughTexture: recolored(metallic, (grey) => [255, 255, grey]) });
    if (specular) Object.assign(spec, { specular: 1, specularColorTexture: specular });
    // Exporters put both height maps and normal maps under the bump.
    const normal = maps.normal ?? (bump && isNormalMap(bump.image) ? bump : undefined);
    if (normal) Object.assign(spec, { normalTexture: normal, normalScale: file.number(material, "BumpFactor", 1) });
    else if (bump) file.warn(`the height map of ${quote(material.name)} is left out; bake it to a normal map`);
    if (spec.opacity === 0)
      file.warn(`the material ${quote(material.name)} is invisible; give it an opacity in "materials"`);
    return spec;
  }
}

function recolored(texture: ImageTexture, colorOf: (grey: number) => number[]): ImageTexture {
  const { width, height, data: texels } = texture.image;
  const table = Array.from({ length: 256 }, (_, grey) => [...colorOf(grey), 255]);
  const data = texels.map((_, i) => table[texels[i - (i % 4) + 1]][i % 4]);
  return { ...texture, image: { width, height, data } };
}
