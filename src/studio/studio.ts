// Answers the page. It knows nothing of HTTP.
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { basename, resolve } from "node:path";
import type { AnimationManager } from "../anim/manager.js";
import { InputError } from "../base/errors.js";
import { fingerprintOf } from "../base/fingerprint.js";
import { overlayViewOf } from "../render/overlay-view.js";
import { frameTime } from "../scene/timing.js";
import type { Edit } from "./changes.js";
import type { SceneControls } from "./controls/scene-controls.js";
import { Draft } from "./edit/draft.js";
import { type Version, versionOf } from "./edit/version.js";
import { guidesAt, startingView } from "./inspect/guides.js";
import { poseOf, trackOf } from "./inspect/node.js";
import { pickInOverlay, pictureFromOverlay } from "./inspect/overlay.js";
import { summarize } from "./inspect/summary.js";
import { FilmRender } from "./media/film-render.js";
import { Mix } from "./media/mix.js";
import type { PreviewImage, PreviewScheduler } from "./preview/preview-scheduler.js";
import type { Project } from "./project/project.js";
import type { Calls, Status, Streams, Trial } from "./protocol.js";
import { sheetOf } from "./written/key-lists.js";
import { type FoundNode, findNode } from "./written/nodes.js";

type RequestOf<Name extends keyof Calls> = Calls[Name]["request"];
type ResponseOf<Name extends keyof Calls> = Promise<Calls[Name]["response"]>;

const withoutVars = <Request extends Trial>(request: Request): Request => ({
  ...request,
  edits: request.edits.filter(({ kind }) => kind !== "vars"),
});

/** The manager that knows where a node is seen. The overlay's own passes over `place` and `pin`. */
const seenManager = ({ scene, tree, manager }: FoundNode): AnimationManager =>
  (tree === "overlay" && overlayViewOf(scene)?.manager) || manager;

export class Studio extends EventEmitter<{ status: [Status] }> {
  readonly draft: Draft;
  readonly mix = new Mix();
  readonly film: FilmRender;
  /** Names the script by its whole path. */
  readonly script: string;
  private readonly session = randomUUID();
  /** The scene with a var whose control is being held. */
  private variant?: { id: string; key: string; controls: SceneControls };

  constructor(
    private readonly project: Project,
    private readonly scheduler: PreviewScheduler,
    renderOptions: { threads?: number; cache?: string },
  ) {
    super();
    this.setMaxListeners(0);
    const announce = (): void => void this.emit("status", this.status);
    this.script = fingerprintOf(resolve(project.file));
    this.draft = new Draft(project).on("load", announce).on("change", announce);
    this.film = new FilmRender(project, renderOptions, announce);
  }

  get status(): Status {
    const { project, script, session } = this;
    return { file: basename(project.file), script, session, ...this.draft.status, render: this.film.status };
  }

  /** This is the scene as the page shows it, with the unsaved changes. */
  get current(): Version {
    if (!this.draft.version) throw new InputError("The script has not loaded yet.");
    return this.draft.version;
  }

  async scene(): ResponseOf<"scene"> {
    const { current } = this;
    return summarize(current, (await this.scheduler.renderer.describe(current.scene)).rig, this.project.scene);
  }

  async sheet(): ResponseOf<"sheet"> {
    return sheetOf(this.current.scene);
  }

  async pick({ frame, view, x, y }: RequestOf<"pick">): ResponseOf<"pick"> {
    const { scene } = this.variant?.id === this.current.id ? this.variant.controls : this.current;
    const time = frameTime(frame, scene.settings.fps);
    const overlay = view ? undefined : overlayViewOf(scene);
    const flat = overlay && pickInOverlay(scene, overlay, time, x, y);
    if (flat) return flat;
    const node = await this.scheduler.renderer.pick(scene, time, x, y, view);
    return node === undefined ? null : scene.manager.path(node);
  }

