// A run's glyphs as nodes: one for each colour, whose mesh has an instance for each glyph.
import type { NodeId, NodeSpec } from "../../anim/types.js";
import { append } from "../../base/lists.js";
import { add } from "../../math/vector.js";
import type { Outline } from "../../outlines/typeset.js";
import { instancedMesh, type MeshInstance } from "../../scene/instanced-mesh.js";
import type { Color } from "../../scene/material.js";
import type { Play } from "../changes/keys.js";
import type { Member, Run } from "../changes/runs.js";
import { type GlyphContent, glyphContent } from "../glyph-meshes.js";
import type { Site } from "../kind.js";
import { placeOf } from "../letters.js";
import type { Token } from "./listing.js";
import type { CodeStyle } from "./options.js";
import type { View } from "./view.js";

export class GlyphAdder {
  /** It is filled as outlines are met, so that one that never shows is not meshed. */
  private readonly contents = new Map<Outline, GlyphContent>();
  /** The first node of each colour has a material of its own, and the rest name that. */
  private readonly materials = new Map<Color | undefined, string | undefined>();

  /** `play` is for the keys of the view. */
  constructor(
    private readonly view: View,
    private readonly play: Play,
    private readonly style: CodeStyle,
    private readonly site: Site,
  ) {}

  async add({ members, first }: Run<Token>, parent: NodeId): Promise<void> {
    const { contents, materials, style, site } = this;
    for (const token of new Set(members.map(({ glyph }) => glyph.outline))) {
      for (const { outline } of token.glyphs)
        if (!contents.has(outline)) contents.set(outline, await glyphContent(outline, style));
    }
    const byColor = new Map<Color | undefined, Member<Token>[]>();
    for (const member of members) append(byColor, member.glyph.color, member);
    for (const [i, [color, own]] of [...byColor].entries()) {
      const material = materials.get(color) ?? { color, onlyColor: true };
      const node = site.addChild(`color${i}`, { material, ...this.contentOf(own, first) }, parent);
      if (typeof material !== "string") materials.set(color, site.manager.materialOf(node));
    }
  }

  /** Only a glyph that is being typed, or that has colours of its own, needs to be a node. */
  private contentOf(members: readonly Member<Token>[], first: number): Pick<NodeSpec, "geometry" | "children"> {
    const instances: MeshInstance[] = [];
    const nodes: [name: string, NodeSpec][] = [];
    for (const { glyph: token, indices, place } of members) {
      for (const glyph of token.outline.glyphs) {
        const typing = this.view.typing(indices, first, glyph.offset);
        if (typing === false) continue;
        const { geometry, children } = this.contents.get(glyph.outline) as GlyphContent;
        const translate = add(place, placeOf(glyph, [0, 0], this.style));
        if (typing === true && geometry && !children) instances.push({ mesh: geometry.mesh, translate });
        else {
          const spec = { translate, geometry, children, ...this.play(typing === true ? [] : typing) };
          nodes.push([`glyph${nodes.length}`, spec]);
        }
      }
    }
    this.site.countNodes(instances.length + nodes.length, "glyphs");
    const geometry = instances.length > 0 ? ({ type: "mesh", mesh: instancedMesh(instances) } as const) : undefined;
    return { geometry, children: Object.fromEntries(nodes) };
  }
}
