// Cuts a paragraph into what can be shaped at once: runs of one direction (UAX #9) and one script (UAX #24).
import { createRequire } from "node:module";
import type { Bidi } from "bidi-js";

export interface Run {
  from: number;
  to: number;
  /** Odd for right to left. */
  level: number;
}

/** Those that fonts give rules of their own. Any others count as one. */
const SCRIPTS =
  "Latn Grek Cyrl Armn Geor Hebr Arab Syrc Thaa Nkoo Deva Beng Guru Gujr Orya Taml Telu Knda Mlym Sinh Thai Laoo Tibt Mymr Khmr Mong Ethi Hang Hani Hira Kana";

let tools: { bidi: Bidi; script: RegExp; shared: RegExp } | undefined;

/** The paragraph's runs, in the order that they are read. */
export function runsOf(paragraph: string): Run[] {
  // Before Greek, all is Latin or shared, and none of it runs from right to left.
  if (!/[\u0370-\uffff]/.test(paragraph)) return [{ from: 0, to: paragraph.length, level: 0 }];
  tools ??= {
    bidi: (createRequire(import.meta.url)("bidi-js") as () => Bidi)(),
    script: new RegExp(SCRIPTS.replace(/\w+/g, "(\\p{sc=$&})").replaceAll(" ", "|"), "u"),
    shared: /[\p{sc=Zyyy}\p{sc=Zinh}]/u,
  };
  const { levels } = tools.bidi.getEmbeddingLevels(withoutSurrogates(paragraph, tools.bidi));
  const runs: Run[] = [];
  let current: number | undefined;
  let at = 0;
  for (const character of paragraph) {
    const script = tools.shared.test(character)
      ? undefined
      : (tools.script.exec(character)?.lastIndexOf(character) ?? 0);
    const last = runs.at(-1);
    if (last?.level === levels[at] && (script ?? current) === (current ?? script)) {
      last.to += character.length;
      current ??= script;
    } else {
      runs.push({ from: at, to: at + character.length, level: levels[at] });
      current = script;
    }
    at += character.length;
  }
  return runs;
}

/** A character of one code unit for each bidirectional type that longer characters have. */
const STAND_INS: Record<string, string> = {
  R: "א",
  AL: "ب",
  AN: "٠",
  EN: "0",
  ET: "$",
  NSM: "\u0300",
  BN: "\u200d",
  ON: "!",
};

/** bidi-js reads code units, and so would take every emoji for a letter that runs from left to right. */
function withoutSurrogates(paragraph: string, bidi: Bidi): string {
  return paragraph.replace(/[\u{10000}-\u{10ffff}]/gu, (character) =>
    (STAND_INS[bidi.getBidiCharTypeName(character)] ?? "a").repeat(2),
  );
}

/** The parts of the runs that lie on one line, from left to right. */
export function visualOrder<Each extends Run>(runs: readonly Each[], from: number, to: number): Each[] {
  const line = runs
    .filter((run) => run.to > from && run.from < to)
    .map((run) => ({ ...run, from: Math.max(run.from, from), to: Math.min(run.to, to) }));
  for (let level = Math.max(0, ...line.map((run) => run.level)); level > 0; level--) {
    for (let first = 0; first < line.length; first++) {
      let end = first;
      while (end < line.length && line[end].level >= level) end++;
      line.splice(first, end - first, ...line.slice(first, end).reverse());
      first = end;
    }
  }
  return line;
}