  async track({ node }: RequestOf<"track">): ResponseOf<"track"> {
    const { scene, controls } = this.current;
    const found = findNode(scene, node);
    return found ? trackOf(controls, found, seenManager(found)) : null;
  }

  async pose({ node, frame, view }: RequestOf<"pose">): ResponseOf<"pose"> {
    const { scene } = this.current;
    const [found, time] = [findNode(scene, node), frameTime(frame, scene.settings.fps)];
    if (!found) return null;
    if (found.tree === "nodes") {
      const { pictureFromWorld } = await this.scheduler.renderer.projection(scene, time, view);
      return poseOf(found, found.manager, time, pictureFromWorld);
    }
    const pose = poseOf(found, seenManager(found), time, pictureFromOverlay(scene));
    // A free view has no overlay.
    return view ? { ...pose, handles: {}, corners: [] } : pose;
  }

  async guides({ frame, view }: RequestOf<"guides">): ResponseOf<"guides"> {
    const { scene } = this.current;
    const time = frameTime(frame, scene.settings.fps);
    const { renderer } = this.scheduler;
    const scripted = await renderer.projection(scene, time);
    return view
      ? guidesAt(scene, time, await renderer.projection(scene, time, view), scripted)
      : guidesAt(scene, time, scripted);
  }

  async camera({ frame }: RequestOf<"camera">): ResponseOf<"camera"> {
    const { scene } = this.current;
    const time = frameTime(frame, scene.settings.fps);
    return startingView(scene, time, await this.scheduler.renderer.projection(scene, time));
  }

  async open({ scene }: RequestOf<"open">): ResponseOf<"open"> {
    const { scenes, within } = this.current.scene;
    if (scene !== undefined && !(scenes ?? within?.film.scenes)?.some(({ name }) => name === scene)) {
      throw new InputError(`No scene is named “${scene}”.`);
    }
    await this.project.open(scene);
    await this.draft.caughtUp();
    return null;
  }

  async save({ edits = [] }: RequestOf<"save">): ResponseOf<"save"> {
    const { files, written } = await this.draft.save(edits.length > 0 ? { type: "controls", edits } : undefined);
    return { files, alsoChanged: written?.alsoChanged ?? [] };
  }

  async saveView(request: RequestOf<"saveView">): ResponseOf<"saveView"> {
    const { written } = await this.draft.save({ type: "view", ...request });
    const [file = this.project.file] = written?.texts.changed.keys() ?? [];
    const { name = "", fields = [], isKeyed = false } = written?.camera ?? {};
    return { file: basename(file), camera: name, fields, isKeyed };
  }

  async render({ isDraft }: RequestOf<"render">): ResponseOf<"render"> {
    await this.project.refresh();
    await this.draft.caughtUp();
    if (this.project.errors.length > 0) throw new InputError("The script has an error. Mend that first.");
    this.film.start(this.current, isDraft);
    return null;
  }

  async *refine(request: Streams["refine"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    yield* this.scheduler.refine(await this.withVars(request.edits), withoutVars(request), signal);
  }

  async *drafts(request: Streams["drafts"], signal: AbortSignal): AsyncGenerator<PreviewImage> {
    yield* this.scheduler.drafts(await this.withVars(request.edits), withoutVars(request), signal);
  }

  /** The controls of the scene that the script makes with these edits' vars. */
  private async withVars(edits: readonly Edit[]): Promise<SceneControls> {
    const { id, scripts, controls } = this.current;
    const moved = edits.filter((edit) => edit.kind === "vars" && controls.isApplicable(edit));
    const overrides = moved.map(({ field, value }) => this.project.varChange(field, value)).sort();
    if (overrides.length === 0) this.variant = undefined;
    else if (this.variant?.id !== id || this.variant.key !== overrides.join()) {
      const { controls: varied } = versionOf(await this.project.snapshotOf(scripts, overrides));
      this.variant = { id, key: overrides.join(), controls: varied };
    }
    return this.variant?.controls ?? controls;
  }
}
