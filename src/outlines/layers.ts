// Layers that are painted over each other, as areas of flat colour that do not overlap.
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import { boundsOf, overlap, type Rectangle } from "../meshes/contour.js";
import { CrossSection, type Section } from "./libraries/manifold.js";
import { fill, type Region, regionOf, sectionOf, withoutSlivers, withScratch } from "./region.js";
import { over, type Paint } from "./svg/paint.js";

export interface Layer {
  region: Region;
  paint: Paint;
}

interface Patch extends Layer {
  isCut: boolean;
}

interface Pending extends Omit<Patch, "region"> {
  section: Section;
  /** The same shape, for as long as nothing has cut it. */
  region?: Region;
  bounds: Rectangle;
  /** What lies over it, and has not been cut from it yet. */
  covers: Section[];
}

/** Gives one for each colour, in the order first painted. Of a layer that is cut, parts narrower than `sliver` are dropped. */
export const areasOf = (layers: readonly Layer[], sliver: number): Layer[] => byColor(patchesOf(layers), sliver);

/** Each layer takes its place from those under it, or tints them if it is not opaque. */
function patchesOf(layers: readonly Layer[]): Patch[] {
  const patches: Pending[] = [];
  function add(section: Section, paint: Paint, isCut: boolean, region?: Region): void {
    patches.push({ section, region, paint, isCut, bounds: section.bounds(), covers: [] });
    if (patches.length > LIMITS.svgShapes) {
      throw new InputError(`the drawing passes the limit of ${formatCount(LIMITS.svgShapes)} shapes. Simplify it.`);
    }
  }
  return withScratch((own) => {
    /** A backdrop under a thousand shapes is cut once, by all of them. */
    function uncovered(patch: Pending): Section {
      if (patch.covers.length === 0) return patch.section;
      patch.section = own(patch.section.subtract(own(CrossSection.union(patch.covers))));
      Object.assign(patch, { region: undefined, isCut: true, bounds: patch.section.bounds(), covers: [] });
      return patch.section;
    }
    for (const { region, paint } of unitedRuns(layers).filter(({ region }) => region.length > 0)) {
      const section = own(sectionOf(region));
      const bounds = boundsOf(region);
      let under = patches.filter((patch) => overlap(patch.bounds, bounds));
      if (paint[3] >= 1) add(section, paint, false, region);
      else {
        const shared = new Map(under.map((patch) => [patch, own(uncovered(patch).intersect(section))]));
        under = under.filter((patch) => !shared.get(patch)?.isEmpty());
        for (const patch of under) add(shared.get(patch) as Section, over(paint, patch.paint), true);
        const covered = own(CrossSection.union([own(sectionOf([])), ...under.map((patch) => patch.section)]));
        add(own(section.subtract(covered)), paint, under.length > 0);
      }
      for (const patch of under) patch.covers.push(section);
    }
    return patches.map((patch) => {
      const section = uncovered(patch);
      return { region: patch.region ?? regionOf(section), paint: patch.paint, isCut: patch.isCut };
    });
  });
}

/** Layers in a row that have one opaque colour are one layer. */
function unitedRuns(layers: readonly Layer[]): Layer[] {
  const runs: { regions: Region[]; paint: Paint }[] = [];
  for (const { region, paint } of layers) {
    const last = runs.at(-1);
    if (last && paint[3] >= 1 && `${last.paint}` === `${paint}`) last.regions.push(region);
    else runs.push({ regions: [region], paint });
  }
  return runs.map(({ regions, paint }) => ({ region: regions.length > 1 ? fill(regions.flat()) : regions[0], paint }));
}

function byColor(patches: readonly Patch[], sliver: number): Layer[] {
  const groups = new Map<string, Patch[]>();
  for (const patch of patches.filter(({ region }) => region.length > 0)) {
    const key = patch.paint.map((part) => Math.round(part * 255)).join();
    groups.set(key, [...(groups.get(key) ?? []), patch]);
  }
  return Array.from(groups.values(), (group) => {
    const region = fill(group.flatMap((patch) => patch.region));
    const isCut = sliver > 0 && group.some((patch) => patch.isCut);
    return { region: isCut ? withoutSlivers(region, sliver) : region, paint: group[0].paint };
  }).filter(({ region }) => region.length > 0);
}
