import type { CaptionPlace } from "../../scene/picture-frame.js";

/** The third of the picture that a subtitle asks for, counted from the top left. */
export interface Alignment {
  row?: 0 | 1 | 2;
  column?: 0 | 1 | 2;
}

const PLACES = [
  ["top-left", "top", "top-right"],
  ["left", "center", "right"],
  ["bottom-left", "bottom", "bottom-right"],
] as const;

/** Gives nothing for a subtitle that only asks to be centred, as most programs write on every one. */
export function placeOf({ row, column = 1 }: Alignment): Extract<CaptionPlace, string> | undefined {
  return row === undefined && column === 1 ? undefined : PLACES[row ?? 2][column];
}
