import type { AnimationManager } from "../../anim/manager.js";
import { resolveSettings } from "../../anim/scene-settings.js";
import { type Background, DEFAULT_SETTINGS, SETTINGS_FIELDS, type Settings } from "../../scene/settings.js";
import type { Script } from "../read-script.js";
import { buildCaptions } from "./captions.js";
import type { BuildContext } from "./context.js";
import { buildSoundtrack, type SoundCheck } from "./soundtrack.js";
import { libraryValues } from "./table-values.js";

export type { SoundCheck };

/** The settings that the script gives. The files that they name are read. */
export async function givenSettings(
  main: Script,
  context: BuildContext,
  checkSound?: SoundCheck,
): Promise<Partial<Settings>> {
  const { fps } = context;
  const { captions: _, audio, subtitles, render, ...top } = main.value;
  const settings = libraryValues<Partial<Settings>>(SETTINGS_FIELDS, { ...top, ...render, fps }, fps);
  const captions = await buildCaptions(main, context);
  if (captions.length > 0) settings.captions = captions;
  const background = await buildBackground(main, context);
  if (background) settings.background = background;
  return { ...settings, ...(await buildSoundtrack(main, context, checkSound)) };
}

async function buildBackground({ value, place }: Script, context: BuildContext): Promise<Background | undefined> {
  if (!value.background) return undefined;
  if (Array.isArray(value.background)) return { color: value.background };
  const { image, ...rest } = value.background as Exclude<typeof value.background, readonly number[]>;
  if (image === undefined) return rest;
  try {
    return { ...rest, image: await context.assets.panorama(place.at("background").script.resolve(image)) };
  } catch (error) {
    context.report.caught(place.at("background", "image"), error);
    return rest;
  }
}

/** Fills in the rest. Of the faults that are found here, only the clip's length gets past the schema. */
export function finalSettings(
  given: Partial<Settings>,
  main: Script,
  context: BuildContext,
  overlay?: AnimationManager,
): Settings {
  try {
    return resolveSettings({ manager: context.manager, overlay, settings: given });
  } catch (error) {
    const blamed = (["duration", "fps"] as const).find((field) => main.value[field] !== undefined) ?? "nodes";
    context.report.caught(main.place.at(blamed), error, blamed === "nodes" ? "name" : "value");
    return DEFAULT_SETTINGS;
  }
}
