import { expect, it } from "vitest";
import { orientation, signedArea } from "../../src/meshes/contour.js";
import { clipManyEars } from "../../src/outlines/many-ears.js";

const ring = (radius, x = 0) =>
  Array.from({ length: 200 }, (_, i) => {
    const [angle, reach] = [(i * Math.PI) / 100, radius * (1 + 0.05 * Math.sin(i))];
    return [x + reach * Math.cos(angle), reach * Math.sin(angle)];
  });
const hole = (radius, x) => ring(radius, x).reverse();

it("fills outlines with holes and islands, and shares every edge but theirs", () => {
  // The last outline is an island in a hole, and has the first hole in it.
  const contours = [hole(1, 0), ring(10), hole(6, 0), ring(2, 30), hole(0.3, 7), ring(5)];
  const [corners, points] = [clipManyEars(contours), contours.flat()];
  const edges = new Set();
  let area = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const triangle = corners.slice(i, i + 3);
    area += Math.abs(orientation(...triangle.map((corner) => points[corner]))) / 2;
    for (const [k, from] of triangle.entries()) {
      const to = triangle[(k + 1) % 3];
      if (!edges.delete(`${to} ${from}`)) edges.add(`${from} ${to}`);
    }
  }
  expect(area).toBeCloseTo(
    contours.reduce((sum, contour) => sum + signedArea(contour), 0),
    9,
  );
  expect(edges).toEqual(new Set(points.map((_, i) => `${i} ${i % 200 === 199 ? i - 199 : i + 1}`)));
});

it("gives nothing where a point would be left out", () => {
  const twice = ring(1).flatMap((point) => [point, point]);
  expect(clipManyEars([twice])).toBeUndefined();
});
