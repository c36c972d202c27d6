// A text or a formula as nodes, one for each glyph. Where keys change it, the glyphs hang from runs that carry them.
import type { NodeId } from "../anim/types.js";
import { append } from "../base/lists.js";
import type { Vec3 } from "../math/types.js";
import { length, subtract } from "../math/vector.js";
import { type Glyph, inkOf, type Typeset } from "../outlines/typeset.js";
import { alignmentOf } from "./changes/alignment.js";
import { Classes, pathsOf } from "./changes/classes.js";
import { type KeyedOptions, keysOf, playerOf } from "./changes/keys.js";
import { matchRuns } from "./changes/match.js";
import { type Change, type Member, runKeys, runsOf, type Stage } from "./changes/runs.js";
import { glyphContent } from "./glyph-meshes.js";
import type { Site } from "./kind.js";
import { atPlace, letterAt, placeOf, type Style } from "./letters.js";

/** `field` holds the words, in the options or in their keys, and `set` makes glyphs of them. */
export async function addWords<Field extends string>(
  options: { [Name in Field]?: unknown } & KeyedOptions<{ [Name in Field]?: string }>,
  field: Field,
  set: (words: string) => Typeset | Promise<Typeset>,
  style: Style,
  site: Site,
): Promise<void> {
  const keys = keysOf<{ [Name in Field]?: unknown }>(options, [field], site);
  const typesets: Typeset[] = [];
  for (const { values, path } of keys)
    typesets.push(await site.blame([...path, field], () => set(values[field] as string)));
  for (const note of new Set(typesets.flatMap(({ notes }) => notes))) site.warn("font", note);
  // Words with no ink lie on the first baseline.
  const boxes = typesets.map(({ glyphs }) =>
    glyphs.length > 0 ? inkOf(glyphs) : ({ min: [0, 0], max: [0, 0] } as const),
  );
  const { origins, resting } = alignmentOf(boxes, style, site);
  const stages = typesets.map(({ glyphs }, i): Stage => {
    return { ...keys[i], glyphs, places: glyphs.map((glyph) => placeOf(glyph, origins[i], style)) };
  });
  const classes = new Classes(stages, origins, style.size);
  const changes = stages.slice(1).map((_, stage) => changeOf(stages, stage, classes));
  const classOf = (glyph: Glyph): string => pathsOf(glyph).at(-1) ?? "";
  const runs = runsOf(stages, changes, {
    groupOf: classOf,
    originOf: (glyph, stage) => classes.centre(classOf(glyph), stage),
  });

  const play = playerOf(options);
  await classes.add(resting, play, site);
  for (const [index, run] of runs.entries()) {
    const { members, first, last, poses } = run;
    const { node, delay } = classes.holderOf(classOf(members[0].glyph), site);
    const translate = poses.find(({ stage }) => stage === resting)?.translate;
    const spec = { translate, visible: first <= resting && resting <= last, delay, ...play(runKeys(run, stages)) };
    const parent = stages.length === 1 ? node : site.addChild(`run${index}`, spec, node);
    if (!(await addGlyphs(members, parent, style, site))) return;
  }
}

/** It tells whether their author's fields were sound. */
async function addGlyphs(
  members: readonly Member[],
  parent: NodeId | undefined,
  style: Style,
  site: Site,
): Promise<boolean> {
  site.countNodes(members.length, "glyphs");
  for (const { glyph, number, place } of members) {
    const letter = await letterAt(number, site);
    if (!letter) return false;
    const color = glyph.color && { material: { color: glyph.color, onlyColor: true } };
    letter.add({ ...color, ...atPlace(letter.fields, place), ...(await glyphContent(glyph.outline, style)) }, parent);
  }
  return true;
}

/** A class that both stages have keeps its glyphs to itself, and carries those that fade. */
function changeOf(stages: readonly Stage[], stage: number, classes: Classes): Change {
  const [before, after] = [stages[stage], stages[stage + 1]];
  const [leaving, coming] = [before, after].map(({ glyphs }) => {
    const byClass = new Map<string | undefined, number[]>();
    for (const [index, glyph] of glyphs.entries()) append(byClass, classes.shared(glyph, stage), index);
    return byClass;
  });
  const pairs = new Int32Array(before.glyphs.length).fill(-1);
  const signOf = ({ sign, outline }: Glyph): unknown => sign ?? outline;
  for (const [path, from] of leaving) {
    const to = coming.get(path) ?? [];
    const found = matchRuns(
      from.map((index) => signOf(before.glyphs[index])),
      to.map((index) => signOf(after.glyphs[index])),
      { distance: (i, j) => length(subtract(before.places[from[i]], after.places[to[j]])) },
    );
    for (const [i, j] of found.entries()) pairs[from[i]] = to[j] ?? -1;
  }
  function drift(index: number, isLeaving: boolean): Vec3 {
    const path = classes.shared((isLeaving ? before : after).glyphs[index], stage);
    return subtract(classes.centre(path, stage + 1), classes.centre(path, stage));
  }
  return { pairs, drift };
}
