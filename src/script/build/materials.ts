import type { MaterialSpec } from "../../anim/types.js";
import { isVideoPath } from "../../assets/video/names.js";
import { hasExpression } from "../../expression/expression.js";
import { rowsWhere } from "../../scene/field.js";
import { type ImageTexture, MATERIAL_MAPS, MATERIAL_VALUES, type Texture } from "../../scene/material.js";
import { patternTexture } from "../../scene/pattern-texture.js";
import { PLAYBACK_FIELDS, type Playback } from "../../scene/video.js";
import type { Place, Placed } from "../place.js";
import type { MaterialData } from "../schema/material.js";
import type { TextureData } from "../schema/texture.js";
import { toSeconds } from "../time.js";
import { type BuildContext, timingOf } from "./context.js";
import { libraryValues } from "./table-values.js";
import { videoAt } from "./videos.js";

const FIELDS = { ...MATERIAL_VALUES, ...MATERIAL_MAPS };
const TEXTURE_FIELDS = Object.keys(rowsWhere(FIELDS, ({ type }) => type === "texture"));

/** For each load, by what is written. So copies and the uses of a part share one texture, and one set of sum tables. */
const textures = new WeakMap<BuildContext, Map<string, Texture>>();

/** No CSS colour, however wide its gamut, comes to this much. */
const LEAST_BYTE = 2;

export async function materialSpec(
  { value, place }: Placed<MaterialData>,
  context: BuildContext,
): Promise<MaterialSpec> {
  const { fps } = context;
  const spec: MaterialSpec = { ...libraryValues<MaterialSpec>(FIELDS, value, fps), ...timingOf(value, fps) };
  if (value.keys) spec.keys = value.keys.map(({ after: _, ...key }) => ({ ...key, at: toSeconds(key.at, fps) }));
  for (const name in MATERIAL_VALUES) {
    if (!value.keys?.some((key) => name in key) || !hasExpression(Reflect.get(value, name))) continue;
    context.report.fault(place.at(name), `"${name}" has both an expression of t and keys. Keep one of the two.`);
  }
  if (value.color?.some((part) => part >= LEAST_BYTE)) {
    const message = `A surface's [r, g, b] runs from 0 to 1, and more counts as 1. For 0 to 255, write "rgb(255 128 0)".`;
    context.report.warn(place.at("color"), message);
  }
  for (const name of TEXTURE_FIELDS) {
    const given: TextureData | undefined = Reflect.get(value, name);
    if (!given) continue;
    if (name === "normalTexture" && typeof given === "object" && "pattern" in given) {
      context.report.fault(place.at(name), 'A pattern is no normal map. Put it in "texture", and give it a "bump".');
      spec.normalTexture = undefined;
      continue;
    }
    const built = textures.get(context) ?? new Map<string, Texture>();
    textures.set(context, built);
    const key = JSON.stringify([place.script.file, given]);
    const own = place.at(name, ...(typeof given === "string" ? [] : ["video" in given ? "video" : "image"]));
    try {
      built.set(key, built.get(key) ?? (await buildTexture(given, own, context)));
    } catch (error) {
      context.report.caught(own, error);
    }
    Reflect.set(spec, name, built.get(key));
  }
  // With their usual defaults, one map would be halved and the other would do nothing.
  if (spec.roughnessTexture) spec.roughness ??= 1;
  if (spec.emissionTexture) spec.emission ??= [1, 1, 1];
  return spec;
}

async function buildTexture(given: TextureData, place: Place, context: BuildContext): Promise<Texture> {
  const { assets } = context;
  const data = typeof given === "string" ? { image: given } : given;
  if ("pattern" in data) return patternTexture(data);
  if ("video" in data) {
    const playback = libraryValues<Playback>(PLAYBACK_FIELDS, data, context.fps);
    return { ...(await videoAt(place, place.script.resolve(data.video), playback, context)), filter: data.filter };
  }
  const readImage = async (file: string): Promise<ImageTexture> =>
    isVideoPath(file) ? { ...(await videoAt(place, file, {}, context)) } : { image: await assets.image(file) };
  const texture: Texture =
    "checker" in data ? { checker: data.checker } : await readImage(place.script.resolve(data.image));
  if (data.filter) texture.filter = data.filter;
  if (data.repeat !== undefined) {
    const [u, v] = typeof data.repeat === "number" ? [data.repeat, data.repeat] : data.repeat;
    texture.transform = [u, 0, 0, 0, v, 0];
  }
  return texture;
}
