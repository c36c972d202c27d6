// Draws the picked node's handles over the picture.
import type { Vec2, Vec3 } from "../../../math/types.js";
import { add, cross, length, normalized, scaled } from "../../../math/vector.js";
import type { Handle, NodePose } from "../../protocol.js";
import { byId, svg } from "../dom.js";
import { state, watch } from "../state.js";
import { type Grip, originWith, Screen } from "./handle-drag.js";

/** A handle's radius, in pixels. */
const REACH = 62;
/** An arm that would be shorter than this points at the eye, and is left out. */
const LEAST_ARM = 14;
const RING_STEPS = 48;
/** The corners of each face of a box. */
const FACES = [1, 2, 4].flatMap((bit, axis, bits) => {
  const [u, v] = [bits[(axis + 1) % 3], bits[(axis + 2) % 3]];
  return [0, bit].map((first) => [first, first + u, first + u + v, first + v]);
});

export const screenOf = ({ pictureFromWorld }: NodePose): Screen =>
  new Screen(pictureFromWorld, [byId("frame").clientWidth, byId("frame").clientHeight]);

export function showHandles(): void {
  watch(["pose", "tool", "posed", "isPlaying"], draw);
  new ResizeObserver(draw).observe(byId("frame"));
}

const pathThrough = (points: readonly Vec2[]): string =>
  `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

function grip(handle: Handle, which: Grip, ...shapes: SVGElement[]): SVGElement {
  const isLocked = which === "middle" ? handle.locks.every(Boolean) : handle.locks[which];
  const color = which === "middle" || handle.value.length === 1 ? "single" : `axis-${which}`;
  return svg("g", { class: `grip ${color}${isLocked ? " locked" : ""}`, "data-grip": which }, ...shapes);
}

/** A thin line to see, and a thick one to hit. */
const stroked = (d: string): SVGElement[] => ["reach", "line"].map((name) => svg("path", { class: name, d }));

function draw(): void {
  const { pose, tool, posed, isPlaying } = state;
  const handle = !isPlaying && pose?.handles[tool];
  const layer = byId("handles");
  layer.replaceChildren();
  if (!handle) return;
  const screen = screenOf(pose);
  const point = tool === "move" && posed?.field === handle.field ? originWith(handle, posed.value) : handle.origin;
  const middle = screen.pixelOf(point);
  if (!middle) return;
  const axes: Vec3[] = [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ];
  // Three axes at right angles show, all together, as two that face the eye do.
  const radius = (REACH * Math.SQRT2) / Math.hypot(...axes.flatMap((axis) => screen.slope(point, axis)));
  const tip = (way: Vec3): Vec2 => {
    const [x, y] = screen.slope(point, scaled(way, radius));
    return [middle[0] + x, middle[1] + y];
  };
  if (tool === "turn") {
    const rings = handle.directions.map((plane, index) => {
      const [u, v] = plane.map(normalized);
      // The overlay is flat, so only the ring that faces the eye is of use there.
      if (pose.isFlat && Math.abs(cross(u, v)[2]) < 0.1) return "";
      const angles = Array.from({ length: RING_STEPS + 1 }, (_, step) => (2 * Math.PI * step) / RING_STEPS);
      const ring = angles.map((angle) => tip(add(scaled(u, Math.cos(angle)), scaled(v, Math.sin(angle)))));
      return grip(handle, index, ...stroked(pathThrough(ring)));
    });
    layer.append(...rings);
    return;
  }
  if (tool === "move" && !posed)
    layer.append(grip(handle, "middle", svg("path", { class: "body", d: bodyOf(pose, screen) })));
  for (const [index, [way]] of handle.directions.entries()) {
    const [x, y] = tip(length(way) > 0 ? normalized(way) : axes[index]);
    if (Math.hypot(x - middle[0], y - middle[1]) < LEAST_ARM) continue;
    const degrees = (180 * Math.atan2(y - middle[1], x - middle[0])) / Math.PI;
    const head = tool === "move" ? "M-4 -6L10 0L-4 6z" : "M-5 -5h10v10h-10z";
    const end = svg("path", { class: "end", d: head, transform: `translate(${x} ${y}) rotate(${degrees})` });
    layer.append(grip(handle, index, ...stroked(pathThrough([middle, [x, y]])), end));
  }
  layer.append(grip(handle, "middle", svg("circle", { class: "hub", cx: middle[0], cy: middle[1], r: 8 })));
}

/** The node's box can be dragged too, unless it would leave too little of the picture to orbit by, as a floor's would. */
function bodyOf({ corners }: NodePose, screen: Screen): string {
  const pixels = corners.flatMap((corner) => [screen.pixelOf(corner)].filter((pixel) => pixel !== undefined));
  const { clientWidth, clientHeight } = byId("frame");
  const side = (axis: number, most: number): number => {
    const places = pixels.map((pixel) => Math.min(Math.max(pixel[axis] / most, 0), 1));
    return Math.max(...places) - Math.min(...places);
  };
  if (pixels.length < 8 || side(0, clientWidth) * side(1, clientHeight) > 0.8) return "";
  // Faces that wind opposite ways would cancel.
  const wound = (face: Vec2[]): Vec2[] => {
    const [a, b, c] = face;
    return (b[0] - a[0]) * (c[1] - a[1]) < (b[1] - a[1]) * (c[0] - a[0]) ? face.toReversed() : face;
  };
  return FACES.map((face) => `${pathThrough(wound(face.map((corner) => pixels[corner])))}z`).join("");
}
