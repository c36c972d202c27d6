// The fields of a material that glTF keeps in Khronos's extensions. Each is added only where the material needs it.
import type { Document, ExtensionProperty, Texture as GltfTexture, TextureInfo } from "@gltf-transform/core";
import {
  KHRMaterialsClearcoat,
  KHRMaterialsIOR,
  KHRMaterialsIridescence,
  KHRMaterialsSheen,
  KHRMaterialsSpecular,
  KHRMaterialsTransmission,
  KHRMaterialsVolume,
} from "@gltf-transform/extensions";
import type { MaterialMaps, MaterialValues, Texture } from "../scene/material.js";
import type { Numbers } from "./keyframes.js";
import type { TextureEncoding } from "./textures.js";

export type Values = Required<MaterialValues>;
export type Rgb = [number, number, number];

/** A material that is being written. */
export interface MaterialDraft {
  document: Document;
  maps: MaterialMaps;
  /** Of the mesh that has it, for viewers that trace no rays. */
  thickness: number;
  /** Whether this holds at any time. */
  ever(test: (values: Values) => unknown): boolean;
  /** Animates the property at this pointer if it changes, and gives its first value. */
  keyed(pointer: string, read: (values: Values) => Numbers): number[];
  map(texture: Texture | undefined, encoding: TextureEncoding, attach: (map: GltfTexture) => TextureInfo | null): void;
}

type Writer = (draft: MaterialDraft) => ExtensionProperty | undefined;

function keyedIn(
  { keyed }: MaterialDraft,
  { extensionName }: ExtensionProperty,
): {
  number(name: string, read: (values: Values) => number): number;
  color(name: string, read: (values: Values) => Numbers): Rgb;
} {
  const pointer = (name: string): string => `extensions/${extensionName}/${name}`;
  return {
    number: (name, read) => keyed(pointer(name), (values) => [read(values)])[0],
    color: (name, read) => keyed(pointer(name), read) as Rgb,
  };
}

const specular: Writer = (draft) => {
  const { document, maps, ever, map } = draft;
  const isTinted = ever(({ specular, specularColor }) => specular !== 1 || specularColor.some((part) => part !== 1));
  if (!isTinted && !maps.specularTexture && !maps.specularColorTexture) return undefined;
  const to = document.createExtension(KHRMaterialsSpecular).createSpecular();
  const { number, color } = keyedIn(draft, to);
  map(maps.specularTexture, "linear", (texture) => to.setSpecularTexture(texture).getSpecularTextureInfo());
  map(maps.specularColorTexture, "srgb", (texture) =>
    to.setSpecularColorTexture(texture).getSpecularColorTextureInfo(),
  );
  return to
    .setSpecularFactor(number("specularFactor", (values) => values.specular))
    .setSpecularColorFactor(color("specularColorFactor", (values) => values.specularColor));
};

const ior: Writer = (draft) => {
  if (!draft.ever((values) => values.ior !== 1.5)) return undefined;
  const to = draft.document.createExtension(KHRMaterialsIOR).createIOR();
  return to.setIOR(keyedIn(draft, to).number("ior", (values) => Math.max(values.ior, 1)));
};

const transmission: Writer = (draft) => {
  const { document, maps, ever, map } = draft;
  if (!ever((values) => values.transmission)) return undefined;
  const to = document.createExtension(KHRMaterialsTransmission).createTransmission();
  map(maps.transmissionTexture, "linear", (texture) => to.setTransmissionTexture(texture).getTransmissionTextureInfo());
  return to.setTransmissionFactor(keyedIn(draft, to).number("transmissionFactor", (values) => values.transmission));
};

/** Glass without this is thin. */
const volume: Writer = ({ document, maps: { thin, attenuation }, ever, thickness }) => {
  if (thin || !ever((values) => values.transmission)) return undefined;
  const to = document.createExtension(KHRMaterialsVolume).createVolume().setThicknessFactor(thickness);
  if (!attenuation) return to;
  const color = attenuation.color.map((part) => Math.min(part, 1)) as Rgb;
  return to.setAttenuationColor(color).setAttenuationDistance(attenuation.distance ?? 1);
};

const clearcoat: Writer = (draft) => {
  const { document, maps, ever, map } = draft;
  if (!ever((values) => values.clearcoat)) return undefined;
  const to = document.createExtension(KHRMaterialsClearcoat).createClearcoat();
  const { number } = keyedIn(draft, to);
  map(maps.clearcoatTexture, "linear", (texture) => to.setClearcoatTexture(texture).getClearcoatTextureInfo());
  map(maps.clearcoatRoughnessTexture, "linear", (texture) =>
    to.setClearcoatRoughnessTexture(texture).getClearcoatRoughnessTextureInfo(),
  );
  map(maps.clearcoatNormalTexture, "linear", (texture) =>
    to.setClearcoatNormalTexture(texture).getClearcoatNormalTextureInfo(),
  );
  return to
    .setClearcoatNormalScale(maps.clearcoatNormalScale ?? 1)
    .setClearcoatFactor(number("clearcoatFactor", (values) => values.clearcoat))
    .setClearcoatRoughnessFactor(number("clearcoatRoughnessFactor", (values) => values.clearcoatRoughness));
};

const sheen: Writer = (draft) => {
  const { document, maps, ever, map } = draft;
  if (!ever((values) => values.sheen.some(Boolean))) return undefined;
  const to = document.createExtension(KHRMaterialsSheen).createSheen();
  const { number, color } = keyedIn(draft, to);
  map(maps.sheenTexture, "srgb", (texture) => to.setSheenColorTexture(texture).getSheenColorTextureInfo());
  map(maps.sheenRoughnessTexture, "linear", (texture) =>
    to.setSheenRoughnessTexture(texture).getSheenRoughnessTextureInfo(),
  );
  return to
    .setSheenColorFactor(color("sheenColorFactor", (values) => values.sheen.map((part) => Math.min(part, 1))))
    .setSheenRoughnessFactor(number("sheenRoughnessFactor", (values) => values.sheenRoughness));
};

const iridescence: Writer = (draft) => {
  const { document, maps, ever, map } = draft;
  if (!ever((values) => values.iridescence)) return undefined;
  const to = document.createExtension(KHRMaterialsIridescence).createIridescence();
  const { number } = keyedIn(draft, to);
  map(maps.iridescenceTexture, "linear", (texture) => to.setIridescenceTexture(texture).getIridescenceTextureInfo());
  map(maps.iridescenceThicknessTexture, "linear", (texture) =>
    to.setIridescenceThicknessTexture(texture).getIridescenceThicknessTextureInfo(),
  );
  return to
    .setIridescenceFactor(number("iridescenceFactor", (values) => values.iridescence))
    .setIridescenceIOR(number("iridescenceIor", (values) => values.iridescenceIor))
    .setIridescenceThicknessMinimum(maps.minIridescenceThickness ?? 100)
    .setIridescenceThicknessMaximum(number("iridescenceThicknessMaximum", (values) => values.iridescenceThickness));
};

export const EXTENSION_WRITERS: readonly Writer[] = [
  specular,
  ior,
  transmission,
  volume,
  clearcoat,
  sheen,
  iridescence,
];
