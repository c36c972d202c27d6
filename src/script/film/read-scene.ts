// One scene of a film, as the scripts that the loader builds it from.
import { basename, resolve } from "node:path";
import type { FileSource } from "../../base/files.js";
import { show } from "../../base/wording.js";
import type { Settings } from "../../scene/settings.js";
import { applyOverride, sceneChange, stepsOf } from "../overrides.js";
import { Place, type ScriptFile } from "../place.js";
import { checkDocument, type Document, readDocument, type Script, withIncludes } from "../read-script.js";
import type { Report } from "../report.js";
import { isMap } from "../yaml/values.js";
import type { Entry } from "./entries.js";
import { mergeDocuments, withFields } from "./merge.js";

/** A scene takes these from the film as it takes them from a script that it includes. */
const SHARED_NAMES = ["vars", "data", "materials", "parts"];
const SHARED_SETTINGS = ["render", "shutter", "background", "lighting", "physics"];
const FIXED_SETTINGS = ["size", "fps"];

/** What a film gives each of its scenes. */
export interface Film extends Pick<Settings, "size" | "fps"> {
  /** The film's script, last, after all that it includes. */
  scripts: readonly Script[];
  set: readonly string[];
}

/** Returns the scene's script, last, after the film's names and all that it includes. */
export async function readScene(entry: Entry, film: Film, files: FileSource, report: Report): Promise<Script[]> {
  const filmScript = film.scripts[film.scripts.length - 1];
  // A `--set` for this scene must leave no mark on the files that the other scenes share.
  const copies = new Map(film.scripts.map(({ place }) => [place.script, place.script.copy()]));
  const copied = ({ value, place }: Document): Document => ({
    value,
    place: new Place(copies.get(place.script) as ScriptFile).at(...place.path),
  });
  const documentOf = ({ written, place }: Script): Document => copied({ value: written, place });

  const own = copied(entry.own);
  for (const field of FIXED_SETTINGS.filter((each) => own.value[each] !== undefined)) {
    report.warn(own.place.at(field), `This does nothing: a scene has the film's "${field}".`);
  }
  if (isMap(own.value.render) && own.value.render.passes !== undefined) {
    report.warn(
      own.place.at("render", "passes"),
      `This does nothing in the whole film, which has the film's "passes".`,
    );
  }
  const start = entry.file === undefined ? undefined : await readStart(entry.file, own.place, files, report);
  const shared = withFields(documentOf(filmScript), (field) => SHARED_SETTINGS.includes(field));
  const main = mergeDocuments([shared, ...(start ? [start] : []), own], (start ?? own).place);

  const changes = film.set.flatMap((assignment) => {
    const change = sceneChange(filmScript.written, assignment);
    return change?.scene === entry.name ? { assignment, skipped: change.skipped } : [];
  });
  const isOfOwn = (change: Change): boolean => !reaches(change) || defines(main, change);
  for (const change of changes.filter(isOfOwn)) apply(change, main, report);
  if (main.value.scenes !== undefined) {
    report.stop(main.place.at("scenes"), "A scene cannot be a film. List its scenes among this film's own.");
  }
  Object.assign(main.value, { size: [...film.size], fps: film.fps });

  const included = await withIncludes(checkDocument(main, report), files, report);
  const inherited = film.scripts.map((script) => {
    const names = withFields(documentOf(script), (field) => SHARED_NAMES.includes(field));
    return { ...checkDocument(withoutClashes(names, included), report), isInherited: true };
  });
  const scripts: Script[] = [...inherited, ...included];
  for (const change of changes.filter((each) => !isOfOwn(each))) {
    const found = scripts.findLastIndex(({ written, place }) => defines({ value: written, place }, change));
    const index = found < 0 ? scripts.length - 1 : found;
    const document = { value: { ...scripts[index].written }, place: scripts[index].place };
    apply(change, document, report);
    scripts[index] = { ...scripts[index], ...checkDocument(document, report) };
  }
  return scripts;
}

async function readStart(file: string, entry: Place, files: FileSource, report: Report): Promise<Document> {
  const place = entry.at("script");
  if (resolve(file) === resolve(place.script.file)) {
    report.stop(place, `${basename(file)} is this film, so it would play itself in a cycle. Name another script.`);
  }
  const document = await readDocument(file, files, report).catch((error) => report.caught(place, error));
  if (!document) throw report.failure();
  if (document.value.scenes !== undefined) {
    report.stop(
      place,
      `${basename(file)} is a film, and a scene cannot be one. List its scenes among this film's own.`,
    );
  }
  for (const field of ["script", "transition"].filter((each) => document.value[each] !== undefined)) {
    report.stop(document.place.at(field), `${show(field)} belongs in the film, beside the name of the scene.`);
  }
  return document;
}

/** A scene's var hides the film's data of that name, and its data the film's var. Its cues hide both. */
function withoutClashes({ value, place }: Document, own: readonly Script[]): Document {
  const isTaken = (name: string, sections: readonly string[]): boolean =>
    own.some(({ written }) => sections.some((each) => isMap(written[each]) && Object.hasOwn(written[each], name)));
  const kept = (section: string, others: readonly string[]): object | false =>
    isMap(value[section]) && {
      [section]: withFields({ value: value[section], place }, (name) => !isTaken(name, others)).value,
    };
  return { value: { ...value, ...kept("vars", ["data", "cues"]), ...kept("data", ["vars", "cues"]) }, place };
}

/** A `--set` of the scene. The first `skipped` words of its path name the scene. */
interface Change {
  assignment: string;
  skipped: number;
}

const apply = ({ assignment, skipped }: Change, { value, place }: Document, report: Report): void =>
  applyOverride(value, assignment, place, report, skipped);

/** Whether a change goes on into something named, which it must then change where that is defined. */
function reaches({ assignment, skipped }: Change): boolean {
  const [section, ...rest] = stepsOf(assignment).slice(skipped);
  return [...SHARED_NAMES, "poses"].includes(section) && rest.length > 1;
}

function defines({ value }: Document, { assignment, skipped }: Change): boolean {
  const [section, ...rest] = stepsOf(assignment).slice(skipped);
  const path = `${rest.join(".").normalize()}.`;
  return isMap(value[section]) && Object.keys(value[section]).some((name) => path.startsWith(`${name.normalize()}.`));
}
