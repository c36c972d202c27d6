// A film's passes, as a picture holds them.
import type { Pass, Picture } from "../scene/picture.js";
import type { Film, OptionalPlane } from "./film.js";

/** The depth of nothing, as in Blender. Infinity would turn to NaN in a compositor's filters. */
const FAR = 1e10;

interface Source {
  plane: OptionalPlane;
  lanes: readonly number[];
  convert?(value: number, lane: number): number;
}

const SOURCES: Readonly<Record<Pass, Source>> = {
  albedo: { plane: "albedoPass", lanes: [0, 1, 2] },
  normal: { plane: "normalPass", lanes: [0, 1, 2] },
  depth: { plane: "normalPass", lanes: [3], convert: (depth) => Math.min(depth, FAR) },
  // The film's y runs down, and a compositor's up.
  motion: {
    plane: "motionPass",
    lanes: [2, 3, 0, 1],
    convert: (pixels, lane) => (lane % 2 === 1 ? 0 - pixels : pixels),
  },
  id: { plane: "albedoPass", lanes: [3] },
};

export const planesFor = (passes: readonly Pass[] = []): OptionalPlane[] => [
  ...new Set(passes.map((pass) => SOURCES[pass].plane)),
];

/** Those of the passes that the film was traced with. With none, it gives no field. */
export function readPasses(
  { planes, size: [width, height] }: Film,
  wanted: readonly Pass[] = [],
): Pick<Picture, "passes"> {
  let passes: Picture["passes"];
  for (const pass of wanted) {
    const { plane: name, lanes, convert = (value): number => value } = SOURCES[pass];
    const plane = planes[name];
    if (!plane) continue;
    const values = new Float32Array(width * height * lanes.length);
    for (let y = 0, to = 0; y < height; y++) {
      const row = plane.row(y);
      for (let x = 0; x < width; x++) for (const lane of lanes) values[to++] = convert(row[4 * x + lane], lane);
    }
    passes = { ...passes, [pass]: values };
  }
  return passes ? { passes } : {};
}
