// A subtitle file's lines as captions, each kept clear of those that show at the same time.
import { readSubtitles } from "../assets/subtitles/read-subtitles.js";
import { InputError, type Problem } from "../base/errors.js";
import { type Caption, type CaptionBox, captionBox } from "../scene/caption.js";
import type { Settings } from "../scene/settings.js";
import { type CaptionStyle, setCaption } from "./caption.js";
import { type FontReader, readFonts } from "./fonts.js";

export interface CaptionSetting {
  size: Settings["size"];
  reader: FontReader;
  warnings: Problem[];
  /** The captions that keep their places. */
  others: readonly Caption[];
}

const MOST_PROBLEMS = 20;

export async function subtitleCaptions(file: string, style: CaptionStyle, setting: CaptionSetting): Promise<Caption[]> {
  const { size, reader, warnings, others } = setting;
  const { at: start = 0, until: end = Infinity } = style;
  if (end <= start) throw new InputError('A caption\'s "until" must be later than its "at".');
  if ((style.fade ?? 0) < 0) throw new InputError('A caption\'s "fade" cannot be negative.');
  await readFonts(style, reader);
  // What is said of the fonts is said once, however many lines it is true of.
  const said = new Set<string>();
  const warn: FontReader["warn"] = (field, message) => {
    if (field !== "weight" && !said.has(message)) reader.warn(field, message);
    said.add(message);
  };
  const captions: Caption[] = [];
  const problems: Problem[] = [];
  let showing: Caption[] = [];
  let crowded: number | undefined;
  for (const { text, line, place = style.place, ...times } of await readSubtitles(
    reader.sources.files,
    file,
    warnings,
  )) {
    const [at, until] = [start + times.at, Math.min(start + times.until, end)];
    if (at >= end || problems.length >= MOST_PROBLEMS) break;
    try {
      const caption = await setCaption({ ...style, text, at, until, place }, size, { ...reader, warn });
      const isMet = (other: Caption): boolean => other.at < until - 1e-9 && at < (other.until ?? Infinity) - 1e-9;
      showing = showing.filter(isMet);
      const shift = clearingShift(caption, [...others.filter(isMet), ...showing], size);
      if (shift === undefined) crowded ??= line;
      else showing.push(shift === 0 ? caption : Object.assign(caption, { shift }));
      captions.push(caption);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      problems.push({ message: error.message, location: { file, line } });
    }
  }
  if (problems.length > 0) throw new InputError(problems);
  if (crowded) {
    const message = 'So much shows at this time that this is drawn over another caption. Give a smaller "size".';
    warnings.push({ message, location: { file, line: crowded } });
  }
  return captions;
}

/** Finds the least move, away from its edge, that clears the others. It gives nothing if the picture has no room. */
function clearingShift(caption: Caption, others: readonly Caption[], size: Settings["size"]): number | undefined {
  const own = captionBox(caption, size);
  const isUpward = own.y + own.height / 2 > size[1] / 2 + 1e-6;
  const boxes = others
    .map((other) => captionBox(other, size))
    .filter(({ x, width }) => x < own.x + own.width && own.x < x + width);
  let { y } = own;
  const isHit = (box: CaptionBox): boolean => box.y < y + own.height - 1e-6 && y < box.y + box.height - 1e-6;
  for (let hit = boxes.find(isHit); hit; hit = boxes.find(isHit))
    y = isUpward ? hit.y - own.height : hit.y + hit.height;
  return y === own.y || (y >= 0 && y + own.height <= size[1]) ? (y - own.y) / size[1] : undefined;
}
