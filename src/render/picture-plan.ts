// Which films make a frame's picture, and the fingerprints by which each is traced only once.

import { fingerprintOf } from "../base/fingerprint.js";
import { denoiseRadiusOf } from "../film/denoise-window.js";
import type { Settings } from "../scene/settings.js";
import { frameCount, frameTime } from "../scene/timing.js";
import type { VideoFrame } from "../scene/video.js";
import { FrameFingerprints, type OptionalPart } from "./stage/frame-fingerprints.js";
import { ifDefined } from "./stage/outside-clip.js";
import type { SceneDescription } from "./stage/scene-description.js";
import { rendererVersion } from "./version.js";

export interface PlannedFilm {
  /** Its place in the denoiser's window, where the picture's own film is at 0. */
  offset: number;
  /** The frame that it shows. */
  frame: number;
  /** The number that chooses its samples. */
  pattern: number;
  /** Equal for equal films of the same settings. */
  fingerprint: string;
}

/** What has been named under one set of settings. The maps go by frame. */
interface Names {
  settings: string;
  states: Map<number, string>;
  pictures: Map<number, string>;
}

export class PicturePlanner {
  private frames?: FrameFingerprints;
  private readonly joins = new Map<number, boolean>();
  private readonly names = new WeakMap<Settings, Names>();

  constructor(readonly scene: SceneDescription) {}

  /** Names the frame's picture, from before the overlay. Equal fingerprints mean equal bytes. */
  fingerprint(frame: number, settings = this.scene.settings): string {
    const names = this.namesUnder(settings);
    const known = names.pictures.get(frame);
    if (known) return known;
    const films = this.films(frame, settings).map(({ offset, fingerprint }) => `${offset} ${fingerprint}`);
    const fingerprint = fingerprintOf([names.settings, films.join()]);
    names.pictures.set(frame, fingerprint);
    return fingerprint;
  }

  /** A frame's number chooses its samples, except in a hold, so that all of a hold is one picture wherever it falls. */
  films(frame: number, settings: Settings): PlannedFilm[] {
    const radius = denoiseRadiusOf(settings);
    const period = 1 + 2 * radius;
    const own = this.state(frame, settings);
    const film = (offset: number, shown: number, pattern: number): PlannedFilm => {
      return { offset, frame: shown, pattern, fingerprint: `${this.state(shown, settings)} ${pattern}` };
    };
    const isSame = (other: number): boolean => ifDefined(other, settings, () => this.state(other, settings)) === own;
    if (radius === 0) return [film(0, frame, settings.denoise || isSame(frame + 1) || isSame(frame - 1) ? 0 : frame)];
    const window = this.denoiseWindow(frame, radius);
    if (window.length === 1 || !window.every(isSame))
      return window.map((each) => film(each - frame, each, each % period));
    // A hold has a whole window, even at a cut or at the clip's end.
    const films: PlannedFilm[] = [];
    for (let offset = -radius; offset <= radius; offset++) films.push(film(offset, frame, (offset + period) % period));
    return films;
  }

  videosOf(frame: number): VideoFrame[] {
    this.frames ??= new FrameFingerprints(this.scene);
    return this.frames.of(frame, []).videos;
  }

  /** Gives the frames that one is made from, itself among them. They stop at cuts and at the clip's ends. */
  private denoiseWindow(frame: number, radius: number): number[] {
    const window = [frame];
    for (let each = frame - 1; each >= frame - radius && this.leadsOn(each); each--) window.unshift(each);
    for (let each = frame; each < frame + radius && this.leadsOn(each); each++) window.push(each + 1);
    return window;
  }

  private leadsOn(frame: number): boolean {
    const isJoined = this.joins.get(frame) ?? isJoinedToNext(this.scene, frame);
    this.joins.set(frame, isJoined);
    return isJoined;
  }

  /** Names as much of a frame as these settings can show. */
  private state(frame: number, settings: Settings): string {
    const { states } = this.namesUnder(settings);
    const known = states.get(frame);
    if (known) return known;
    this.frames ??= new FrameFingerprints(this.scene);
    const needs = partsShownBy(settings);
    const parts = this.frames.of(frame, needs);
    const state = [parts.shutter, ...needs.map((part) => parts[part])].join(" ");
    states.set(frame, state);
    return state;
  }

  private namesUnder(settings: Settings): Names {
    const known = this.names.get(settings);
    if (known) return known;
    const names: Names = { settings: settingsFingerprint(settings), states: new Map(), pictures: new Map() };
    this.names.set(settings, names);
    return names;
  }
}

function settingsFingerprint(settings: Settings): string {
  // A setting counts unless it is named here. Time and light reach a picture only through its frames' descriptions.
  const {
    duration,
    fps,
    shutter,
    lighting,
    audio,
    sounds,
    subtitles,
    captions,
    background,
    passes = [],
    ...rest
  } = settings;
  return fingerprintOf([rendererVersion(), rest, passes, background?.transparent === true]);
}

function partsShownBy(settings: Settings): OptionalPart[] {
  if (settings.passes?.length) return ["poses", "numbers"];
  return denoiseRadiusOf(settings) > 0 ? ["poses"] : [];
}

/** Says whether the next frame is in the clip, and is seen by the same camera with no jump between the two. */
function isJoinedToNext({ manager, settings }: SceneDescription, frame: number): boolean {
  if (frame < 0 || frame + 1 >= frameCount(settings)) return false;
  const from = frameTime(frame, settings.fps);
  const to = frameTime(frame + 1, settings.fps);
  const camera = manager.activeCamera(from);
  if (camera !== manager.activeCamera(to)) return false;
  if (camera === undefined || (manager.isStill(camera) && manager.isCameraStill(camera))) return true;
  return !manager.jumps(camera, from, frameTime(frame + 2, settings.fps)).some((time) => time > from && time <= to);
}
