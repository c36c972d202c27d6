// A film's scenes, and where each one falls among the film's frames.
import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import * as check from "../scene/checks.js";
import type { Color } from "../scene/material.js";
import type { Sound, SubtitleTrack } from "../scene/soundtrack.js";
import { exactRate, frameCount } from "../scene/timing.js";
import { checkEase } from "./database/fields.js";
import type { Scene } from "./scene-settings.js";
import type { Ease } from "./types.js";

export const TRANSITION_TYPES = ["fade", "wipe", "slide", "dip"] as const;
export const TOWARD = ["left", "right", "up", "down"] as const;

/** How a scene takes over from the one before it. */
export interface Transition {
  type: "fade" | "wipe" | "slide" | "dip";
  /** Seconds. The two scenes overlap for this long, but for a dip, which takes half of it from each. */
  duration: number;
  /** `linear` by default. */
  ease?: Ease;
  /** Where a wipe's edge, or a slide's pictures, go. `left` by default. */
  toward?: "left" | "right" | "up" | "down";
  /** What a dip passes through. Black by default. */
  color?: Color;
}

/** One of a film's scenes. It has a clock of its own, and the film's size and rate. */
export interface FilmScene {
  name: string;
  /** Seconds. */
  duration: number;
  /** With none, the film cuts to it. The first scene's is not used. */
  transition?: Transition;
  /** On the scene's own clock, and cut off at its end. They stand here, since the sound is mixed before any scene is loaded. */
  sounds?: readonly Sound[];
  /** On the scene's own clock. The tracks of one language become one. */
  subtitles?: readonly SubtitleTrack[];
  /** It is called when the scene's frames are wanted, and perhaps again later, so that only those scenes are in memory. */
  load(): Scene | Promise<Scene>;
}

export interface PlacedScene {
  scene: FilmScene;
  /** The film's frame at which its clock is 0. */
  first: number;
  frames: number;
  /** How many of its first frames it shares with the scene before. */
  overlap: number;
}

const KNOWN = ["type", "duration", "ease", "toward", "color"];

/** Each scene starts on a whole frame. Throws an InputError for a scene that is faulty, or too short for its transitions. */
export function placeScenes(scenes: readonly FilmScene[], fps: number): PlacedScene[] {
  if (!Array.isArray(scenes) || scenes.length < 1 || scenes.length > LIMITS.scenes) {
    check.refuse(scenes, "A film's scenes", `a list of 1 to ${LIMITS.scenes}`);
  }
  const [numerator, denominator] = exactRate(fps);
  const placed: PlacedScene[] = [];
  let [end, taken] = [0, 0];
  for (const scene of scenes) {
    check.about(
      () => `The scene ${check.show(scene?.name)}`,
      () => checkScene(scene),
    );
    const before = placed.at(-1);
    const frames = frameCount({ duration: scene.duration, fps });
    const length = (before && scene.transition ? scene.transition.duration * numerator : 0) / denominator;
    const overlap = scene.transition?.type === "dip" ? 0 : Math.round(length);
    const share = scene.transition?.type === "dip" ? length / 2 : overlap;
    const short = share > frames + 1e-6 ? scene : before && taken + share > before.frames + 1e-6 && before.scene;
    if (short) throw new InputError(`The scene ${check.show(short.name)} is too short for its transitions.`);
    placed.push({ scene, first: end - overlap, frames, overlap });
    [end, taken] = [end - overlap + frames, share];
  }
  return placed;
}

/** Throws for a film, where only one scene will do. `verb` says what was to be done with it. */
export function refuseFilm(scene: Scene, verb: string): void {
  if (!scene?.scenes) return;
  const example = check.show(scene.scenes[0]?.name);
  throw new InputError(
    `This is a film, and keyray can ${verb} only one scene. Name it with --scene, such as ${example}.`,
  );
}

function checkScene(scene: FilmScene): void {
  const { name, duration, transition, load } = check.map(scene, "It");
  check.text(name, "name");
  check.between(0)(duration, "duration");
  if (typeof load !== "function") check.refuse(load, "load", "a function that gives the scene");
  if (transition === undefined) return;
  const fields = check.map(transition, "transition");
  for (const field of Object.keys(fields)) check.oneOf(...KNOWN)(field, "A field of its transition");
  check.oneOf(...TRANSITION_TYPES)(fields.type, "transition.type");
  check.between(0)(fields.duration, "transition.duration");
  checkEase(fields.ease);
  if (fields.toward !== undefined) check.oneOf(...TOWARD)(fields.toward, "transition.toward");
  if (fields.color !== undefined) check.list(check.between(0), 3)(fields.color, "transition.color");
}
