// Text and formulas as nodes: one for each glyph, with its origin at the glyph's centre.

import type { Key, NodeFields, NodeSpec } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import type { Expression } from "../expression/expression.js";
import type { Vec2, Vec3 } from "../math/types.js";
import { centerOf, type Rectangle } from "../meshes/contour.js";
import type { Font } from "../outlines/text/font.js";
import { type LayoutOptions, layOut } from "../outlines/text/layout.js";
import { type Glyph, inkOf, type Outline, type Typeset } from "../outlines/typeset.js";
import { DEFAULT_SETTINGS, type Settings } from "../scene/settings.js";
import { frameCount, frameTime, shutterInterval } from "../scene/timing.js";
import { glyphContent } from "./glyph-meshes.js";
import type { ClipFrames, Site } from "./kind.js";
import { INNER_LETTER, type TypesetOptions } from "./typesetting.js";

/** Makes a glyph's node from the fields that its author gives it. */
type Letter = (fields: NodeSpec) => Promise<NodeSpec>;

export interface Letters {
  letters: Letter[];
  /** Warnings of what is drawn otherwise than the text or its font says. */
  notes: readonly string[];
}

type Style = Required<Pick<TypesetOptions, "size" | "depth" | "bevel" | "anchor">>;

export type TextStyle = Style & LayoutOptions;

/** Seconds by which a string changes ahead of its frame, so that rounding cannot put the change inside the shutter. */
const EARLY = 1e-7;

/** Makes the glyphs children of the site's node, named `0`, `1` and so on. */
export async function addLetters({ letters, notes }: Letters, site: Site): Promise<void> {
  for (const note of notes) site.warn("font", note);
  site.countNodes(letters.length, "glyphs");
  for (const [index, letter] of letters.entries()) {
    const glyph = await site.glyph(index);
    if (!glyph) return;
    const { fields, stagger } = glyph;
    glyph.add(await letter(stagger === 0 ? fields : { ...fields, delay: (fields.delay ?? 0) + index * stagger }));
  }
}

const layoutOf = (style: TextStyle): LayoutOptions => ({ ...style, width: style.width && style.width / style.size });

export const textLetters = (string: string, fonts: readonly Font[], style: TextStyle): Letters =>
  stillLetters(layOut(string, fonts, layoutOf(style)), style);

/** Asks for the string once for each frame of the clip. `delay` is the whole of the text's own. */
export function timedLetters(
  string: (time: number) => string,
  fonts: readonly Font[],
  style: TextStyle,
  clip: ClipFrames | undefined,
  delay: number,
): Letters {
  if (!clip) throw new InputError("A string that is a function needs `clip`, with the duration that it must cover.");
  const layout = layoutOf(style);
  const changes: { at: number; typeset: Typeset }[] = [];
  let last: string | undefined;
  let glyphs = 0;
  for (const { time, from } of framesOf({ ...DEFAULT_SETTINGS, ...clip })) {
    const current = String(string(time - delay));
    if (current === last) continue;
    last = current;
    // Figures of one width keep a counter from shaking.
    const typeset = layOut(current, fonts, { ...layout, features: { tnum: 1 } });
    changes.push({ at: from - delay, typeset });
    glyphs += typeset.glyphs.length;
    if (glyphs > LIMITS.keys) {
      throw new InputError(`The text changes too much: its glyphs pass the limit of ${formatCount(LIMITS.keys)} keys.`);
    }
  }
  const notes = new Set(changes.flatMap(({ typeset }) => typeset.notes));
  return { letters: changingLetters(changes, style), notes: [...notes] };
}

/** Each frame's time, and a moment before it at which no shutter is open. */
function framesOf(settings: Settings): { time: number; from: number }[] {
  return Array.from({ length: Math.min(frameCount(settings), LIMITS.frames) }, (_, frame) => {
    const time = frameTime(frame, settings.fps);
    const [{ close }, { open }] = [frame - 1, frame].map((each) => shutterInterval(each, settings));
    return { time, from: Math.min(Math.max(time, close), open) - EARLY };
  });
}

function originOf({ min, max }: Rectangle, { anchor }: Style): Vec2 {
  const [x, y] = centerOf({ min, max });
  return [anchor.endsWith("left") ? min[0] : anchor.endsWith("right") ? max[0] : x, anchor.startsWith("base") ? 0 : y];
}

function placeOf({ outline, at }: Glyph, origin: Vec2, { size }: Style): Vec3 {
  const [x, y] = centerOf(outline.bounds);
  return [(at[0] + x - origin[0]) * size, (at[1] + y - origin[1]) * size, 0];
}

export function stillLetters({ glyphs, notes }: Typeset, style: Style): Letters {
  const origin = originOf(inkOf(glyphs), style);
  const letters = glyphs.map(
    (glyph): Letter =>
      async (fields) => {
        const place = placeOf(glyph, origin, style);
        const moved = (translate: readonly (number | Expression)[]): Vec3 =>
          translate.map((value, i) =>
            typeof value === "number" ? value + place[i] : value.plus(place[i]),
          ) as unknown as Vec3;
        return {
          ...(glyph.color && { material: { color: glyph.color, onlyColor: true } }),
          ...fields,
          ...(await glyphContent(glyph.outline, style)),
          translate: moved(fields.translate ?? [0, 0, 0]),
          keys: fields.keys?.map((key) => (key.translate ? { ...key, translate: moved(key.translate) } : key)),
        };
      },
  );
  return { letters, notes };
}

/** Each place in the string has every glyph that ever stands there, and shows one at a time. */
function changingLetters(changes: readonly { at: number; typeset: Typeset }[], style: Style): Letter[] {
  // The ink would differ from one string to the next.
  const ink = inkOf(changes.flatMap(({ typeset }) => typeset.glyphs));
  const origins = changes.map(({ typeset }) =>
    originOf({ min: [0, ink.min[1]], max: [typeset.width, ink.max[1]] }, style),
  );
  const widest = changes.reduce((best, { typeset }, i) => (typeset.width > changes[best].typeset.width ? i : best), 0);
  const count = changes.reduce((most, { typeset }) => Math.max(most, typeset.glyphs.length), 0);
  return Array.from({ length: count }, (_, index) => async (fields) => {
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
    return { translate, keys: places, children: { [INNER_LETTER]: { ...fields, children } } };
  });
}
