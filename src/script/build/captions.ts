import type { CaptionOptions } from "../../content/caption.js";
import { CAPTION_FIELDS, type Caption } from "../../scene/caption.js";
import { DEFAULT_SETTINGS } from "../../scene/settings.js";
import type { Placed } from "../place.js";
import type { Script } from "../read-script.js";
import type { CaptionData } from "../schema/caption.js";
import { spelling } from "./content-options.js";
import type { BuildContext } from "./context.js";
import { libraryValues } from "./table-values.js";

/** The lines of files come last, since they make way for the captions that the script writes. */
function itemsOf({ value: { captions }, place }: Script): Placed<CaptionData>[] {
  const own = place.at("captions");
  if (!captions) return [];
  if (!Array.isArray(captions))
    return [{ value: typeof captions === "string" ? { file: captions } : captions, place: own }];
  const items = captions.map((value, index) => ({ value, place: own.at(index) }));
  return [...items.filter(({ value }) => !value.file), ...items.filter(({ value }) => value.file)];
}

export async function buildCaptions(main: Script, context: BuildContext): Promise<Caption[]> {
  const { report, fps, sources } = context;
  const { script } = main.place;
  const size = main.value.size ?? DEFAULT_SETTINGS.size;
  const captions: Caption[] = [];
  for (const { value: data, place: own } of itemsOf(main)) {
    const options = libraryValues<CaptionOptions>(CAPTION_FIELDS, data, fps);
    const words = (["text", "math"] as const).filter((name) => data[name] !== undefined);
    for (const name of words) options[name] = spelling(data[name], own.at(name));
    const warn = (message: string): void => report.warn(own.at("weight"), message);
    let blamed = own.at("font");
    try {
      if (options.font) options.font = script.resolve(options.font);
      if (options.font || data.file) await sources.font(options.font, options.weight, warn);
      const isBackwards = (options.until ?? Infinity) <= (options.at ?? 0);
      const what = data.file === undefined ? words.slice(-1) : main.value.captions === data.file ? [] : ["file"];
      blamed = isBackwards ? own.at("until") : (options.fade ?? 0) < 0 ? own.at("fade") : own.at(...what);
      if (data.file === undefined) {
        const { setCaption } = await import("../../content/caption.js");
        captions.push(await setCaption(options, size, sources, warn));
      } else if (words.length > 0) {
        report.faultInName(
          own.at(words[0]),
          `A caption has "file" or "${words[0]}", not both. Give each its own item.`,
        );
      } else {
        const { subtitleCaptions } = await import("../../content/subtitle-captions.js");
        const setting = { size, sources, warnings: report.warnings, others: captions };
        captions.push(...(await subtitleCaptions(script.resolve(data.file), options, setting)));
      }
    } catch (error) {
      report.caught(blamed, error);
    }
  }
  return captions;
}
