// All the words of a loaded script: the texts and formulas of both trees, and the captions.
import type { AnimationManager } from "../../anim/manager.js";
import { particleSourceOf } from "../../anim/particles.js";
import type { Scene } from "../../anim/scene-settings.js";
import type { NodeId } from "../../anim/types.js";
import { show } from "../../base/wording.js";
import { transformPoint, translationOf } from "../../math/affine.js";
import { boxCenter } from "../../math/box.js";
import type { Box, Vec2 } from "../../math/types.js";
import { distance } from "../../meshes/contour.js";
import { overlayViewOf } from "../../render/overlay-view.js";
import { type Caption, captionBox, captionOpacity } from "../../scene/caption.js";
import type { Settings } from "../../scene/settings.js";
import { geometryBox } from "../../scene/shape-bounds.js";
import { captionLocation, type TypesetNode, typesetNodes } from "../../script/origins.js";
import { opacityOf, overlayTree, sceneTree, type Tree } from "./trees.js";
import { cornersOf, type SeenGlyph, seenGlyph, seenWords, type Words } from "./words.js";

/** A glyph that is fainter than this is not there to be read. */
const FAINTEST = 0.2;
/** Words whose em is under this many pixels have been scaled away on purpose. */
const VANISHED = 0.25;

export function wordsOf(scene: Scene, settings: Settings): Words[] {
  const { manager } = scene;
  const view = overlayViewOf({ ...scene, settings });
  return [
    ...wordsIn(typesetNodes(scene, "nodes"), manager, (glyphs) => sceneTree(manager, settings, glyphs)),
    ...(view ? wordsIn(typesetNodes(scene, "overlay"), view.manager, (all) => overlayTree(view, settings, all)) : []),
    ...(settings.captions ?? []).map((caption) => captionWords(caption, settings)),
  ];
}

function wordsIn(all: TypesetNode[], manager: AnimationManager, treeOf: (glyphs: Set<NodeId>) => Tree): Words[] {
  // Words that fly about as particles are not there to be read.
  const nodes = all.filter(({ id }) => particleSourceOf(manager, id) === undefined);
  const ids = new Set(nodes.map(({ id }) => id));
  const shapesFrom = (node: NodeId): NodeId[] =>
    ids.has(node) ? [] : [...(manager.geometry(node) ? [node] : []), ...manager.children(node).flatMap(shapesFrom)];
  const glyphs = nodes.map((node) => node.glyphs.flatMap(shapesFrom));
  const tree = treeOf(new Set(glyphs.flat()));
  return nodes.map((node, i) => nodeWords(node, glyphs[i], tree));
}

function nodeWords({ id, size, location }: TypesetNode, glyphNodes: NodeId[], tree: Tree): Words {
  const { manager } = tree;
  const inks = glyphNodes.flatMap((node): [NodeId, Box][] => {
    const geometry = manager.geometry(node);
    return geometry ? [[node, geometryBox(geometry)]] : [];
  });
  return {
    name: show(tree.prefix + manager.path(id)),
    location,
    at(time) {
      if (!manager.isVisible(id, time) || opacityOf(manager, id, time) < FAINTEST) return undefined;
      const project = tree.projectionAt(time);
      const glyphs: SeenGlyph[] = [];
      let [em, opacity] = [0, 0];
      for (const [node, ink] of inks) {
        const level = manager.isVisible(node, time) ? opacityOf(manager, node, time) : 0;
        if (level < FAINTEST || tree.isClipped(node, time)) continue;
        const world = manager.worldAffine(node, time);
        const corners = cornersOf(ink).flatMap(([x, y]) => {
          const pixel = project(transformPoint(world, [x, y, ink.max[2]]));
          return pixel ? [pixel] : [];
        });
        if (corners.length < 4) continue;
        const [across, up] = [0, 1].map((i) => distance(corners[i], corners[i + 1]) / (ink.max[i] - ink.min[i]));
        const ownEm = size * Math.max(across, up);
        if (!(ownEm >= VANISHED)) continue;
        const [x, y] = boxCenter(ink);
        glyphs.push(seenGlyph(corners, () => tree.isCovered(node, transformPoint(world, [x, y, ink.max[2]]), time)));
        [em, opacity] = [Math.max(em, ownEm), Math.max(opacity, level)];
      }
      const origin = project(translationOf(manager.worldAffine(id, time)));
      return origin && seenWords(glyphs, { origin, em, opacity });
    },
  };
}

function captionWords(caption: Caption, { size }: Settings): Words {
  const { outlines, glyphs } = caption.lettering;
  const { x, y, em } = captionBox(caption, size);
  function glyphOf(glyph: (typeof glyphs)[number]): SeenGlyph[] {
    const numbers = outlines[glyph.outline].flat();
    const [xs, ys] = [0, 1].map((axis) => numbers.filter((_, i) => i % 2 === axis));
    const [min, max] = [Math.min, Math.max].map(
      (end): Vec2 => [x + em * (glyph.x + end(...xs)), y + em * (glyph.y + end(...ys))],
    );
    return numbers.length > 0 ? [seenGlyph(cornersOf({ min, max }), () => false)] : [];
  }
  return {
    name: "a caption",
    location: captionLocation(caption),
    at(time) {
      const opacity = captionOpacity(caption, time);
      return opacity < FAINTEST ? undefined : seenWords(glyphs.flatMap(glyphOf), { origin: [x, y], em, opacity });
    },
  };
}
