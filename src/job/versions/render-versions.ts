// One film for each row of a table.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { diskFiles } from "../../assets/disk-files.js";
import { formatProblem, InputError, type Problem } from "../../base/errors.js";
import { writing } from "../../base/file-errors.js";
import { reusingWorkers } from "../../render/workers.js";
import type { LoadedScene, LoadOptions } from "../../script/loaded-scene.js";
import { outputError } from "../../video/output.js";
import { checkScript } from "../check-script.js";
import { planClip } from "../clip-plan.js";
import type { FrameRange } from "../frame-range.js";
import { loadScript } from "../provenance.js";
import { type ClipResult, cacheOf, type RenderClipOptions, type renderClip, renderWithCache } from "../render-clip.js";
import { changesOf, checkColumns, varsOf } from "./changes.js";
import { columnsIn, outputOf } from "./output-name.js";
import { readRows, type VersionRow, type VersionRows } from "./rows.js";

export interface VersionsOptions extends Omit<LoadOptions, "manager">, RenderClipOptions {
  /** Called as each version starts. `index` counts from 0. */
  onVersion?(version: { output: string; index: number; count: number }): void;
}

/** It has a `result`, or the `error` that stopped it. */
export interface Version {
  output: string;
  result?: ClipResult;
  error?: Error;
}

interface Planned {
  output: string;
  set: string[];
  row: VersionRow;
}

/** What the command line does in its own way. */
export interface VersionSteps {
  framesOf(scene: LoadedScene): FrameRange | undefined;
  /** Wraps the function that renders a version, as to show its progress. */
  around?(
    render: typeof renderClip,
  ): (scene: LoadedScene, output: string, options: RenderClipOptions) => Promise<ClipResult>;
}

const MOST_PROBLEMS = 100;

/**
 * Renders a script once for each row, to an output such as `out/{lang}.mp4`. If any row is faulty, it throws one InputError
 * before anything is rendered. A version that fails later does not stop the others.
 */
export function renderVersions(
  file: string,
  rows: VersionRows,
  output: string,
  options: VersionsOptions = {},
): Promise<Version[]> {
  return renderEach(file, rows, output, options, { framesOf: () => options.frames });
}

export async function renderEach(
  file: string,
  rows: VersionRows,
  pattern: string,
  options: VersionsOptions,
  steps: VersionSteps,
): Promise<Version[]> {
  const { signal, onVersion } = options;
  const planned = await plan(file, rows, pattern, options, steps);
  // Versions share their frames through a cache, so without one they get one of their own.
  const folder = options.cache ?? (await writing(tmpdir(), () => mkdtemp(join(tmpdir(), "keyray-versions-"))));
  const cache = cacheOf({ ...options, cache: folder });
  const plainly: typeof renderClip = (...given) => renderWithCache(cache, ...given);
  const render = steps.around?.(plainly) ?? plainly;
  async function renderAll(): Promise<Version[]> {
    const versions: Version[] = [];
    for (const [index, { output, set }] of planned.entries()) {
      signal?.throwIfAborted();
      onVersion?.({ output, index, count: planned.length });
      cache?.startNext();
      try {
        const scene = await loadScript(file, { ...options, set });
        versions.push({ output, result: await render(scene, output, { ...options, frames: steps.framesOf(scene) }) });
      } catch (error) {
        signal?.throwIfAborted();
        versions.push({ output, error: error instanceof Error ? error : new Error(String(error)) });
      }
    }
    return versions;
  }
  try {
    return await reusingWorkers(renderAll);
  } finally {
    if (options.cache === undefined) await rm(folder, { recursive: true, force: true });
    else await cache?.trim();
  }
}

/** Loads each version and lets it go. A problem that several rows have is told once, for the first. */
async function plan(
  file: string,
  given: VersionRows,
  pattern: string,
  options: VersionsOptions,
  { framesOf }: VersionSteps,
): Promise<Planned[]> {
  const { files = diskFiles, signal, onWarning = () => {} } = options;
  const warnings: Problem[] = [];
  const rows = await readRows(given, files, warnings);
  const vars = await varsOf(file, options);
  checkColumns(rows, vars, columnsIn(pattern, rows));
  const [planned, problems] = [new Map<string, Planned>(), new Map<string, Problem>()];
  for (const row of rows) {
    signal?.throwIfAborted();
    try {
      const output = outputOf(pattern, row);
      // Windows and macOS take names that differ only in case or in their accents' form for one.
      const name = resolve(output).normalize().toLowerCase();
      const other = planned.get(name)?.row;
      if (other)
        throw outputError(
          output,
          `this is the file of ${placeOf(other)} too. Put another column in the output's name.`,
        );
      const set = [...(options.set ?? []), ...changesOf(row, vars)];
      planned.set(name, { output, set, row });
      const scene = await checkScript(file, { ...options, set });
      planClip(scene, output, framesOf(scene), () => {});
      warnings.push(...scene.warnings);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const problem of error.problems) {
        const text = formatProblem(problem);
        if (!problems.has(text)) problems.set(text, atRow(problem, row));
      }
      if (problems.size >= MOST_PROBLEMS) break;
    }
  }
  if (problems.size > 0) throw new InputError([...problems.values()]);
  for (const warning of new Set(warnings.map(formatProblem))) onWarning(warning);
  return [...planned.values()];
}

const placeOf = ({ location: { file, line } }: VersionRow): string => (line ? `${file}:${line}` : file);

/** A fault in a script keeps its line there. Any other is the row's. */
function atRow(problem: Problem, row: VersionRow): Problem {
  const { message, location } = problem;
  if (location?.line || location?.field)
    return { message: `${message} This is in the version of ${placeOf(row)}.`, location };
  return { message: formatProblem(problem).replace(/^--set /, ""), location: row.location };
}
