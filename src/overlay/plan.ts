// An overlay's tree, arranged for drawing. Most nodes, such as the glyphs of a word, never change within their parent.
// They are folded into the nearest node that does, so that a frame asks the manager about that one alone.
import type { Curve, OverlayView, OwnTraits } from "../anim/overlay-view.js";
import type { NodeId, Piece } from "../anim/types.js";
import { IDENTITY, multiply } from "../math/affine.js";
import { transformBox } from "../math/box.js";
import type { Affine, Box } from "../math/types.js";
import { shapeMesh } from "../meshes/tessellate.js";
import type { Mesh, Shape } from "../scene/geometry.js";
import { lengthOf } from "../scene/instanced-mesh.js";
import type { ImageTexture } from "../scene/material.js";
import { geometryBox, unionBox } from "../scene/shape-bounds.js";
import { type Rgba, rgbaOf, WHITE } from "./display-list.js";

/** A colour that changes, as pieces over an interval. */
export type ChangingColor = (from: number, to: number) => Piece<Rgba>[];

interface Paint {
  /** It is white if the colour changes. */
  tint: Rgba;
  changing?: ChangingColor;
  texture?: ImageTexture;
}

/** A mesh, or its triangles that have one material. */
export interface Part {
  paint: Paint;
  mesh: Mesh;
  /** If it is a curve, `mesh` gives only its bounds, and what is drawn is cut for the picture. */
  curve?: Curve;
  slot?: number;
  usesVertexColors: boolean;
  carrierFromMesh: Affine;
}

/** A node that moves, fades or hides by itself, with the nodes that it carries. The top of the tree has no `node`. */
export interface Carrier {
  kind: "carrier";
  node?: NodeId;
  hasOpacity: boolean;
  /** It holds all of its runs, in its own space. */
  box: Box;
  steps: Step[];
}

export type Step =
  | Carrier
  /** Parts in a row that move with their carrier, and share any change of colour. */
  | { kind: "run"; parts: Part[]; box: Box }
  /** A mesh whose vertices move. */
  | { kind: "deforming"; node: NodeId; parts: Part[] }
  | { kind: "clipped"; steps: Step[]; window: Step[] };

/** What a node inherits, and the list to which its steps go. */
interface Context {
  carrier: Carrier;
  steps: Step[];
  carrierFromParent: Affine;
  paint: Paint;
}

const POINT: Box = { min: [0, 0, 0], max: [0, 0, 0] };

export function planOf(view: OverlayView): Carrier {
  const { manager } = view;
  const materials = new Map<string, Paint>();
  const shapes = new Map<string, Mesh>();

  function addChildren(nodes: readonly NodeId[], context: Context): void {
    if (nodes.length === 0) return;
    const children = nodes.map((node) => ({ node, traits: view.traitsOf(node) }));
    const clipped = children.some(({ traits }) => traits.isWindow) && { steps: [], window: [] };
    if (clipped) context.steps.push({ kind: "clipped", ...clipped });
    for (const { node, traits } of children) {
      if (traits.isAlwaysHidden) continue;
      addNode(
        node,
        traits,
        clipped ? { ...context, steps: traits.isWindow ? clipped.window : clipped.steps } : context,
      );
    }
  }

  function addNode(node: NodeId, traits: OwnTraits, above: Context): void {
    const paint = ownPaint(traits) ?? above.paint;
    let context: Context;
    if (traits.isRigid && !traits.hasOpacity) {
      const local = view.localAffine(node, 0);
      const carrierFromParent = multiply(local, above.carrierFromParent, local);
      context = { carrier: above.carrier, steps: above.steps, carrierFromParent, paint };
    } else {
      const carrier: Carrier = { kind: "carrier", node, hasOpacity: traits.hasOpacity, box: POINT, steps: [] };
      above.steps.push(carrier);
      context = { carrier, steps: carrier.steps, carrierFromParent: IDENTITY, paint };
    }
    const parts = partsOf(node, context);
    if (manager.isDeforming(node)) context.steps.push({ kind: "deforming", node, parts });
    else for (const part of parts) addPart(part, context);
    addChildren(manager.children(node), context);
  }

  /** A mesh that has materials or colours of its own, as an SVG and an image have, keeps them unless a `material` is given. */
  function partsOf(node: NodeId, { paint, carrierFromParent: carrierFromMesh }: Context): Part[] {
    const geometry = manager.geometry(node);
    if (!geometry) return [];
    const mesh = geometry.type === "mesh" ? geometry.mesh : meshOf(geometry);
    if (lengthOf(mesh, "indices") === 0) return [];
    const curve = view.curveOf(node);
    if (curve) return [{ paint, mesh, curve, usesVertexColors: true, carrierFromMesh }];
    const own = (geometry.type === "mesh" && geometry.materials) || [];
    const isRepainted = manager.materialOf(node) !== undefined;
    if (isRepainted || (own.length === 0 && !mesh.colors)) {
      return [{ paint, mesh, usesVertexColors: own.length === 0, carrierFromMesh }];
    }
    const paints = own.length > 0 ? own.map(materialPaint) : [{ tint: WHITE }];
    const slotOf = (slot: number): number | undefined => (paints.length > 1 ? slot : undefined);
    return paints.map((paint, slot) => ({ paint, mesh, slot: slotOf(slot), usesVertexColors: true, carrierFromMesh }));
  }

  function meshOf(shape: Shape): Mesh {
    const mesh = shapes.get(JSON.stringify(shape)) ?? shapeMesh(shape);
    shapes.set(JSON.stringify(shape), mesh);
    return mesh;
  }

  function ownPaint({ color, material }: OwnTraits): Paint | undefined {
    if (!color) return material === undefined ? undefined : materialPaint(material);
    return paintOf(color.isStill, (from, to) =>
      color.pieces(from, to).map((piece) => ({ ...piece, start: [...piece.start, 1], end: [...piece.end, 1] })),
    );
  }

  function materialPaint(name: string): Paint {
    const known = materials.get(name);
    if (known) return known;
    const paint = paintOf(manager.isMaterialStill(name), (from, to) =>
      manager.materialPieces(name, from, to).map(({ start, end, ...times }) => ({
        ...times,
        start: rgbaOf(start.color, start.opacity),
        end: rgbaOf(end.color, end.opacity),
      })),
    );
    const { texture } = manager.materialMaps(name);
    if (texture && "image" in texture) paint.texture = texture;
    materials.set(name, paint);
    return paint;
  }

  const carrier: Carrier = { kind: "carrier", hasOpacity: false, box: POINT, steps: [] };
  const roots = manager.nodes().filter((node) => manager.parent(node) === undefined);
  addChildren(roots, { carrier, steps: carrier.steps, carrierFromParent: IDENTITY, paint: { tint: WHITE } });
  return carrier;
}

const paintOf = (isStill: boolean, changing: ChangingColor): Paint =>
  isStill ? { tint: changing(0, 0)[0].start } : { tint: WHITE, changing };

function addPart(part: Part, { carrier, steps }: Context): void {
  const box = transformBox(part.carrierFromMesh, geometryBox({ type: "mesh", mesh: part.mesh }));
  carrier.box = unionBox(carrier.box, box);
  const last = steps.at(-1);
  if (last?.kind === "run" && last.parts[0].paint.changing === part.paint.changing) {
    last.parts.push(part);
    last.box = unionBox(last.box, box);
  } else steps.push({ kind: "run", parts: [part], box });
}
