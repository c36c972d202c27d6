// The manager's own shapes `axes` and `plot`, with what needs fonts or a script's warnings.
import type { AxesFields, PlotFields } from "../../anim/types.js";
import { AXES } from "../../shapes/axes.js";
import { PLOT } from "../../shapes/plot.js";
import { readFonts } from "../fonts.js";
import type { ContentKind } from "../kind.js";

const LEGEND = { length: 4, thickness: 0.35 };

export const MARKED_AXES: ContentKind<AxesFields> = {
  ...AXES,

  spec(options, warn) {
    if (options.size?.length === 3 && !options.z) warn('The third side does nothing unless the axes have a "z".');
    if (!options.colormap || options.size) return { axes: options };
    const { length, thickness } = LEGEND;
    return { axes: { ...options, size: options.x && !options.y ? [length, thickness] : [thickness, length] } };
  },

  async build(_, site): Promise<void> {
    const { addGroups, addMarks } = await import("../axes/add-marks.js");
    const groups = await addGroups(site);
    await site.withFrames((frames) => site.blame([], () => addMarks(site, groups, frames)));
  },

  async readFiles({ font }, reader): Promise<void> {
    if (font) await readFonts({ font }, reader);
  },
};

export const CHECKED_PLOT: ContentKind<PlotFields> = {
  ...PLOT,

  spec(options, warn) {
    if (options.u && !options.point) warn('"u" does nothing without a "point".');
    if (options.smooth && !options.through) warn('"smooth" does nothing without "through".');
    return { plot: options };
  },

  async build({ draw, width }, site): Promise<void> {
    const { manager, node } = site;
    await site.withFrames(() =>
      site.blame([], () => {
        if (manager.isDeforming(node)) return;
        const geometry = manager.geometry(node);
        if (draw === 0 || width === 0 || (geometry?.type === "mesh" && geometry.mesh.indices.length > 0)) return;
        site.warn([], "Nothing of this plot is drawn: it has no value in its range, or it lies outside its axes.");
      }),
    );
  },
};
