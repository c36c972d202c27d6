// Outlines and SVG drawings as geometry.
import { fileError } from "../assets/reading.js";
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import { boundsOf, centerOf, longerSide, rescaled } from "../meshes/contour.js";
import { identityOf, MeshCache } from "../meshes/mesh-cache.js";
import { extrude } from "../outlines/extrude.js";
import { difference, fill } from "../outlines/region.js";
import type { Drawing } from "../outlines/svg/drawing.js";
import type { Mesh } from "../scene/geometry.js";
import { overlaySize } from "../scene/picture-frame.js";
import type { Site } from "./kind.js";
import type { ExtrusionOptions } from "./kinds/extrude.js";
import { showImage } from "./kinds/image.js";

/** White, since a drawing's colours are in its vertices. */
const DRAWING_MATERIAL = "extrude:white";

/** The least and the most pixels on the longer side of a drawing's picture. */
const PICTURE_SIDES = [512, 4096];

const meshes = new MeshCache();

export async function addExtrusion(options: ExtrusionOptions, site: Site): Promise<void> {
  const { manager, node, sources } = site;
  const { file, outline, holes, size = 1, depth = 0, bevel = 0, keepColors } = options;
  if ((file === undefined) === (outline === undefined) || (holes && !outline)) {
    throw new InputError('An extrusion has either a "file", or an "outline" and its "holes".');
  }
  if (file === undefined) {
    const mesh = meshes.get(JSON.stringify(options), () => outlineMesh(options));
    return manager.set(node, { geometry: { type: "mesh", mesh } });
  }
  const drawing = await sources.drawing(file);
  const isRepainted = site.hasMaterial();
  if (site.isOverlay && depth === 0 && (keepColors || !isRepainted) && addPicture(drawing, size, site)) return;
  if (drawing.areas.length === 0) {
    const { drawsNothing } = await import("../outlines/svg/drawing.js");
    throw fileError(file, drawsNothing(drawing.notes).message);
  }
  for (const note of drawing.notes) site.warn("file", note);
  // A ray passes through two faces of a solid. The overlay draws only its outline.
  const hasTwoFaces = depth > 0 && !site.isOverlay;
  // With no colours and no bevel to tell them apart, walls between its areas would show only as flaws in glass.
  const isOne = isRepainted && !keepColors && bevel === 0;
  const frame = boundsOf(drawing.areas.flatMap(({ region }) => region));
  const materials = keepColors && isRepainted ? undefined : [DRAWING_MATERIAL];
  if (!manager.materials().includes(DRAWING_MATERIAL)) manager.addMaterial(DRAWING_MATERIAL, { color: [1, 1, 1] });
  for (const [index, area] of (isOne ? drawing.areas.slice(0, 1) : drawing.areas).entries()) {
    const mesh = meshes.get(`${identityOf(area)} ${size} ${depth} ${bevel} ${isOne} ${hasTwoFaces}`, () => {
      const region = isOne ? fill(drawing.areas.flatMap((each) => each.region)) : area.region;
      const opacity = hasTwoFaces ? 1 - Math.sqrt(1 - area.opacity) : area.opacity;
      return painted(extrude(region, { scale: size, depth, bevel, frame }), { ...area, opacity });
    });
    site.addChild(`${index}`, { geometry: { type: "mesh", mesh, materials } });
  }
}

/** Gives whether the drawing has a picture, which is then the node's one child. */
function addPicture({ picture }: Drawing, size: number, site: Site): boolean {
  // The node may be scaled, so the picture can fill the frame. It is soft unless it has twice the pixels that it covers.
  const side = Math.max(...site.size, (2 * size * site.size[1]) / overlaySize(site.size)[1], PICTURE_SIDES[0]);
  const image = picture?.draw(Math.min(Math.ceil(side), PICTURE_SIDES[1]));
  if (!picture || !image) return false;
  for (const note of picture.notes) site.warn("file", note);
  if (site.hasMaterial())
    site.warn("keepColors", "This drawing is shown as a picture, which a material does not tint.");
  const scale = size / Math.max(image.width, image.height);
  showImage(image, [scale * image.width, scale * image.height], {
    manager: site.manager,
    node: site.addChild("0", {}),
  });
  return true;
}

function painted(mesh: Mesh, { color, opacity }: Drawing["areas"][number]): Mesh {
  const rgba = [...color, opacity];
  return { ...mesh, colors: new Float32Array((4 * mesh.positions.length) / 3).map((_, i) => rgba[i % 4]) };
}

function outlineMesh({ outline = [], holes = [], size, depth = 0, bevel = 0 }: ExtrusionOptions): Mesh {
  if (holes.reduce((sum, hole) => sum + hole.length, outline.length) > LIMITS.outlinePoints) {
    throw new InputError(`The outline passes the limit of ${formatCount(LIMITS.outlinePoints)} points.`);
  }
  const bounds = boundsOf([outline]);
  const side = longerSide(bounds);
  const [outer, ...inner] = side > 0 ? rescaled([outline, ...holes], centerOf(bounds), 1 / side) : [[]];
  const whole = fill([outer]);
  if (whole.length === 0)
    throw new InputError("The outline has no area. It needs three points that are not in a line.");
  const region = difference(whole, fill(inner.flatMap((hole) => fill([hole]))));
  if (region.length === 0) throw new InputError("The outline has no area left once its holes are cut out.");
  return extrude(region, { scale: size ?? side, depth, bevel });
}
