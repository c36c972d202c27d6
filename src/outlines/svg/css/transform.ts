// Transforms, from CSS and from view boxes, as matrices.
import type { Vec2 } from "../../../math/types.js";
import type { Rectangle } from "../../../meshes/contour.js";
import { concatenate, type Transform } from "../../path.js";
import type { XmlElement } from "../xml.js";
import type { Style } from "./style.js";
import { type Basis, degreesOf, lengthOf, NUMBER, numberOf, shortened, split } from "./values.js";

export const UNCHANGED: Transform = [1, 0, 0, 1, 0, 0];

export const translation = (x: number, y: number): Transform => [1, 0, 0, 1, x, y];

export const product = (...transforms: Transform[]): Transform => transforms.reduce(concatenate, UNCHANGED);

export const matrixText = (transform: Transform): string | undefined =>
  transform.every((part, i) => part === UNCHANGED[i]) ? undefined : `matrix(${transform.join(" ")})`;

const SIDES = new Map(Object.entries({ left: "0%", top: "0%", center: "50%", right: "100%", bottom: "100%" }));
/** Its groups are a function's name and what is between its brackets, which may hold a `calc()`. */
const CALL = /(\w+)\s*\(((?:[^()]|\((?:[^()]|\([^()]*\))*\))*)\)[\s,]*/g;

/** `measure` gives the box of the element's fill. */
export function transformOf({ own, basis }: Style, measure: () => Rectangle, notes: Set<string>): Transform {
  const names = ["translate", "rotate", "scale", "transform"].filter((name) => !/^none$/i.test(own[name] ?? "none"));
  if (names.length === 0) return UNCHANGED;
  const isOwnBox = (own["transform-box"] ?? "view-box") !== "view-box";
  const { min, max } = isOwnBox ? measure() : { min: [0, 0], max: basis.viewport };
  const size: Vec2 = [max[0] - min[0] || 0, max[1] - min[1] || 0].map((side) => Math.max(side, 0)) as unknown as Vec2;
  function checked(name: string, transform: Transform | undefined): Transform {
    if (transform?.every(Number.isFinite)) return transform;
    notes.add(`"${name}: ${shortened(own[name] ?? "")}" is not understood, and is left out.`);
    return UNCHANGED;
  }
  const steps = names.map((name) =>
    checked(name, listOf(name === "transform" ? (own[name] ?? "") : `${name}(${own[name]})`, size, basis)),
  );
  const words = split(own["transform-origin"]?.toLowerCase() ?? "0 0");
  const pair = [words[0], words[1] ?? "center"];
  if (/top|bottom/.test(pair[0]) || /left|right/.test(pair[1])) pair.reverse();
  const [x, y] = pair.map((word, i) => min[i] + (lengthOf(SIDES.get(word) ?? word, size[i], basis) ?? Number.NaN));
  const origin = checked("transform-origin", translation(x, y));
  return product(origin, ...steps, translation(-origin[4], -origin[5]));
}

function listOf(text: string, size: Vec2, basis: Basis): Transform | undefined {
  if (text.replace(CALL, "").trim()) return undefined;
  const steps = Array.from(text.matchAll(CALL), ([, name, inside]) => {
    // An attribute needs nothing between two numbers, as in "1-2.5.5".
    const parts = /^[-+\d.e,\s]*$/i.test(inside) ? (inside.match(NUMBER) ?? []) : split(inside);
    return functionOf(name.toLowerCase(), parts, size, basis);
  });
  return steps.every((step) => step !== undefined) ? product(...steps) : undefined;
}

/** What has depth is seen from the front, with no perspective. A part that cannot be read is NaN. */
function functionOf(name: string, parts: readonly string[], size: Vec2, basis: Basis): Transform | undefined {
  const number = (i: number): number => numberOf(parts[i] ?? "") ?? Number.NaN;
  const length = (i: number, axis: number): number => lengthOf(parts[i] ?? "0", size[axis], basis) ?? Number.NaN;
  const angle = (i: number): number => ((degreesOf(parts[i] ?? "0") ?? Number.NaN) * Math.PI) / 180;
  // They are rounded so that a right angle is exact, and so that every Node gives the same.
  const [cos, sin, tanX, tanY] = [Math.cos(angle(0)), Math.sin(angle(0)), Math.tan(angle(0)), Math.tan(angle(1))].map(
    (value) => Math.round(value * 1e10) / 1e10,
  );
  switch (name) {
    case "matrix":
      return [number(0), number(1), number(2), number(3), number(4), number(5)];
    case "translate":
    case "translatex":
    case "translate3d":
      return translation(length(0, 0), length(1, 1));
    case "translatey":
      return translation(0, length(0, 1));
    case "translatez":
      return UNCHANGED;
    case "scale":
    case "scale3d":
      return [number(0), 0, 0, number(parts.length > 1 ? 1 : 0), 0, 0];
    case "scalex":
      return [number(0), 0, 0, 1, 0, 0];
    case "scaley":
      return [1, 0, 0, number(0), 0, 0];
    case "rotate":
    case "rotatez": {
      const [x, y] = [length(1, 0), length(2, 1)];
      return parts.length > 3 ? undefined : product([cos, sin, -sin, cos, x, y], translation(-x, -y));
    }
    case "rotatex":
      return [1, 0, 0, cos, 0, 0];
    case "rotatey":
      return [cos, 0, 0, 1, 0, 0];
    case "skew":
    case "skewx":
      return [1, tanY, tanX, 1, 0, 0];
    case "skewy":
      return [1, tanX, 0, 1, 0, 0];
    default:
      return undefined;
  }
}

export function viewBoxOf({ attributes }: XmlElement): number[] | undefined {
  const numbers = (attributes.viewBox ?? attributes.viewbox)?.match(NUMBER)?.map(Number);
  return numbers?.length === 4 && numbers[2] > 0 && numbers[3] > 0 ? numbers : undefined;
}

/** From an element's view box to a viewport of this size. */
export function viewTransformOf(node: XmlElement, [width, height]: Vec2): Transform {
  const box = viewBoxOf(node);
  if (!box) return UNCHANGED;
  const fit = node.attributes.preserveAspectRatio ?? "";
  let [across, down] = [width / box[2], height / box[3]];
  if (!fit.includes("none")) across = down = (fit.includes("slice") ? Math.max : Math.min)(across, down);
  const share = (axis: string): number => (fit.includes(`${axis}Min`) ? 0 : fit.includes(`${axis}Max`) ? 1 : 0.5);
  const [x, y] = [share("x") * (width - across * box[2]), share("Y") * (height - down * box[3])];
  return [across, 0, 0, down, x - across * box[0], y - down * box[1]];
}
