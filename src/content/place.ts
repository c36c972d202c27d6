// Text, formulas, images, extrusions, combinations and captions, for a program with no script.
import type { AnimationManager } from "../anim/manager.js";
import type { MaterialSpec, NodeRef, NodeSpec } from "../anim/types.js";
import { diskFiles } from "../assets/disk-files.js";
import { AssetLibrary } from "../assets/library.js";
import type { AssetOptions } from "../assets/load.js";
import type { Problem } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import { CAPTION_FIELDS, type Caption } from "../scene/caption.js";
import * as check from "../scene/checks.js";
import { type Refusal, rowsWhere, type Table, unkeyedIn } from "../scene/field.js";
import type { WithFonts } from "../scene/font.js";
import { DEFAULT_SETTINGS, type Settings } from "../scene/settings.js";
import { anyString, type ByHand, checksOf, checkValues } from "../scene/table-checks.js";
import type { CaptionOptions, CaptionStyle } from "./caption.js";
import type { CodeOptions } from "./code/options.js";
import type { FontReader } from "./fonts.js";
import type { ChildSite, ContentKind } from "./kind.js";
import { MARKED_AXES } from "./kinds/axes.js";
import { CODE } from "./kinds/code.js";
import { EXTRUDE, type ExtrusionOptions } from "./kinds/extrude.js";
import { IMAGE, type ImageOptions } from "./kinds/image.js";
import { MATH, type MathOptions } from "./kinds/math.js";
import { TEXT, type TextOptions } from "./kinds/text.js";
import { ContentSources, type Warn } from "./sources.js";

const LETTERS = { letters: check.map, stagger: check.number };

/** `more` checks the options that scripts do not have in this map, or have in another form. */
function checked<Options>(
  given: Options,
  table: Table,
  more: ByHand = {},
  needed?: string,
  refusal?: Refusal,
): Options {
  const checks = new Map([...checksOf(table, more), ...Object.entries(more)]);
  const values = checkValues(given, "The options", checks, refusal);
  if (needed && !(needed in values)) checks.get(needed)?.(undefined, needed);
  return values as Options;
}

/** The manager checks each ease as it takes it. */
function keyChecks({ fields, keyFields }: Pick<ContentKind<object>, "fields" | "keyFields">): ByHand {
  if (!keyFields) return {};
  const rows = rowsWhere(fields, (_, name) => keyFields.includes(name));
  return {
    keys: check.list((key) => checked(key, rows, { at: check.number, ease: (ease) => ease }, "at", unkeyedIn(fields))),
    repeat: check.oneOf("hold", "loop", "pingpong", "extend"),
  };
}

async function collecting(work: (warn: Warn) => Promise<void>): Promise<Problem[]> {
  const warnings: Problem[] = [];
  await work((message) => warnings.push({ message }));
  return warnings;
}

function fontReader(files: FileSource, warn: Warn): FontReader {
  return { sources: new ContentSources(files), warn: (_, message) => warn(message), blame: async (_, step) => step() };
}

/** Builds any kind of content on a program's node. A fault is thrown at once, since it has no line to be reported at. */
function place<Options extends object>(
  kind: ContentKind<Options>,
  manager: AnimationManager,
  ref: NodeRef,
  given: Options,
  {
    files = diskFiles,
    size = DEFAULT_SETTINGS.size,
    fps = DEFAULT_SETTINGS.fps,
    checks,
    isOverlay = false,
  }: AssetOptions & Partial<Pick<Settings, "size" | "fps">> & { checks?: ByHand; isOverlay?: boolean },
): Promise<Problem[]> {
  return collecting(async (warn) => {
    const options = checked(given, kind.fields, { ...checks, ...keyChecks(kind) }, kind.needs);
    const { letters = {}, stagger = 0, clip }: Partial<TextOptions> = options;
    const [node, assets] = [manager.find(ref), new AssetLibrary(files)];
    const childSite = (own: string, fields: NodeSpec): ChildSite => ({
      fields,
      add: (spec, parent = node, name = own) => manager.addNode(name, spec, parent),
    });
    await kind.build?.(options, {
      manager,
      node,
      isOverlay,
      ...fontReader(files, warn),
      assets,
      video: (_, file, playback) => assets.video(file, { ...playback, fps }, warn),
      report(_, error): never {
        throw error;
      },
      hasMaterial: () => manager.materialOf(node) !== undefined,
      addChild: (name, spec, parent = node) => manager.addNode(name, spec, parent),
      // Only scripts have a limit on their nodes.
      countNodes: () => {},
      glyph: async (index) => ({ ...childSite(`${index}`, letters), stagger }),
      child: async (name) => childSite(name, {}),
      material: async (_, value) => value as MaterialSpec,
      defaultClip: () => undefined,
      size,
      withFrames: (step) => step(clip, 0),
    });
  });
}

/** Makes a text's glyphs children of `node`, named `0`, `1` and so on. Gives its warnings. */
export function placeText(
  manager: AnimationManager,
  node: NodeRef,
  options: TextOptions,
  { files }?: AssetOptions,
): Promise<Problem[]>;
export function placeText(
  manager: AnimationManager,
  node: NodeRef,
  options: WithFonts<TextOptions>,
  assets?: AssetOptions,
): Promise<Problem[]>;
export function placeText(
  manager: AnimationManager,
  node: NodeRef,
  options: WithFonts<TextOptions>,
  { files = diskFiles }: AssetOptions = {},
): Promise<Problem[]> {
  const string: check.Check<unknown> = (value, name) => (typeof value === "function" ? value : anyString(value, name));
  return place(TEXT, manager, node, options, { files, checks: { ...LETTERS, string, clip: check.map } });
}

