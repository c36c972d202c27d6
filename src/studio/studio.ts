// Answers the page. It knows nothing of HTTP.
import type { NodeId } from "../anim/types.js";
import { InputError } from "../base/errors.js";
import { frameTime } from "../scene/timing.js";
import { saveEdits } from "./controls/save.js";
import { saveView } from "./controls/save-view.js";
import { SceneControls } from "./controls/scene-controls.js";
import { guidesAt, startingView } from "./inspect/guides.js";
import { poseOf, trackOf } from "./inspect/node.js";
import { summarize } from "./inspect/summary.js";
import type { PreviewImage, PreviewScheduler } from "./preview/preview-scheduler.js";
import type { Project, Snapshot } from "./project/project.js";
import type { Calls, Edit, Streams } from "./protocol.js";
import { SerialQueue } from "./serial-queue.js";

type RequestOf<Name extends keyof Calls> = Calls[Name]["request"];
type ResponseOf<Name extends keyof Calls> = Calls[Name]["response"];

const withoutVars = <Request extends { edits: Edit[] }>(request: Request): Request => ({
  ...request,
  edits: request.edits.filter(({ kind }) => kind !== "vars"),
});

export class Studio {
  private readonly saves = new SerialQueue();
  /** The scene with the vars that have been moved and not saved. */
  private variant?: { id: string; key: string; controls: SceneControls };
  private newest?: Snapshot & { controls: SceneControls };

  constructor(
    private readonly project: Project,
    private readonly scheduler: PreviewScheduler,
  ) {}

  scene(): ResponseOf<"scene"> {
    const { id, controls } = this.current();
    return summarize(id, controls);
  }

  pick({ frame, view, x, y }: RequestOf<"pick">): ResponseOf<"pick"> {
    const { scene } = this.shown();
    const node = this.scheduler.renderer.pick(scene, frameTime(frame, scene.settings.fps), x, y, view);
    return node === undefined ? null : scene.manager.path(node);
  }

  track({ node }: RequestOf<"track">): ResponseOf<"track"> {
    const id = this.find(node);
    return id === undefined ? null : trackOf(this.shown(), id);
  }

  pose({ node, frame, view }: RequestOf<"pose">): ResponseOf<"pose"> {
    const { scene } = this.shown();
    const [id, time] = [this.find(node), frameTime(frame, scene.settings.fps)];
    return id === undefined
      ? null
      : poseOf(scene.manager, id, time, this.scheduler.renderer.projection(scene, time, view));
  }

  guides({ frame, view }: RequestOf<"guides">): ResponseOf<"guides"> {
    const { scene } = this.shown();
    const time = frameTime(frame, scene.settings.fps);
    const { renderer } = this.scheduler;
    return guidesAt(scene, time, renderer.projection(scene, time, view), view && renderer.projection(scene, time));
  }

  camera({ frame }: RequestOf<"camera">): ResponseOf<"camera"> {
    const { scene } = this.shown();
    const time = frameTime(frame, scene.settings.fps);
    return startingView(scene, time, this.scheduler.renderer.projection(scene, time));
  }

  save({ edits }: RequestOf<"save">): Promise<ResponseOf<"save">> {
    return this.write(({ controls, scripts }) => saveEdits(this.project, controls, scripts, edits));
  }

  saveView(request: RequestOf<"saveView">): Promise<ResponseOf<"saveView">> {
    return this.write((snapshot) => saveView(this.project, snapshot, request));
  }

  async *refine(request: Streams["refine"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    yield* this.scheduler.refine(await this.withVars(request.edits), withoutVars(request), signal);
  }

  async *drafts(request: Streams["drafts"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    yield* this.scheduler.drafts(await this.withVars(request.edits), withoutVars(request), signal);
  }

  /** The controls of the scene that the script makes with these edits' vars. */
  private async withVars(edits: readonly Edit[]): Promise<SceneControls> {
    const { id, scripts, controls } = this.current();
    const moved = edits.filter((edit) => edit.kind === "vars" && controls.isApplicable(edit));
    const overrides = moved.map(({ field, value }) => this.project.varChange(field, value)).sort();
    if (overrides.length === 0) this.variant = undefined;
    else if (this.variant?.id !== id || this.variant.key !== overrides.join()) {
      const scene = await this.project.loadWith(scripts, overrides);
      this.variant = { id, key: overrides.join(), controls: new SceneControls(scene) };
    }
    return this.variant?.controls ?? controls;
  }

  /** Returns the controls of the scene that was last drawn, so that what is picked and plotted is what is seen. */
  private shown(): SceneControls {
    const { id, controls } = this.current();
    return this.variant?.id === id ? this.variant.controls : controls;
  }

  /** Runs saves one at a time, each on the scripts as they are on disk now. */
  private write<Result>(change: (newest: Snapshot & { controls: SceneControls }) => Promise<Result>): Promise<Result> {
    const { project } = this;
    return this.saves.run(async () => {
      await project.refresh();
      if (project.isBroken) throw new InputError("Nothing was saved: the script has an error. Mend that first.");
      const result = await change(this.current());
      await project.refresh();
      return result;
    });
  }

  private find(path: string): NodeId | undefined {
    const { manager } = this.shown().scene;
    return manager.has(path) ? manager.find(path) : undefined;
  }

  private current(): Snapshot & { controls: SceneControls } {
    const { version } = this.project;
    if (!version) throw new InputError("The script has not loaded yet.");
    if (this.newest?.id !== version.id) {
      this.newest = { ...version, controls: new SceneControls(version.scene) };
    }
    return this.newest;
  }
}
