// The film's list of scenes: their names, their files and their transitions.
import { type FilmScene, placeScenes, TRANSITION_TYPES, type Transition } from "../../anim/film-scenes.js";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount, show, suggestion } from "../../base/wording.js";
import type { Computer } from "../compute/computer.js";
import { Cursor } from "../compute/cursor.js";
import { inWrittenOrder } from "../expand.js";
import type { Place } from "../place.js";
import type { Document, Script } from "../read-script.js";
import type { Report } from "../report.js";
import { type SceneEntry, sceneEntry, sceneFields } from "../schema/film.js";
import { script as scriptSchema } from "../schema/script.js";
import { toSeconds } from "../time.js";
import { isMap } from "../yaml/values.js";
import { withFields } from "./merge.js";

const ENTRY_CURSOR = new Cursor([sceneEntry]);

export interface Entry {
  name: string;
  /** The fields of a script that the film writes for it. */
  own: Document;
  /** The path of the script that it starts from. */
  file?: string;
  transition?: Transition;
}

const NOT_IN_A_FILM = {
  nodes: 'A film has "scenes" in the place of "nodes". Move these into a scene.',
  cuts: 'A film has no cameras of its own. Move "cuts" into the scene that has them.',
  duration: 'A film lasts as long as its scenes do. Give "duration" to a scene, or render a part with --frames.',
};

/** Lists the scenes in the order in which they are written. Those whose entries are faulty are reported and left out. */
export function readEntries(film: Script, computer: Computer, fps: number, report: Report): Entry[] {
  const [{ scenes }, place] = [film.written, film.place.at("scenes")];
  for (const [field, message] of Object.entries(NOT_IN_A_FILM)) {
    if (film.written[field] === undefined) continue;
    report.faultInName(film.place.at(field), message);
    Reflect.deleteProperty(film.value, field);
  }
  if (!isMap(scenes) || Object.keys(scenes).length === 0) {
    report.stop(place, `"scenes" must be a map from names to scenes, with at least one, not ${show(scenes)}.`);
  }
  const names = Object.keys(scenes);
  if (names.length > LIMITS.scenes) report.stop(place, `These pass the limit of ${formatCount(LIMITS.scenes)} scenes.`);
  if (place.script.isData && isIndex(names[0]) && !names.every(isIndex)) {
    report.warn(
      place,
      `JavaScript puts names such as ${show(names[0])} first, so those scenes play first. Add a letter.`,
    );
  }
  return inWrittenOrder(scenes, place).flatMap(([name, given], index) => {
    const [faults, at] = [report.faultCount, place.at(name)];
    if (name === "") report.faultInName(at, "A scene needs a name.");
    if (given !== null && !isMap(given)) {
      const advice = typeof given === "string" ? ` For a file, write {script: ${given}}.` : "";
      report.fault(
        at,
        `The scene ${show(name)} must be a map with the fields of a script, not ${show(given)}.${advice}`,
      );
    }
    const whole = { value: isMap(given) ? given : {}, place: at };
    // The check of the scene's script would not think of these two.
    for (const field of Object.keys(whole.value)) {
      const isKnown = isEntryField(field) || Object.hasOwn(scriptSchema.shape, field);
      const near = isKnown ? undefined : suggestion(field, Object.keys(sceneFields));
      if (near) report.faultInName(at.at(field), `${show(field)} is not a field of a scene. ${near}`);
    }
    const written = withFields(whole, isEntryField).value;
    const { script, transition } = computer.fields(written, sceneEntry, ENTRY_CURSOR, at, computer.scope);
    if (report.faultCount > faults) return [];
    if (transition && index === 0)
      report.warn(at.at("transition"), "This does nothing: no scene comes before this one.");
    return {
      name,
      own: withFields(whole, (field) => !isEntryField(field)),
      file: script && at.script.resolve(script),
      transition: transition && index > 0 ? transitionOf(transition, at.at("transition"), fps, report) : undefined,
    };
  });
}

const isEntryField = (field: string): boolean => Object.hasOwn(sceneFields, field);

const isIndex = (name: string): boolean => /^(0|[1-9]\d*)$/.test(name);

function transitionOf(
  given: NonNullable<SceneEntry["transition"]>,
  place: Place,
  fps: number,
  report: Report,
): Transition {
  const type = TRANSITION_TYPES.find((each) => given[each] !== undefined) ?? "fade";
  const { ease, toward, color } = given;
  if (toward && (type === "fade" || type === "dip")) {
    report.warn(place.at("toward"), "This does nothing: only a wipe or a slide has a direction.");
  }
  if (color && type !== "dip") report.warn(place.at("color"), "This does nothing: only a dip has a colour.");
  const duration = toSeconds(given[type] ?? 0, fps);
  return { type, duration, ...(ease && { ease }), ...(toward && { toward }), ...(color && { color }) };
}

/** Reports the first transition that its scenes have no room for. */
export function reportMisfit(scenes: readonly FilmScene[], film: Script, fps: number, report: Report): void {
  const problem = (count: number): string | undefined => {
    try {
      placeScenes(scenes.slice(0, count), fps);
      return undefined;
    } catch (error) {
      if (error instanceof InputError) return error.message;
      throw error;
    }
  };
  if (!problem(scenes.length)) return;
  const index = scenes.findIndex((_, last) => problem(last + 1));
  const advice = 'Shorten this transition, or give that scene a longer "duration".';
  report.faultInName(film.place.at("scenes", scenes[index].name, "transition"), `${problem(index + 1)} ${advice}`);
}
