import type { Key, Repeat } from "../../anim/types.js";
import type { FontChoice } from "../../scene/font.js";
import type { Thickness } from "../../shapes/thickness.js";
import type { TypesetOptions } from "../typesetting.js";

/** What a key can change. */
export interface CodeFields {
  file?: string;
  /** In place of `file`: the code itself. */
  string?: string;
  /** The share of its characters that have been typed. */
  typed?: number;
  /** The lines that it scrolls to, counted from 1. The others are dimmed. */
  focus?: readonly [first: number, last: number];
}

export interface CodeOptions extends CodeFields, Thickness {
  /** By default the file's ending tells, and a string's is guessed. */
  language?: string;
  /** The kind of background that its colours are for. */
  theme?: "dark" | "light";
  /** JetBrains Mono by default. */
  font?: FontChoice | readonly FontChoice[];
  weight?: number;
  /** The em, 0.3 by default. */
  size?: number;
  anchor?: TypesetOptions["anchor"];
  /** The columns from one tab stop to the next. */
  tab?: number;
  /** How many lines show at once, or the only ones that show. */
  lines?: number | readonly [first: number, last: number];
  keys?: readonly Key<CodeFields>[];
  repeat?: Repeat;
}

export type CodeStyle = CodeOptions &
  Required<Pick<CodeOptions, "theme" | "size" | "depth" | "bevel" | "anchor" | "tab">>;

/** Ems from one baseline to the next, and from a line's top to its baseline. */
export const LINE = { height: 1.4, above: 1.05 };
