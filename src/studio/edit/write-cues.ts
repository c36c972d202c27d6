// Cues are dropped, moved, renamed and deleted, in a script's map of them or in its file of labels.
import type { CueSource } from "../../script/compute/cues.js";
import type { LoadedScene } from "../../script/index.js";
import { originsOf, whereWritten } from "../../script/origins.js";
import type { Definition, Place } from "../../script/place.js";
import type { ChangeOf } from "../changes.js";
import { isSameTime, spellTime, unitOf } from "../written/times.js";
import { spellNewTime, timeText } from "./key-items.js";
import { addLabel, deleteLabel, hasLabel, moveLabel, renameLabel } from "./labels.js";
import { refuse } from "./refusal.js";
import type { ScriptTexts } from "./script-texts.js";
import type { Attempt, Try, Version, Written } from "./version.js";

const sourcesOf = (scene: LoadedScene): readonly CueSource[] => originsOf(scene)?.cues ?? [];

/** Where a cue is in a map. */
function placeOf(scene: LoadedScene, name: string): Place | undefined {
  const places = sourcesOf(scene).flatMap(({ value, place }) =>
    Object.keys(typeof value === "string" ? {} : value).flatMap((own) =>
      own.normalize() === name ? place.at(own) : [],
    ),
  );
  return places.at(-1);
}

/** Whether another cue or an expression gives its time. */
export function isCueComputed(scene: LoadedScene, name: string): boolean {
  const spelling = placeOf(scene, name)?.spelling();
  return spelling !== undefined && !/^[-+.\d]/.test(spelling);
}

/** Edits a cue where it is written. A later script's labels hide an earlier one's map. */
function editCue(
  texts: ScriptTexts,
  scene: LoadedScene,
  name: string,
  edits: { inMap(definition: Definition): void; inLabels(text: string): string },
): void {
  for (const { value, place } of sourcesOf(scene).toReversed()) {
    if (typeof value === "string") {
      if (!hasLabel(texts.get(value), name)) continue;
      texts.set(value, edits.inLabels(texts.get(value)));
      return;
    }
    const own = Object.keys(value).find((each) => each.normalize() === name);
    if (own === undefined) continue;
    const { script, path } = place.at(own);
    edits.inMap({ file: script.file, path });
    return;
  }
  refuse(`the script no longer has the cue “${name}”`);
}

const spellings = (scene: LoadedScene): (string | undefined)[] =>
  [...(scene.cues?.keys() ?? [])].slice(-8).map((name) => placeOf(scene, name)?.spelling());

export function setCue(texts: ScriptTexts, scene: LoadedScene, name: string, time: number): void {
  const unit = unitOf([placeOf(scene, name)?.spelling(), ...spellings(scene)]) ?? "f";
  editCue(texts, scene, name, {
    inMap: ({ file, path }) =>
      texts.edit(file, (yaml) =>
        yaml.set(path, (old) => timeText(yaml, spellTime(time, unit, scene.settings.fps), old)),
      ),
    inLabels: (text) => moveLabel(text, name, time),
  });
}

function checked(made: Attempt, label: string, name: string, time: number | undefined): Written {
  const { cues, settings } = made.after.scene;
  const now = cues?.get(name);
  const holds = time === undefined || now === undefined ? now === time : isSameTime(now, time, settings.fps);
  return holds ? { ...made, label } : refuse(`the cue “${name}” is decided elsewhere, as by --set`);
}

export async function addCue({ time }: ChangeOf<"addCue">, { scene }: Version, attempt: Try): Promise<Written> {
  let number = 1;
  while (scene.cues?.has(`cue${number}`) || originsOf(scene)?.vars.has(`cue${number}`)) number++;
  const name = `cue${number}`;
  const { file, path } = whereWritten(scene, ["cues"]) ?? refuse("a bare model has no script to hold a cue");
  const own = sourcesOf(scene).findLast(({ place }) => place.script.file === file);
  const made = await attempt((texts) => {
    if (typeof own?.value === "string") {
      texts.set(own.value, addLabel(texts.get(own.value), name, time));
      return;
    }
    const text = spellNewTime(time, unitOf(spellings(scene)), scene.settings.fps);
    texts.edit(file, (yaml) => yaml.set([...path, name], () => timeText(yaml, text)));
  });
  return checked(made, `Add the cue ${name}`, name, time);
}

export async function moveCue({ name, time }: ChangeOf<"moveCue">, { scene }: Version, attempt: Try): Promise<Written> {
  if (isCueComputed(scene, name)) refuse(`an expression or another cue gives the time of “${name}”`);
  return checked(await attempt((texts) => setCue(texts, scene, name, time)), `Move the cue ${name}`, name, time);
}

/** The script would not load if the cue were in use, so these two are then refused. */
export async function renameCue(
  { name, to }: ChangeOf<"renameCue">,
  { scene }: Version,
  attempt: Try,
): Promise<Written> {
  if (scene.cues?.has(to.normalize())) refuse(`there is a cue “${to}” already`);
  const made = await attempt((texts) =>
    editCue(texts, scene, name, {
      inMap: ({ file, path }) => texts.edit(file, (yaml) => yaml.rename(path, to)),
      inLabels: (text) => renameLabel(text, name, to),
    }),
  );
  return checked(made, `Rename the cue ${name}`, to.normalize(), scene.cues?.get(name));
}

export async function deleteCue({ name }: ChangeOf<"deleteCue">, { scene }: Version, attempt: Try): Promise<Written> {
  const made = await attempt((texts) =>
    editCue(texts, scene, name, {
      inMap: ({ file, path }) =>
        texts.edit(file, (yaml) =>
          yaml.remove(yaml.entriesAt(path.slice(0, -1)).length > 1 ? path : path.slice(0, -1)),
        ),
      inLabels: (text) => deleteLabel(text, name),
    }),
  );
  return checked(made, `Delete the cue ${name}`, name, undefined);
}
