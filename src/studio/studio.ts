// Answers the page. It knows nothing of HTTP.
import type { NodeId } from "../anim/types.js";
import { isModelPath } from "../assets/model.js";
import { InputError } from "../base/errors.js";
import { frameTime } from "../scene/timing.js";
import { saveEdits } from "./controls/save.js";
import { SceneControls } from "./controls/scene-controls.js";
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

  pick({ frame, x, y }: RequestOf<"pick">): ResponseOf<"pick"> {
    const { scene } = this.current();
    const node = this.scheduler.renderer.pick(scene, frameTime(frame, scene.settings.fps), x, y);
    return node === undefined ? null : scene.manager.path(node);
  }

  track({ node }: RequestOf<"track">): ResponseOf<"track"> {
    const id = this.find(node);
    return id === undefined ? null : trackOf(this.current().controls, id);
  }

  pose({ node, frame }: RequestOf<"pose">): ResponseOf<"pose"> {
    const { scene } = this.current();
    const [id, time] = [this.find(node), frameTime(frame, scene.settings.fps)];
    return id === undefined ? null : poseOf(scene.manager, id, time, this.scheduler.renderer.projection(scene, time));
  }

  save({ edits }: RequestOf<"save">): Promise<ResponseOf<"save">> {
    const { project } = this;
    return this.saves.run(async () => {
      await project.refresh();
      if (project.isBroken) throw new InputError("Nothing was saved: the script has an error. Mend that first.");
      const { controls, scripts } = this.current();
      const response = await saveEdits(project, controls, scripts, edits);
      await project.refresh();
      return response;
    });
  }

  refine(request: Streams["refine"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    return this.scheduler.refine(this.current().controls, request, signal);
  }

  drafts(request: Streams["drafts"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    return this.scheduler.drafts(this.current().controls, request, signal);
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
