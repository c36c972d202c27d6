import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../../src/base/errors.js";
import { STARTER } from "../../src/cli/starter.js";
import { loadScript } from "../../src/script/index.js";
import { memoryFiles } from "./memory-files.js";

const FIXTURE = fileURLToPath(new URL("../../test/fixtures/script-v1", import.meta.url));

const ORIGINALS: Readonly<Record<string, Buffer>> = Object.fromEntries([
  ["starter.yaml", Buffer.from(STARTER)],
  ...readdirSync(FIXTURE, { recursive: true, encoding: "utf8" })
    .filter((path) => path.includes("."))
    .map((path) => [path.replaceAll("\\", "/"), readFileSync(join(FIXTURE, path))]),
]);

/** The file that is changed, and the one that is loaded. */
const SUBJECTS = [
  ["scene.yaml", "scene.yaml"],
  ["scene.yaml", "scene.yaml"],
  ["starter.yaml", "starter.yaml"],
  ["kit/kit.yaml", "scene.yaml"],
  ["kit/wedge.obj", "kit/wedge.obj"],
  ["kit/wedge.obj", "scene.yaml"],
] as const;

const WORDS = [
  ..."0 -1 1e-320 1e11 1e308 .nan .inf NaN 0,5 4294967296 null true x-a a/b __proto__ constructor é 99f".split(" "),
  ..."[] {} [[]] [0,0,0] [0,0,0,0] [null] {at:0} *raised &raised << #ff8800 '' spline extend 1//1 -9/-9".split(" "),
];
const MARKS = [..."\t\r\n\0 ,:-#[]{}\"'\\/&*!|>?%@`", "---\n", "\ufeff"];

type Pick = (below: number) => number;

/** Mulberry32. */
export function seeded(seed: number): Pick {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  return (below) => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), 1 | state);
    mixed = (mixed + Math.imul(mixed ^ (mixed >>> 7), 61 | mixed)) ^ mixed;
    return ((mixed ^ (mixed >>> 14)) >>> 0) % Math.max(1, below);
  };
}

function replaceOne(text: string, pattern: RegExp, pick: Pick, replacement?: string): string {
  const found = [...text.matchAll(pattern)];
  if (found.length === 0) return text;
  const { 0: old, index } = found[pick(found.length)];
  return text.slice(0, index) + (replacement ?? found[pick(found.length)][0]) + text.slice(index + old.length);
}

/** Most keep the syntax whole, so that they get past the parser to the code behind it. */
export const MUTATIONS: readonly ((text: string, pick: Pick) => string)[] = [
  (text, pick) => replaceOne(text, /[\w./-]+/g, pick, WORDS[pick(WORDS.length)]),
  (text, pick) => replaceOne(text, /-?\d[\d.]*/g, pick, WORDS[pick(5)]),
  (text, pick) => replaceOne(text, /-?\d[\d.]*/g, pick),
  (text, pick) => replaceOne(text, /[a-z]\w*/gi, pick),
  (text, pick) => replaceOne(text, /\[[^[\]\n]*\]|\{[^{}\n]*\}/g, pick),
  (text, pick) => replaceOne(text, /\[[^[\]\n]*\]|\{[^{}\n]*\}/g, pick, WORDS[pick(WORDS.length)]),
  (text, pick) => replaceOne(text, /.*\n/g, pick, ""),
  (text, pick) => replaceOne(text, /.*\n/g, pick),
  (text, pick) => replaceOne(text, /[\s\S]/g, pick, MARKS[pick(MARKS.length)]),
  (text, pick) => text.slice(0, pick(text.length)),
];

export interface Trial {
  file: string;
  text: string;
  outcome: "loaded" | "refused" | "failed";
  /** For a failure: the crash, the error with no place, or the number that is not finite. */
  reason?: string;
}

/** Damages one file in a way that depends only on the seed, then loads and poses the scene. */
export async function tryMutant(seed: number): Promise<Trial> {
  const pick = seeded(seed);
  const [file, entry] = SUBJECTS[seed % SUBJECTS.length];
  let text = ORIGINALS[file].toString();
  for (let left = 1 + pick(3); left > 0; left--) text = MUTATIONS[pick(MUTATIONS.length)](text, pick);
  let isLoaded = false;
  try {
    const { manager, settings } = await loadScript(entry, { files: memoryFiles({ ...ORIGINALS, [file]: text }) });
    isLoaded = true;
    const time = settings.duration * 0.37;
    const numbers = [
      Object.values(manager.bounds(time) ?? {}),
      manager.nodes().map((id) => manager.worldMatrix(id, time)),
    ];
    if (!numbers.flat(3).every(Number.isFinite))
      return { file, text, outcome: "failed", reason: "A pose is not finite." };
    return { file, text, outcome: "loaded" };
  } catch (error) {
    // A fault of a whole model, such as having no faces, has a file but no line.
    const isLocated =
      error instanceof InputError &&
      error.problems.every(({ location }) => location?.line !== undefined || location?.file.endsWith(".obj"));
    if (isLocated && !isLoaded) return { file, text, outcome: "refused" };
    return { file, text, outcome: "failed", reason: error instanceof Error ? error.stack : String(error) };
  }
}
