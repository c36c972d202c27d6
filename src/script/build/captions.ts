import type { CaptionOptions } from "../../content/caption.js";
import { CAPTION_FIELDS, type Caption } from "../../scene/caption.js";
import { DEFAULT_SETTINGS } from "../../scene/settings.js";
import type { Script } from "../read-script.js";
import { spelling } from "./content-options.js";
import type { BuildContext } from "./context.js";
import { libraryValues } from "./table-values.js";

export async function buildCaptions({ value, place }: Script, context: BuildContext): Promise<Caption[]> {
  const { report, fps, sources } = context;
  const { setCaption } = await import("../../content/caption.js");
  const captions: Caption[] = [];
  for (const [index, data] of (value.captions ?? []).entries()) {
    const own = place.at("captions", index);
    const options = libraryValues<CaptionOptions>(CAPTION_FIELDS, data, fps);
    const words = (["text", "math"] as const).filter((name) => data[name] !== undefined);
    for (const name of words) options[name] = spelling(data[name], own.at(name));
    const warn = (message: string): void => report.warn(own.at("weight"), message);
    let blamed = own.at("font");
    try {
      if (options.font) {
        options.font = place.script.resolve(options.font);
        await sources.font(options.font, options.weight, warn);
      }
      const isBackwards = (options.until ?? Infinity) <= (options.at ?? 0);
      blamed = isBackwards ? own.at("until") : (options.fade ?? 0) < 0 ? own.at("fade") : own.at(...words.slice(-1));
      captions.push(await setCaption(options, value.size ?? DEFAULT_SETTINGS.size, sources, warn));
    } catch (error) {
      report.caught(blamed, error);
    }
  }
  return captions;
}
