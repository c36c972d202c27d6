// The scenes that a frame shows, and the way from their pictures to the finished frame: each scene's overlay, a transition,
// and then the film's overlay. A scene that is no film is shown as a film of one.
import { type PlacedScene, placeScenes } from "../anim/film-scenes.js";
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { type TransitionFrame, transitionAt } from "../anim/transition.js";
import { InputError } from "../base/errors.js";
import { fingerprintOf } from "../base/fingerprint.js";
import { show } from "../scene/checks.js";
import type { Picture } from "../scene/picture.js";
import type { Settings } from "../scene/settings.js";
import { soundsOf } from "../scene/soundtrack.js";
import { drawTransition } from "./draw-transition.js";
import { OverlayLayer } from "./overlay-layer.js";
import { SceneRenderer } from "./scene-renderer.js";
import type { SharedEngine } from "./shared-engine.js";

export interface ShownScene {
  /** Its place among the film's scenes. */
  index: number;
  /** The film's frame at which its clock is 0. */
  start: number;
  renderer: SceneRenderer;
  overlay: OverlayLayer;
}

export class ShownScenes {
  private readonly placed: PlacedScene[];
  private readonly filmOverlay?: OverlayLayer;
  private readonly loaded = new Map<number, Promise<ShownScene>>();

  /** `settings` are the scene's own, resolved. If frames are `streamed`, each lasts only until the next but one is finished. */
  constructor(
    private readonly engine: SharedEngine,
    private readonly scene: Scene,
    private readonly settings: Settings,
    private readonly streamed = false,
  ) {
    const { scenes, within } = scene;
    const alone = { name: "scene", duration: settings.duration, load: () => scene };
    this.placed = placeScenes(scenes ?? [alone], settings.fps);
    if (scenes) this.filmOverlay = new OverlayLayer(engine, { ...scene, settings }, 0, streamed);
    else if (within) {
      const film = { ...within.film, settings: { ...within.film.settings, size: settings.size, fps: settings.fps } };
      this.filmOverlay = new OverlayLayer(engine, film, -within.first, streamed);
    }
  }

  /** Divides a list of frames wherever the scenes that they show change. */
  divide(frames: readonly number[]): number[][] {
    const runs: number[][] = [];
    let last = "";
    for (const frame of frames) {
      const indices = `${this.indicesAt(frame)}`;
      if (indices !== last) runs.push([]);
      runs[runs.length - 1].push(frame);
      last = indices;
    }
    return runs;
  }

  /** Loads the one or two scenes that a frame shows, and lets go of the others. */
  async at(frame: number): Promise<ShownScene[]> {
    const indices = this.indicesAt(frame);
    await this.keepOnly(indices);
    await this.filmOverlay?.load();
    const shown: ShownScene[] = [];
    for (const index of indices) {
      const loading = this.loaded.get(index) ?? this.load(index);
      this.loaded.set(index, loading);
      shown.push(await loading);
    }
    return shown;
  }

  /** Lets go of every other scene. */
  async keepOnly(indices: readonly number[]): Promise<void> {
    for (const [index, loading] of this.loaded) {
      if (!indices.includes(index) && this.loaded.delete(index))
        (await loading.catch(() => undefined))?.renderer.release();
    }
  }

  /** Names the pixels that `finish` gives, when `pictures` name those that it is given. */
  fingerprint(frame: number, shown: readonly ShownScene[], pictures: readonly string[]): string {
    const layers = shown.map(({ overlay }, i) => [pictures[i], overlay.fingerprint(frame)]);
    return fingerprintOf([layers, this.transitionOf(frame, shown), this.filmOverlay?.fingerprint(frame) ?? ""]);
  }

  /** Whether a program has edited an overlay since its scene was loaded. */
  isEdited(shown: readonly ShownScene[]): boolean {
    return this.filmOverlay?.isEdited === true || shown.some(({ overlay }) => overlay.isEdited);
  }

  /** Finishes a frame, given a picture of each scene that it shows. Frames that are equal in a row share their `pixels`. */
  async finish(
    frame: number,
    shown: readonly ShownScene[],
    pictures: readonly Picture[],
    signal?: AbortSignal,
  ): Promise<Picture> {
    const layers: Picture[] = [];
    for (const [i, { overlay }] of shown.entries()) layers.push(await overlay.draw(frame, pictures[i], signal));
    const transition = this.transitionOf(frame, shown);
    const picture = transition ? drawTransition(transition, layers) : layers[0];
    return { ...((await this.filmOverlay?.draw(frame, picture, signal)) ?? picture), frame };
  }

  private transitionOf(frame: number, shown: readonly ShownScene[]): TransitionFrame | undefined {
    return transitionAt(this.placed, shown[shown.length - 1].index, frame, this.settings);
  }

  /** The last scene goes on past the film's end. */
  private indicesAt(frame: number): number[] {
    const index = this.placed.findLastIndex(({ first }) => first <= frame);
    return frame < this.placed[index].first + this.placed[index].overlap ? [index - 1, index] : [index];
  }

  private async load(index: number): Promise<ShownScene> {
    const { engine, settings: own } = this;
    const { scene: entry, first: start } = this.placed[index];
    const scene = await entry.load();
    const settings = this.scene.scenes ? settingsInFilm(scene, entry, own) : own;
    const overlay = await new OverlayLayer(engine, { ...scene, settings }, start, this.streamed).load();
    return { index, start, renderer: new SceneRenderer(engine, scene.manager, settings), overlay };
  }
}

/** Every frame of an output has one size, one rate and the same planes. */
function settingsInFilm(scene: Scene, entry: PlacedScene["scene"], film: Settings): Settings {
  const { name, duration } = entry;
  if (scene?.scenes) throw new InputError(`The scene ${show(name)} is a film itself, and films do not nest.`);
  const { size, fps, passes } = film;
  const settings = resolveSettings({ ...scene, settings: { ...scene?.settings, size, fps, passes, duration } });
  if (settings.background?.transparent && !film.background?.transparent) {
    throw new InputError(`The scene ${show(name)} is transparent, so its film's background must be transparent too.`);
  }
  if ((soundsOf(settings).length > 0 && !entry.sounds) || (settings.subtitles?.length && !entry.subtitles)) {
    throw new InputError(
      `The scene ${show(name)} has sounds or subtitles. Give them to its film too, beside its name.`,
    );
  }
  return settings;
}
