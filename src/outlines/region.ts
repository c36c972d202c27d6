// Boolean operations and offsets in the plane. They round to about 1e-8, so give them shapes of about unit size.
import { type Contour, signedArea } from "../meshes/contour.js";
import { CrossSection, type Section } from "./libraries/manifold.js";

/** Contours that do not cross: outlines counter-clockwise, and holes clockwise. */
export type Region = readonly Contour[];

export type FillRule = "NonZero" | "EvenOdd";

/** Points nearer than this to the line through their neighbours are dropped. */
const NEGLIGIBLE = 2e-6;

/** Frees, when `work` ends, each of the library's objects that it passed through `own`. */
export function withScratch<Result>(
  work: (own: <Item extends { delete(): void }>(item: Item) => Item) => Result,
): Result {
  const items: { delete(): void }[] = [];
  try {
    return work((item) => {
      items.push(item);
      return item;
    });
  } finally {
    for (const item of items) item.delete();
  }
}

/** The library's own form of a region, which must be freed. Many operations in a row are far quicker in it. */
export function sectionOf(contours: readonly Contour[], rule: FillRule = "NonZero"): Section {
  const polygons = contours.filter((contour) => contour.length > 2) as [number, number][][];
  return polygons.length > 0 ? new CrossSection(polygons, rule) : CrossSection.square(0);
}

export function regionOf(section: Section): Region {
  return withScratch((own) => own(section.simplify(NEGLIGIBLE)).toPolygons()).filter((contour) => contour.length > 2);
}

/** What any contours enclose, however they cross. Of several regions' contours, it is their union. */
export function fill(contours: readonly Contour[], rule: FillRule = "NonZero"): Region {
  return withScratch((own) => regionOf(own(sectionOf(contours, rule))));
}

export function difference(a: Region, b: Region): Region {
  return withScratch((own) => regionOf(own(own(sectionOf(a)).subtract(own(sectionOf(b))))));
}

export function intersection(a: Region, b: Region): Region {
  return withScratch((own) => regionOf(own(own(sectionOf(a)).intersect(own(sectionOf(b))))));
}

/** The region shrunk by each distance in turn, with its corners kept sharp. */
export function insets(region: Region, distances: readonly number[]): Region[] {
  return withScratch((own) => {
    const section = own(sectionOf(region));
    return distances.map((distance) => regionOf(own(section.offset(-distance, "Miter", 3))));
  });
}

/** Without the parts that are narrower than `width`. */
export function withoutSlivers(region: Region, width: number): Region {
  return withScratch((own) => {
    const section = own(sectionOf(region));
    const core = own(section.offset(-width / 2, "Miter", 3));
    return regionOf(own(own(core.offset(width, "Miter", 8)).intersect(section)));
  });
}

/** Its connected parts, each with its holes. */
export function components(region: Region): Region[] {
  if (region.filter((contour) => signedArea(contour) > 0).length < 2) return [region];
  return withScratch((own) => own(sectionOf(region)).decompose().map(own).map(regionOf));
}
