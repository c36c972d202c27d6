// Text, formulas, extrusions, combinations and captions, for a program with no script.
import * as check from "../anim/database/checks.js";
import { type ByHand, checksOf, checkValues } from "../anim/database/table-checks.js";
import type { AnimationManager } from "../anim/manager.js";
import type { NodeId, NodeRef } from "../anim/types.js";
import { diskFiles } from "../assets/disk-files.js";
import type { AssetOptions } from "../assets/load.js";
import type { Problem } from "../base/errors.js";
import { CAPTION_FIELDS, type Caption } from "../scene/caption.js";
import type { Table } from "../scene/field.js";
import { FLAT_SHAPES } from "../scene/flat-shapes.js";
import { DEFAULT_SETTINGS, type Settings } from "../scene/settings.js";
import type { Letter } from "./letters.js";
import type { CaptionOptions, ExtrusionOptions, MathOptions, TextOptions, TypesetOptions } from "./options.js";
import { ShapeSources, type Warn } from "./sources.js";

const anyString: check.Check<unknown> = (value, name) =>
  typeof value === "string" ? value : check.refuse(value, name, "a string");

const LETTERS = { letters: check.map, stagger: check.number };

/** `more` are the options that scripts do not have in this map. */
function checked<Options>(given: Options, table: Table, more: ByHand, needed?: string): Options {
  const values = checkValues(given, "The options", new Map([...checksOf(table, more), ...Object.entries(more)]));
  if (needed && !(needed in values)) more[needed](undefined, needed);
  return values as Options;
}

async function collecting(work: (warn: Warn) => Promise<void>): Promise<Problem[]> {
  const warnings: Problem[] = [];
  await work((message) => warnings.push({ message }));
  return warnings;
}

async function addLetters(
  manager: AnimationManager,
  node: NodeId,
  letters: Letter[],
  options: TypesetOptions,
): Promise<void> {
  const { staggered } = await import("./letters.js");
  for (const [index, letter] of letters.entries()) {
    manager.addNode(`${index}`, letter(staggered(options.letters ?? {}, index, options.stagger)), node);
  }
}

/** Makes a text's glyphs children of `node`, named `0`, `1` and so on. Gives its warnings. */
export function placeText(
  manager: AnimationManager,
  node: NodeRef,
  options: TextOptions,
  { files = diskFiles }: AssetOptions = {},
): Promise<Problem[]> {
  return collecting(async (warn) => {
    const string: check.Check<unknown> = (value, name) =>
      typeof value === "function" ? value : anyString(value, name);
    const text = checked(options, FLAT_SHAPES.text.fields, { ...LETTERS, string, clip: check.map }, "string");
    const id = manager.find(node);
    const { textLetters } = await import("./letters.js");
    await addLetters(manager, id, await textLetters(text, new ShapeSources(files), warn), text);
  });
}

/** As `placeText`, for a formula in TeX. */
export function placeMath(manager: AnimationManager, node: NodeRef, options: MathOptions): Promise<Problem[]> {
  return collecting(async () => {
    const math = checked(options, FLAT_SHAPES.math.fields, { ...LETTERS, tex: anyString }, "tex");
    const id = manager.find(node);
    const { mathLetters } = await import("./letters.js");
    await addLetters(manager, id, await mathLetters(math, new ShapeSources(diskFiles)), math);
  });
}

/** Makes an outline the geometry of `node`, or each colour of an SVG file a child of it. Gives its warnings. */
export function placeExtrusion(
  manager: AnimationManager,
  node: NodeRef,
  options: ExtrusionOptions,
  { files = diskFiles }: AssetOptions = {},
): Promise<Problem[]> {
  return collecting(async (warn) => {
    const extrusion = checked(options, FLAT_SHAPES.extrude.fields, {});
    const id = manager.find(node);
    const { addExtrusion } = await import("./extrusion.js");
    const isRepainted = manager.materialOf(id) !== undefined;
    await addExtrusion(manager, id, extrusion, { sources: new ShapeSources(files), warn, isRepainted });
  });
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
export async function makeCaption(
  options: CaptionOptions,
  { files = diskFiles, size = DEFAULT_SETTINGS.size }: AssetOptions & Partial<Pick<Settings, "size">> = {},
): Promise<Caption> {
  const caption = checked(options, CAPTION_FIELDS, { text: anyString, math: anyString });
  const { setCaption } = await import("./caption.js");
  return setCaption(caption, size, new ShapeSources(files), () => {});
}
