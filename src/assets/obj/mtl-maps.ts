import type { ImageTexture, MaterialMaps } from "../../scene/material.js";
import { isNormalMap, withCutout } from "../images/maps.js";
import type { ReadContext } from "../reading.js";
import { quote } from "../text.js";
import { loadNamedFile } from "./named-files.js";
import type { MtlMap, MtlMaterial } from "./parse-mtl.js";

export async function materialMaps(mtl: MtlMaterial, context: ReadContext): Promise<MaterialMaps> {
  const maps: MaterialMaps = {};
  const color = await loadTexture(mtl.map_kd, context);
  const cutout = await loadTexture(mtl.map_d, context);
  const emission = await loadTexture(mtl.map_ke, context);
  const relief = mtl.norm ?? mtl.map_bump ?? mtl.bump;
  const normal = await loadTexture(relief, context);
  if (color) maps.texture = color;
  if (cutout) maps.texture = { ...(color ?? cutout), image: withCutout(color?.image, cutout.image) };
  if (emission) maps.emissionTexture = emission;
  // Exporters put both height maps and normal maps under `bump`.
  if (normal && (mtl.norm || isNormalMap(normal.image))) {
    maps.normalTexture = normal;
    maps.normalScale = relief?.options.get("bm")?.[0] ?? 1;
  }
  return maps;
}

async function loadTexture(map: MtlMap | undefined, context: ReadContext): Promise<ImageTexture | undefined> {
  if (!map) return undefined;
  const { name, location, options } = map;
  const result = await loadNamedFile(name, location, context.image);
  if ("reason" in result) {
    context.warn({ message: `the texture ${quote(name)} is left out: ${result.reason}`, location });
    return undefined;
  }
  const texture: ImageTexture = { image: result.value };
  if (options.get("clamp")?.[0]) texture.wrap = ["clamp", "clamp"];
  if (options.has("s") || options.has("o")) {
    const [scaleU = 1, scaleV = 1] = options.get("s") ?? [];
    const [offsetU = 0, offsetV = 0] = options.get("o") ?? [];
    // The options are for a v that runs up the image.
    texture.transform = [scaleU, 0, offsetU, 0, scaleV, 1 - scaleV - offsetV];
  }
  return texture;
}