/** As `placeText`, for a formula in TeX. */
export function placeMath(manager: AnimationManager, node: NodeRef, options: MathOptions): Promise<Problem[]>;
export function placeMath(
  manager: AnimationManager,
  node: NodeRef,
  options: MathOptions,
  assets?: AssetOptions,
): Promise<Problem[]>;
export function placeMath(
  manager: AnimationManager,
  node: NodeRef,
  options: MathOptions,
  { files = diskFiles }: AssetOptions = {},
): Promise<Problem[]> {
  return place(MATH, manager, node, options, { files, checks: LETTERS });
}

/** Makes a listing of code, coloured by its syntax, below `node`. Gives its warnings. */
export function placeCode(
  manager: AnimationManager,
  node: NodeRef,
  options: CodeOptions,
  { files = diskFiles }: AssetOptions = {},
): Promise<Problem[]> {
  return place(CODE, manager, node, options, { files });
}

/** Makes an outline the geometry of `node`, or each colour of an SVG file a child of it. Gives its warnings. */
export function placeExtrusion(
  manager: AnimationManager,
  node: NodeRef,
  options: ExtrusionOptions,
  { files }?: AssetOptions,
): Promise<Problem[]>;
/** In an overlay, over a picture of `size`, an SVG file keeps its gradients, pictures and filters. */
export function placeExtrusion(
  manager: AnimationManager,
  node: NodeRef,
  options: ExtrusionOptions,
  where: AssetOptions & Partial<Pick<Settings, "size">> & { isOverlay?: boolean },
): Promise<Problem[]>;
export function placeExtrusion(
  manager: AnimationManager,
  node: NodeRef,
  options: ExtrusionOptions,
  { files, size, isOverlay }: AssetOptions & Partial<Pick<Settings, "size">> & { isOverlay?: boolean } = {},
): Promise<Problem[]> {
  return place(EXTRUDE, manager, node, options, { files, size, isOverlay });
}

/** Makes `node` an unlit picture. `fit` goes by a picture of `size`, and numbered images play at `fps`. Gives its warnings. */
export function placeImage(
  manager: AnimationManager,
  node: NodeRef,
  options: ImageOptions,
  { files, size, fps }: AssetOptions & Partial<Pick<Settings, "size" | "fps">> = {},
): Promise<Problem[]> {
  return place(IMAGE, manager, node, options, { files, size, fps });
}

/**
 * Gives a node that has `axes` its ticks, labels, grid and colour map. Call it once their keys and any camera are there.
 * Ranges that change need `clip`. In an overlay, say so with `isOverlay`, and add the other children afterwards.
 */
export function placeTicks(
  manager: AnimationManager,
  node: NodeRef,
  { clip, isOverlay, files }: AssetOptions & Pick<TextOptions, "clip"> & { isOverlay?: boolean } = {},
): Promise<Problem[]> {
  return place<object>(MARKED_AXES, manager, node, { clip }, { files, isOverlay, checks: { clip: check.map } });
}

/** Takes the geometry from below `node`, and gives it the one solid that its children make. Gives its warnings. */
export function combine(
  manager: AnimationManager,
  node: NodeRef,
  operation: "subtract" | "intersect" | "union",
): Promise<Problem[]> {
  return collecting(async (warn) => {
    check.oneOf("subtract", "intersect", "union")(operation, "The operation");
    const { planCombination } = await import("./combination.js");
    planCombination(manager, manager.find(node), operation, new Map(), warn)();
  });
}

/** Sets a caption, for `settings.captions`. Its lines are wrapped for a picture of `size`, 640 by 360 by default. */
export function makeCaption(
  options: CaptionOptions,
  { files, size }?: AssetOptions & Partial<Pick<Settings, "size">>,
): Promise<Caption>;
export function makeCaption(
  options: WithFonts<CaptionOptions>,
  setting?: AssetOptions & Partial<Pick<Settings, "size">>,
): Promise<Caption>;
export async function makeCaption(
  options: WithFonts<CaptionOptions>,
  { files = diskFiles, size = DEFAULT_SETTINGS.size }: AssetOptions & Partial<Pick<Settings, "size">> = {},
): Promise<Caption> {
  const caption = checked(options, CAPTION_FIELDS);
  const { setCaption } = await import("./caption.js");
  return setCaption(
    caption,
    size,
    fontReader(files, () => {}),
  );
}

/** Sets the lines of an .srt or .vtt file, for `settings.captions`. Each has the `style`, and overlapping ones are stacked. */
export async function loadCaptions(
  file: string,
  style: CaptionStyle = {},
  { files = diskFiles, size = DEFAULT_SETTINGS.size }: AssetOptions & Partial<Pick<Settings, "size">> = {},
): Promise<{ captions: Caption[]; warnings: Problem[] }> {
  const given = checked(
    style,
    rowsWhere(CAPTION_FIELDS, ({ type, only }) => type !== "wording" && !only),
  );
  const { subtitleCaptions } = await import("./subtitle-captions.js");
  const warnings: Problem[] = [];
  const reader = fontReader(files, (message) => warnings.push({ message }));
  return { captions: await subtitleCaptions(file, given, { size, reader, warnings, others: [] }), warnings };
}
