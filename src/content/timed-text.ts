// A text whose string is a function of time. It changes from one frame to the next, and nothing travels.
import type { Key, NodeFields, NodeSpec } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import type { Font } from "../outlines/text/font.js";
import { type LayoutOptions, layOut } from "../outlines/text/layout.js";
import { type Glyph, inkOf, type Outline, type Typeset } from "../outlines/typeset.js";
import { DEFAULT_SETTINGS, type Settings } from "../scene/settings.js";
import { frameCount, frameTime, shutterInterval } from "../scene/timing.js";
import { MOMENT } from "./changes/keys.js";
import { glyphContent } from "./glyph-meshes.js";
import type { ClipFrames, Site } from "./kind.js";
import { letterAt, originOf, placeOf, type Style } from "./letters.js";

export type TextStyle = Style & LayoutOptions;

export const setText = (string: string, fonts: readonly Font[], style: TextStyle): Typeset =>
  layOut(string, fonts, { ...style, width: style.width && style.width / style.size });

/** Asks for the string once for each frame of the clip. `delay` is the whole of the text's own. */
export async function addTimedText(
  string: (time: number) => string,
  fonts: readonly Font[],
  style: TextStyle,
  { frames, delay }: { frames: ClipFrames | undefined; delay: number },
  site: Site,
): Promise<void> {
  if (!frames) throw new InputError("A string that is a function needs `clip`, with the duration that it must cover.");
  const changes: { at: number; typeset: Typeset }[] = [];
  let last: string | undefined;
  let glyphs = 0;
  for (const { time, from } of framesOf({ ...DEFAULT_SETTINGS, ...frames })) {
    const current = String(string(time - delay));
    if (current === last) continue;
    last = current;
    // Figures of one width keep a counter from shaking.
    const typeset = setText(current, fonts, { ...style, features: { tnum: 1 } });
    changes.push({ at: from - delay, typeset });
    glyphs += typeset.glyphs.length;
    if (glyphs > LIMITS.keys) {
      throw new InputError(`The text changes too much: its glyphs pass the limit of ${formatCount(LIMITS.keys)} keys.`);
    }
  }
  for (const note of new Set(changes.flatMap(({ typeset }) => typeset.notes))) site.warn("font", note);
  await addPlaces(changes, style, site);
}

/** Each frame's time, and a moment before it at which no shutter is open. */
export function framesOf(settings: Settings): { time: number; from: number }[] {
  return Array.from({ length: Math.min(frameCount(settings), LIMITS.frames) }, (_, frame) => {
    const time = frameTime(frame, settings.fps);
    const [{ close }, { open }] = [frame - 1, frame].map((each) => shutterInterval(each, settings));
    return { time, from: Math.min(Math.max(time, close), open) - MOMENT };
  });
}

/** Each place in the string has every glyph that ever stands there, and shows one at a time. */
async function addPlaces(
  changes: readonly { at: number; typeset: Typeset }[],
  style: Style,
  site: Site,
): Promise<void> {
  // The ink would differ from one string to the next.
  const ink = inkOf(changes.flatMap(({ typeset }) => typeset.glyphs));
  const origins = changes.map(({ typeset }) =>
    originOf({ min: [0, ink.min[1]], max: [typeset.width, ink.max[1]] }, style),
  );
  const widest = changes.reduce((best, { typeset }, i) => (typeset.width > changes[best].typeset.width ? i : best), 0);
  const count = changes.reduce((most, { typeset }) => Math.max(most, typeset.glyphs.length), 0);
  site.countNodes(count, "glyphs");
  for (let index = 0; index < count; index++) {
    const letter = await letterAt(index, site);
    if (!letter) return;
    const { fields } = letter;
    const places: Key<NodeFields>[] = [];
    const shown = new Map<Outline, Key<NodeFields>[]>();
    let last: Key<NodeFields>[] | undefined;
    for (const [change, { at, typeset }] of changes.entries()) {
      const glyph: Glyph | undefined = typeset.glyphs[index];
      const outline = glyph?.outline;
      if (outline && !shown.has(outline)) shown.set(outline, change > 0 ? [{ at: changes[0].at, visible: false }] : []);
      const keys = outline && shown.get(outline);
      if (keys !== last) {
        last?.push({ at, visible: false });
        keys?.push({ at, visible: true });
      }
      last = keys;
      const translate = glyph && placeOf(glyph, origins[change], style);
      if (translate && `${translate}` !== `${places.at(-1)?.translate}`) places.push({ at, translate, ease: "step" });
    }
    // The author's delay is for the author's keys alone.
    const delay = -(fields.delay ?? 0);
    const children: Record<string, NodeSpec> = {};
    for (const [i, [outline, keys]] of [...shown].entries()) {
      children[`glyph${i}`] = { ...(await glyphContent(outline, style)), keys, delay };
    }
    // Its place in the widest string stands for it wherever bounds are taken before any keys.
    const resting = changes[widest].typeset.glyphs[index];
    const translate = resting ? placeOf(resting, origins[widest], style) : places[0].translate;
    const outer = site.manager.addNode(`${index}`, { translate, keys: places }, site.node);
    letter.add({ ...fields, children }, outer, "letter");
  }
}
