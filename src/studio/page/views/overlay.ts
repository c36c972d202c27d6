// Drawn over the picture: every node's `path` and IK target, and the picked node's box and course.
import type { Vec3 } from "../../../math/types.js";
import type { Guides, NodePose } from "../../protocol.js";
import { byId, diamond, svg } from "../dom.js";
import { Screen } from "../pose/handle-drag.js";
import { state, watch } from "../state.js";

/** Lines are cut where they come this close to the eye's plane. */
const NEAR = 1e-3;
const MAX_KEYS = 120;

export function showOverlay(): void {
  watch(["track", "pose", "guides", "posed"], draw);
  new ResizeObserver(draw).observe(byId("frame"));
}

function draw(): void {
  const { pose, guides } = state;
  byId("overlay").replaceChildren(...(guides ? guideShapes(guides) : []));
  // While a node is dragged, its box and its course are those of before.
  if (pose && !state.posed) drawPicked(pose);
}

/** Returns a function that takes a world point to (x·w, y·w, w), in the overlay's pixels. */
function projector(pictureFromWorld: number[]): (point: Vec3) => Vec3 {
  const screen = new Screen(pictureFromWorld, [byId("frame").clientWidth, byId("frame").clientHeight]);
  return (point) => screen.lift(point);
}

const polyline = (points: Vec3[]): string =>
  points.map((point, i) => (i > 0 ? line(points[i - 1], point) : "")).join("");

function guideShapes({ pictureFromWorld, paths, ikTargets, frustum = [] }: Guides): SVGElement[] {
  const project = projector(pictureFromWorld);
  const lines = (lists: Vec3[][]): string => lists.map((points) => polyline(points.map(project))).join("");
  const crosses = ikTargets
    .map(({ target }) => project(target))
    .map(([x, y, w]) => (w > NEAR ? `${diamond(x / w, y / w, 5)}M${x / w - 10} ${y / w}h20m-10 -10v20` : ""));
  const rim = frustum.map(([, corner], i) => [corner, frustum[(i + 1) % frustum.length][1]]);
  return [
    svg("path", { class: "guide frustum", d: lines([...frustum, ...rim]) }),
    svg("path", { class: "guide route", d: lines(paths) }),
    svg("path", { class: "guide ik", d: crosses.join("") + lines(ikTargets.map(({ end, target }) => [end, target])) }),
  ];
}

function drawPicked(pose: NodePose): void {
  const { track } = state;
  const project = projector(pose.pictureFromWorld);
  const marks = (points: Vec3[], radius: number): string =>
    points
      .map(project)
      .map(([x, y, w]) => (w > NEAR ? diamond(x / w, y / w, radius) : ""))
      .join("");
  const corners = pose.corners.map(project);
  const edges = corners.flatMap((from, i) => [1, 2, 4].map((bit) => (i & bit ? "" : line(from, corners[i | bit]))));
  const path = polyline(track?.path.map(project) ?? []);
  const keyTimes = new Set(track && track.keyTimes.length <= MAX_KEYS ? track.keyTimes : []);
  const keys = track?.path.filter((_, i) => keyTimes.has(track.times[i])) ?? [];
  byId("overlay").append(
    svg("path", { class: "box", d: edges.join("") }),
    svg("path", { class: "halo", d: path }),
    svg("path", { class: "path", d: path }),
    svg("path", { class: "keys", d: marks(keys, 4.5) }),
  );
}

function line(from: Vec3, to: Vec3): string {
  if (from[2] <= NEAR && to[2] <= NEAR) return "";
  function end(point: Vec3, other: Vec3): string {
    const fraction = point[2] > NEAR ? 0 : (NEAR - point[2]) / (other[2] - point[2]);
    const [x, y, w] = point.map((value, i) => value + (other[i] - value) * fraction);
    return `${(x / w).toFixed(1)} ${(y / w).toFixed(1)}`;
  }
  return `M${end(from, to)}L${end(to, from)}`;
}
