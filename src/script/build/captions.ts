import type { CaptionOptions } from "../../content/caption.js";
import type { FontReader } from "../../content/fonts.js";
import type { FieldPath } from "../../content/kind.js";
import { CAPTION_FIELDS, type Caption } from "../../scene/caption.js";
import type { WithFonts } from "../../scene/font.js";
import { DEFAULT_SETTINGS } from "../../scene/settings.js";
import type { Place, Placed } from "../place.js";
import type { Script } from "../read-script.js";
import type { CaptionData } from "../schema/caption.js";
import { located, spelling } from "./content-options.js";
import type { BuildContext } from "./context.js";
import { libraryValues } from "./table-values.js";

/** Where each caption is written. A caption is plain data, and so cannot hold this itself. */
export const captionPlaces = new WeakMap<Caption, Place>();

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
  const size = main.value.size ?? DEFAULT_SETTINGS.size;
  const captions: Caption[] = [];
  for (const { value: data, place: own } of itemsOf(main)) {
    const options = libraryValues<WithFonts<CaptionOptions>>(CAPTION_FIELDS, data, fps);
    const words = (["text", "math"] as const).filter((name) => data[name] !== undefined);
    for (const name of words) options[name] = spelling(data[name], own.at(name));
    if (options.font) options.font = located(CAPTION_FIELDS.font, options.font, () => own) as typeof options.font;
    const isBackwards = (options.until ?? Infinity) <= (options.at ?? 0);
    const what = data.file === undefined ? words.slice(-1) : main.value.captions === data.file ? [] : ["file"];
    let blamed = isBackwards ? own.at("until") : (options.fade ?? 0) < 0 ? own.at("fade") : own.at(...what);
    const reader: FontReader = {
      sources,
      warn: (field, message) => report.warn(own.at(...[field].flat()), message),
      async blame<Result>(field: FieldPath, step: () => Result | Promise<Result>): Promise<Result> {
        try {
          return await step();
        } catch (error) {
          blamed = own.at(...[field].flat());
          throw error;
        }
      },
    };
    const first = captions.length;
    try {
      if (data.file === undefined) {
        const { setCaption } = await import("../../content/caption.js");
        captions.push(await setCaption(options, size, reader));
      } else if (words.length > 0) {
        report.faultInName(
          own.at(words[0]),
          `A caption has "file" or "${words[0]}", not both. Give each its own item.`,
        );
      } else {
        const { subtitleCaptions } = await import("../../content/subtitle-captions.js");
        const setting = { size, reader, warnings: report.warnings, others: captions };
        captions.push(...(await subtitleCaptions(own.script.resolve(data.file), options, setting)));
      }
    } catch (error) {
      report.caught(blamed, error);
    }
    for (const caption of captions.slice(first)) captionPlaces.set(caption, own);
  }
  return captions;
}
