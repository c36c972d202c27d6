// A listing as nodes. Its `page` scrolls, and holds runs of glyphs, each under a line that dims it.
import type { NodeFields, NodeSpec } from "../../anim/types.js";
import { InputError } from "../../base/errors.js";
import { counted } from "../../base/wording.js";
import { hasExpression } from "../../expression/expression.js";
import type { Vec3 } from "../../math/types.js";
import { centerOf, type Rectangle } from "../../meshes/contour.js";
import { SHIPPED_FONTS } from "../../scene/font.js";
import { MARGIN, overlaySize } from "../../scene/picture-frame.js";
import { alignmentOf } from "../changes/alignment.js";
import { type ContentKey, keysOf, type Play, playerOf, spanOf } from "../changes/keys.js";
import { runKeys, runsOf, type Stage } from "../changes/runs.js";
import { readFonts } from "../fonts.js";
import { quad } from "../glyph-meshes.js";
import type { Site } from "../kind.js";
import { diff } from "./diff.js";
import { GlyphAdder } from "./glyph-adder.js";
import { type Listing, ListingSetter, type Token } from "./listing.js";
import { type CodeFields, type CodeOptions, type CodeStyle, LINE } from "./options.js";
import { readCode, type Source } from "./read-code.js";
import { type Tracks, timelineOf } from "./timeline.js";
import { View } from "./view.js";

/** The overlay's height between its margins. */
const ROOM = overlaySize([1, 1])[1] * (1 - 2 * MARGIN);

const UNIT_SQUARE = quad({ min: [-0.5, -0.5], max: [0.5, 0.5] }, 1, 0);

/** A listing's parts, once they are read. `play` is for keys that follow the edits, and `playView` for those of the view. */
interface Parts {
  listings: readonly Listing[];
  stages: readonly Stage<Token>[];
  view: View;
  style: CodeStyle;
  play: Play;
  playView: Play;
}

export async function addCode(options: CodeOptions, style: CodeStyle, site: Site): Promise<void> {
  const { lines, size } = style;
  const sources = await readCode(options, site);
  const [first, last] = typeof lines === "object" ? lines : [1, Infinity];
  const [typed, focus] = (["typed", "focus"] as const).map((field) => keysOf<CodeFields>(options, [field], site));
  await checkRanges(sources, style, focus, site);
  const listings = await setListings(sources, style, [first, last], site);
  const fitting = focus.length > 0 && !lines ? Math.max(1, Math.floor(ROOM / (size * LINE.height))) : Infinity;
  const height = typeof lines === "number" ? lines : fitting;
  const stages = listings.map(({ tokens }, i): Stage<Token> => {
    return { ...sources[i], glyphs: tokens, places: tokens.map(({ at }) => [at[0] * size, at[1] * size, 0]) };
  });
  const tracks: Tracks = {
    stage: sources.map(({ at, ease }, i) => ({ at, ease, translate: [i, 0, 0] })),
    typed: typed.map(({ at, ease, values }) => ({ at, ease, translate: [values.typed ?? 1, 0, 0] })),
    focus: focus.map(({ at, ease, values }) => ({ at, ease, translate: [...(values.focus ?? [1, 1]), 0] })),
  };
  const [span, play] = [spanOf(options), playerOf(options)];
  function add(interval: readonly [number, number], playView: Play, repeat?: CodeOptions["repeat"]): Promise<void> {
    const view = new View(timelineOf(tracks, span, interval, repeat), listings, height, first);
    return addListing({ listings, stages, view, style, play, playView }, height, site);
  }
  if (![...tracks.typed, ...tracks.focus].some(({ translate }) => hasExpression(translate))) return add(span, play);
  // An expression has no end, so it is followed through the whole clip, and a second on each side for the shutter.
  await site.withFrames((frames, delay) =>
    add([-1 - delay, (frames?.duration ?? 0) + 1 - delay], playerOf({}), options.repeat),
  );
}

