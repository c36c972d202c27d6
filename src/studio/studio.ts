// Answers the page. It knows nothing of HTTP.
import type { NodeId } from "../anim/types.js";
import { isModelPath } from "../assets/model.js";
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
import type { Calls, Streams } from "./protocol.js";
import { SerialQueue } from "./serial-queue.js";

type RequestOf<Name extends keyof Calls> = Calls[Name]["request"];
type ResponseOf<Name extends keyof Calls> = Calls[Name]["response"];

export class Studio {
  private readonly saves = new SerialQueue();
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
    const { scene } = this.current();
    const node = this.scheduler.renderer.pick(scene, frameTime(frame, scene.settings.fps), x, y, view);
    return node === undefined ? null : scene.manager.path(node);
  }

  track({ node }: RequestOf<"track">): ResponseOf<"track"> {
    const id = this.find(node);
    return id === undefined ? null : trackOf(this.current().controls, id);
  }

  pose({ node, frame, view }: RequestOf<"pose">): ResponseOf<"pose"> {
    const { scene } = this.current();
    const [id, time] = [this.find(node), frameTime(frame, scene.settings.fps)];
    return id === undefined
      ? null
      : poseOf(scene.manager, id, time, this.scheduler.renderer.projection(scene, time, view));
  }

  guides({ frame, view }: RequestOf<"guides">): ResponseOf<"guides"> {
    const { scene } = this.current();
    const time = frameTime(frame, scene.settings.fps);
    const { renderer } = this.scheduler;
    return guidesAt(scene, time, renderer.projection(scene, time, view), view && renderer.projection(scene, time));
  }

  camera({ frame }: RequestOf<"camera">): ResponseOf<"camera"> {
    const { scene } = this.current();
    const time = frameTime(frame, scene.settings.fps);
    return startingView(scene, time, this.scheduler.renderer.projection(scene, time));
  }

  save({ edits }: RequestOf<"save">): Promise<ResponseOf<"save">> {
    return this.write(({ controls, scripts }) => saveEdits(this.project, controls, scripts, edits));
  }

  saveView(request: RequestOf<"saveView">): Promise<ResponseOf<"saveView">> {
    return this.write((snapshot) => saveView(this.project, snapshot, request));
  }

  refine(request: Streams["refine"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    return this.scheduler.refine(this.current().controls, request, signal);
  }

  drafts(request: Streams["drafts"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    return this.scheduler.drafts(this.current().controls, request, signal);
  }

  /** One at a time, each to the scripts as they are on disk now. */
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
    const { manager } = this.current().scene;
    return manager.has(path) ? manager.find(path) : undefined;
  }

  private current(): Snapshot & { controls: SceneControls } {
    const { version, file } = this.project;
    if (!version) throw new InputError("The script has not loaded yet.");
    if (this.newest?.id !== version.id) {
      this.newest = { ...version, controls: new SceneControls(version.scene, isModelPath(file) ? undefined : file) };
    }
    return this.newest;
  }
}
