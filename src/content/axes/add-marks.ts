// Gives axes a node for each tick and label that any frame has. The manager moves them, and keys fade them in and out.
import { axesViewOf } from "../../anim/axes-view.js";
import type { Key, NodeFields, NodeId, NodeSpec } from "../../anim/types.js";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { numbersOf } from "../../meshes/axis-scale.js";
import { DEFAULT_SETTINGS } from "../../scene/settings.js";
import { readFonts } from "../fonts.js";
import type { ClipFrames, Site } from "../kind.js";
import { showImage } from "../kinds/image.js";
import { framesOf } from "../timed-text.js";
import { colorBar } from "./color-bar.js";
import { LabelSetter } from "./label-setter.js";
import { type Mark, Marks } from "./marks.js";
import { FACE_ON, type Viewpoint, viewpointAt } from "./viewpoint.js";

/** Seconds. A mark fades within the time for which it has room, so two labels never overlap even faintly. */
const FADE = 0.15;
const GRID_OPACITY = 0.25;

/** The first and last frames of a stretch in which a mark is shown. */
type Stay = [first: number, last: number];

/** `ticks` and `grid` are the groups that take the marks. */
export async function addMarks(
  site: Site,
  groups: Record<"ticks" | "grid", NodeId | undefined>,
  clip: ClipFrames | undefined,
): Promise<void> {
  const { manager, node, isOverlay } = site;
  const view = axesViewOf(manager, node);
  const { box, fields, delay } = view;
  if (!clip && !view.isStill)
    throw new InputError("Axes whose ranges change need `clip`, with the duration that they must cover.");
  const frames =
    clip && (!view.isStill || box.hasDepth) ? framesOf({ ...DEFAULT_SETTINGS, ...clip }) : [{ time: 0, from: 0 }];
  const scales = frames.map(({ time }) => view.scalesAt(time));
  const isNew = scales.map((each, frame) => frame === 0 || `${numbersOf(each)}` !== `${numbersOf(scales[frame - 1])}`);
  const viewpoints = frames.map(({ time }) => (box.hasDepth ? viewpointAt(manager, node, time, isOverlay) : FACE_ON));
  const setter = new LabelSetter(await readFonts(fields, site), fields.textSize);
  const marks = new Marks(
    view,
    setter,
    scales.filter((_, frame) => isNew[frame]),
  );

  const found = new Map<string, { mark: Mark; stays: Stay[] }>();
  let shown: Mark[] = [];
  for (const frame of frames.keys()) {
    if (isNew[frame] || box.hasDepth) shown = marks.at(scales[frame], viewpoints[frame].project);
    for (const mark of shown) {
      const key = `${mark.name} ${mark.tick.grid}`;
      const { stays } = found.get(key) ?? { stays: [] as Stay[] };
      const last = stays.at(-1);
      if (last?.[1] === frame - 1) last[1] = frame;
      else stays.push([frame, frame]);
      found.set(key, { mark, stays });
    }
    if (found.size > LIMITS.nodes / 10) throw new InputError("The ranges change too much: they pass too many ticks.");
  }

  const times = frames.map(({ time }) => time - delay);
  const facing =
    box.hasDepth &&
    facingOf(
      viewpoints,
      frames.map(({ from }) => from - delay),
    );
  for (const { mark, stays } of found.values()) {
    const spec: NodeSpec = { tick: mark.tick, ...showing(stays, times) };
    if ("size" in mark) spec.geometry = { type: "box", size: mark.size };
    else {
      const glyphs = await setter.glyphsOf(mark.label);
      const words: NodeSpec = {
        rotate: [0, facing ? 180 : 0, mark.isTurned ? (facing ? -90 : 90) : 0],
        children: glyphs,
      };
      spec.children = { "(label)": { translate: mark.offset, ...facing, children: { "(words)": words } } };
      site.countNodes(2 + Object.keys(glyphs).length, "labels");
    }
    site.countNodes(1, "ticks");
    manager.addNode(mark.name, spec, mark.tick.grid ? groups.grid : groups.ticks);
  }
}

/** Adds the groups for the marks. They come before the author's children, so that in the overlay those cover them. */
export async function addGroups(site: Site): Promise<Parameters<typeof addMarks>[1]> {
  const { box, fields } = await site.blame([], () => axesViewOf(site.manager, site.node));
  const { colormap } = fields;
  if (colormap) {
    const image = await site.blame("colormap", () => colorBar(colormap, box.drawn[0] === 1));
    showImage(image, [box.sides[0], box.sides[1]], {
      manager: site.manager,
      node: site.addChild("(colors)", { tick: {} }),
    });
  }
  const grid = fields.grid ? site.addChild("(grid)", { inline: true, opacity: GRID_OPACITY }) : undefined;
  return { grid, ticks: site.addChild("(ticks)", { inline: true }) };
}

/** A mark that the first frame lacks is hidden before any keys, so that it is no part of the bounds that `place` goes by. */
function showing(stays: readonly Stay[], times: readonly number[]): NodeSpec {
  const end = times.length - 1;
  const keys: Key<NodeFields>[] = stays[0][0] > 0 ? [{ at: times[0], visible: false, opacity: 0 }] : [];
  for (const [first, last] of stays) {
    const [from, to] = [times[first], times[last]];
    const fade = Math.min(FADE, (to - from) / 2);
    const most = fade / FADE;
    if (first > 0)
      keys.push({ at: from, visible: true, opacity: 0 }, { at: from + fade, opacity: last < end ? most : 1 });
    else if (last < end) keys.push({ at: from, visible: true, opacity: 1 });
    if (last < end) keys.push({ at: to - fade, opacity: first > 0 ? most : 1 }, { at: to, visible: false, opacity: 0 });
  }
  return keys.length > 0 ? { keys, visible: stays[0][0] === 0 } : {};
}

/** `lookAt` points a node's back at the eye, so the words inside it are turned round. */
function facingOf(viewpoints: readonly Viewpoint[], times: readonly number[]): NodeSpec {
  const keys = viewpoints.flatMap(({ eye }, frame): Key<NodeFields>[] =>
    frame > 0 && `${eye}` === `${viewpoints[frame - 1].eye}` ? [] : [{ at: times[frame], lookAt: eye, ease: "step" }],
  );
  return keys.length > 1 ? { keys } : { lookAt: viewpoints[0].eye };
}