async function checkRanges(
  sources: readonly Source[],
  { lines }: CodeStyle,
  focus: readonly ContentKey<CodeFields>[],
  site: Site,
): Promise<void> {
  const count = Math.max(...sources.map(({ code }) => code.split("\n").length));
  const [top, bottom] = typeof lines === "object" ? [lines[0], Math.min(lines[1], count)] : [1, count];
  const ranges = [
    { field: ["lines"], range: lines },
    ...focus.map(({ path, values }) => ({ field: [...path, "focus"], range: values.focus })),
  ];
  for (const { field, range } of ranges) {
    if (typeof range !== "object" || hasExpression(range)) continue;
    await site.blame(field, () => {
      if (range[0] > range[1]) throw new InputError("The last line cannot come before the first.");
      if (range[0] > count) throw new InputError(`The code has only ${counted(count, "line")}.`);
      if (range[0] > bottom || range[1] < top)
        throw new InputError(`Only the lines from ${top} to ${bottom} are shown.`);
      if (range === lines && !range.every(Number.isInteger)) throw new InputError("Lines have whole numbers.");
    });
  }
}

async function setListings(
  sources: readonly Source[],
  style: CodeStyle,
  [first, last]: readonly [number, number],
  site: Site,
): Promise<Listing[]> {
  const fonts = await readFonts(style, site);
  // Inter has the Greek, Cyrillic and signs that a font for code may lack.
  if (sources.some(({ code }) => /\P{ASCII}/u.test(code)))
    fonts.push((await site.sources.typeface(SHIPPED_FONTS[0])).at(style.weight));
  const setter = await site.blame("font", () => new ListingSetter(fonts, style));
  const listings: Listing[] = [];
  for (const source of sources) listings.push(await site.blame(source.field, () => setter.set(source, first, last)));
  for (const note of setter.notes) site.warn("font", note);
  return listings;
}

async function addListing(parts: Parts, height: number, site: Site): Promise<void> {
  const { listings, stages, view, style, play, playView } = parts;
  const { size } = style;
  const boxes = listings.map(({ width, rows }): Rectangle => {
    return { min: [0, LINE.above - Math.min(rows.length, height) * LINE.height], max: [width, LINE.above] };
  });
  const { origins, resting } = alignmentOf(boxes, style, site);
  function staged(fieldsAt: (stage: number) => Omit<NodeFields, "light">): NodeSpec {
    const keys = stages.length > 1 ? stages.map(({ at, ease }, stage) => ({ at, ease, ...fieldsAt(stage) })) : [];
    return { ...fieldsAt(resting), ...play(keys) };
  }
  const corner = site.addChild(
    "listing",
    staged((stage) => ({ translate: [-origins[stage][0] * size, -origins[stage][1] * size, 0] })),
  );
  // It is never drawn. It gives the listing bounds that neither typing nor scrolling changes.
  const frame = staged((stage) => {
    const { min, max } = boxes[stage];
    const [x, y] = centerOf(boxes[stage]);
    return { translate: [x * size, y * size, 0], scale: [(max[0] - min[0]) * size, (max[1] - min[1]) * size, 1] };
  });
  site.addChild("frame", { ...frame, opacity: 0, geometry: { type: "mesh", mesh: UNIT_SQUARE } }, corner);

  const { translate, keys } = view.scrolling(size * LINE.height);
  // Bounds that are taken before any keys must be the frame's alone, so a page that changes is hidden until they apply.
  const isStill = keys.length === 0 && stages.length === 1;
  const shown = isStill
    ? {}
    : { visible: false, ...playView([...keys, { at: keys[0]?.at ?? stages[0].at, visible: true }]) };
  const page = site.addChild("page", { translate, ...shown }, corner);
  const changes = listings.slice(1).map((after, i) => diff(listings[i], after, size * LINE.height));
  const runs = runsOf(stages, changes, {
    keepsNodes: true,
    originOf: (): Vec3 => [0, 0, 0],
    groupOf: ({ row }) => (view.dims ? `${row}` : ""),
  });
  const glyphs = new GlyphAdder(view, playView, style, site);
  for (const [index, run] of runs.entries()) {
    const rows = run.poses.map(({ translate }) => run.members[0].glyph.row - translate[1] / (size * LINE.height));
    const opacity = view.dims ? view.opacity(rows, run.poses[0].stage) : 1;
    if (opacity === 0) continue;
    const line =
      opacity === 1
        ? page
        : site.addChild(`line${index}`, typeof opacity === "number" ? { opacity } : playView(opacity), page);
    await glyphs.add(run, site.addChild(`run${index}`, play(runKeys(run, stages)), line));
  }
}
