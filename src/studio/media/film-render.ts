// A render that the page has asked for. The page names no path: the film goes beside the script, under the script's name.
import { randomUUID } from "node:crypto";
import { basename, format, parse } from "node:path";
import { diskFiles } from "../../assets/disk-files.js";
import { InputError } from "../../base/errors.js";
import { DRAFT_SETTINGS } from "../../scene/settings.js";
import { problemsOf } from "../problems.js";
import type { Project, Snapshot } from "../project/project.js";
import type { RenderStatus } from "../protocol.js";

export class FilmRender {
  status?: RenderStatus;
  /** The film, once it is finished. */
  file?: string;
  private stopping = new AbortController();
  private running = Promise.resolve();

  constructor(
    private readonly project: Project,
    private readonly options: { threads?: number; cache?: string },
    private readonly onChange: () => void,
  ) {}

  /** Renders these scripts, saved or not. Later changes do not reach it. */
  start({ scripts }: Snapshot, isDraft: boolean): void {
    if (this.status?.state === "running") throw new InputError("A render is under way. Stop it first.");
    const { dir, name } = parse(this.project.file);
    const scene = this.project.scene?.replaceAll(/[^\p{L}\p{N}_-]+/gu, "_");
    const output = format({ dir, name: [name, scene, isDraft && "draft"].filter(Boolean).join("-"), ext: ".mp4" });
    this.file = undefined;
    this.stopping = new AbortController();
    this.status = { id: randomUUID(), state: "running", file: basename(output), done: 0, total: 0, messages: [] };
    this.onChange();
    const { signal } = this.stopping;
    this.running = this.render(scripts, output, isDraft, signal).then(
      () => {
        this.file = output;
        this.report({ state: "done" });
      },
      (error) => {
        if (signal.aborted) this.report({ state: "stopped" });
        else this.report({ state: "failed", messages: problemsOf(error).map(({ message }) => message) });
      },
    );
  }

  /** The frames that are finished are kept, and the next render carries on from them. */
  stop(): Promise<void> {
    this.stopping.abort();
    return this.running;
  }

  private async render(
    scripts: Snapshot["scripts"],
    output: string,
    isDraft: boolean,
    signal: AbortSignal,
  ): Promise<void> {
    const [file, options] = this.project.loadArguments(async (path) => scripts.get(path) ?? diskFiles.read(path));
    const [{ loadScript }, { renderClip }] = await Promise.all([
      import("../../job/provenance.js"),
      import("../../job/render-clip.js"),
    ]);
    const { threads, cache } = this.options;
    // This loader notes the files that the scene reads, so that the film is never written over one of them.
    const scene = await loadScript(file, {
      ...options,
      cache,
      settings: { ...(isDraft && DRAFT_SETTINGS), ...options.settings },
    });
    let secondsLeft: number | undefined;
    await renderClip(scene, output, {
      ...{ threads, cache, signal },
      onForecast(forecast): void {
        secondsLeft = forecast.secondsLeft;
      },
      onProgress: ({ done, total }) => this.report({ done, total, secondsLeft }),
      onWarning: (message) => this.report({ messages: [...(this.status?.messages ?? []), message] }),
    });
  }

  private report(changes: Partial<RenderStatus>): void {
    this.status &&= { ...this.status, ...changes };
    this.onChange();
  }
}
