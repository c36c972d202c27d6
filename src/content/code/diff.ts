// Which tokens of two listings are the same. Whole lines are paired first, and then the tokens of the lines between them.
import { append } from "../../base/lists.js";
import type { Vec3 } from "../../math/types.js";
import { type Match, matchRuns } from "../changes/match.js";
import type { Change } from "../changes/runs.js";
import type { Listing, Token } from "./listing.js";

const hasWord = ({ text }: Token): boolean => /[\p{L}\p{N}]/u.test(text);

/** `rowHeight` is in the node's units. */
export function diff(before: Listing, after: Listing, rowHeight: number): Change {
  const [from, to] = [before, after].map(({ rows }) => rows.filter((tokens) => tokens.length > 0));
  const textOf = (tokens: readonly Token[]): string => tokens.map(({ text }) => text).join("\n");
  const lines = matchRuns(from.map(textOf), to.map(textOf), {
    distance: (i, j) => Math.abs(from[i][0].row - to[j][0].row),
    // A lone closing brace could be any block's, so it is left to the tokens round it.
    accepts: (run) => from.slice(run.from, run.from + run.length).some((tokens) => tokens.some(hasWord)),
  });
  const paired = from.flatMap((tokens, i) => (lines[i] < 0 ? [] : tokens.map((token, k) => [token, to[lines[i]][k]])));
  const sources = new Map(Array.from(lines, (j, i) => [j, i]));
  const coming = hunksOf(to, (j) => sources.get(j) ?? -1);
  for (const [anchor, tokens] of hunksOf(from, (i) => (lines[i] < 0 ? -1 : i))) {
    for (const pair of pairedTokens(tokens, coming.get(anchor) ?? [])) paired.push(pair);
  }

  const pairs = new Int32Array(before.tokens.length).fill(-1);
  /** For the rows before and the rows after, how many rows down the first of their paired tokens goes. */
  const drops = [new Map<number, number>(), new Map<number, number>()];
  for (const pair of paired) {
    pairs[pair[0].index] = pair[1].index;
    for (const [side, { row }] of pair.entries())
      if (!drops[side].has(row)) drops[side].set(row, pair[1].row - pair[0].row);
  }
  function drift(token: number, isLeaving: boolean): Vec3 {
    const { row } = (isLeaving ? before : after).tokens[token];
    return [0, -rowHeight * (drops[isLeaving ? 0 : 1].get(row) ?? 0), 0];
  }
  return { pairs, drift };
}

/** The tokens of the lines that have no partner, by the paired line above them. `pairOf` names a line's pair, or gives -1. */
function hunksOf(lines: readonly Token[][], pairOf: (line: number) => number): Map<number, Token[]> {
  const hunks = new Map<number, Token[]>();
  let anchor = -1;
  for (const [line, tokens] of lines.entries()) {
    if (pairOf(line) >= 0) anchor = pairOf(line);
    else for (const token of tokens) append(hunks, anchor, token);
  }
  return hunks;
}

/** Words may pass each other. Signs alone keep their order, or brackets and commas would fly about. */
function pairedTokens(from: readonly Token[], to: readonly Token[]): Token[][] {
  const rowIn = (tokens: readonly Token[], i: number): number => tokens[i].row - tokens[0].row;
  const links = new Set<string>();
  let linked = 0;
  /** A token goes with the rest of its line if it can, and else to the nearest row. */
  function distance(i: number, j: number, taken: readonly Match[]): number {
    for (; linked < taken.length; linked++) {
      const run = taken[linked];
      for (let k = 0; k < run.length; k++) links.add(`${from[run.from + k].row} ${to[run.to + k].row}`);
    }
    const rows = links.has(`${from[i].row} ${to[j].row}`) ? 0 : 1 + Math.abs(rowIn(from, i) - rowIn(to, j));
    return 1000 * rows + Math.abs(from[i].column - to[j].column);
  }
  const keepsOrder = (run: Match, taken: readonly Match[]): boolean =>
    taken.every((other) => other.from < run.from === other.to < run.to);
  const found = matchRuns(
    from.map(({ text }) => text),
    to.map(({ text }) => text),
    {
      distance,
      accepts: (run, taken) => from.slice(run.from, run.from + run.length).some(hasWord) || keepsOrder(run, taken),
    },
  );
  return from.flatMap((token, i) => (found[i] < 0 ? [] : [[token, to[found[i]]]]));
}
