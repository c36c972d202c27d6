// A film: every scene is built once to check it and to learn its length, and is then let go until it is drawn.
import { type FilmScene, placeScenes } from "../../anim/film-scenes.js";
import { resolveSettings } from "../../anim/scene-settings.js";
import { AssetLibrary, diskFiles, isModelPath } from "../../assets/index.js";
import { InputError, type Problem } from "../../base/errors.js";
import type { FileSource } from "../../base/files.js";
import { LIMITS } from "../../base/limits.js";
import { either, formatCount, show, suggestion } from "../../base/wording.js";
import { DEFAULT_SETTINGS } from "../../scene/settings.js";
import { soundsOf } from "../../scene/soundtrack.js";
import { frameTime } from "../../scene/timing.js";
import { startComputing } from "../compute/names.js";
import type { LoadedScene } from "../loaded-scene.js";
import type { Build, Loading, OpenScript } from "../loading.js";
import { Report } from "../report.js";
import { toSeconds } from "../time.js";
import { type Entry, readEntries, reportMisfit } from "./entries.js";
import { type Film, readScene } from "./read-scene.js";
import { inScene, SceneProblems } from "./scene-problems.js";

/** What a film needs to know of a scene that is not in memory. */
interface Outline extends Pick<FilmScene, "duration" | "sounds" | "subtitles"> {
  isTransparent?: boolean;
}

/** Loads a film, or with `options.scene` one of its scenes. */
export function loadFilm(script: OpenScript, options: Loading, build: Build): Promise<LoadedScene> {
  return new FilmLoader(script, options, build).load();
}

class FilmLoader {
  private readonly film: Film;
  private readonly entries: Entry[];
  private readonly files: FileSource;
  /** Each scene that is checked takes over the models and images of the one before it. */
  private readonly assets: AssetLibrary;
  private readonly faults = new SceneProblems();
  private readonly warnings = new SceneProblems();

  constructor(
    private readonly script: OpenScript,
    private readonly options: Loading,
    private readonly build: Build,
  ) {
    const { scripts, computer, report } = script;
    const main = scripts[scripts.length - 1];
    const { size = DEFAULT_SETTINGS.size, fps = DEFAULT_SETTINGS.fps } = main.value;
    this.film = { scripts, size, fps, set: options.set ?? [] };
    this.entries = readEntries(main, computer, fps, report);
    this.files = options.otherFiles ?? options.files ?? diskFiles;
    this.assets = options.assets ?? new AssetLibrary(this.files, options.ffmpeg);
  }

  async load(): Promise<LoadedScene> {
    const { scene: name, manager, isAlone } = this.options;
    if (name === undefined) {
      if (manager) throw new InputError("A film has no nodes to add to a manager. Name one of its scenes too.");
      return this.whole(await this.outlines((entry) => this.check(entry)));
    }
    this.script.report.throwIfFaulty();
    const chosen = this.entryNamed(name);
    const scene = await this.loadToDraw(chosen, manager);
    if (isAlone) return scene;
    this.warnings.add(chosen.name, scene.warnings);
    const film = await this.whole(await this.outlinesAround(chosen, outlineOf(scene)));
    const { first } = placeScenes(film.scenes ?? [], this.film.fps)[this.entries.indexOf(chosen)];
    return Object.assign(scene, { within: { film, first }, warnings: film.warnings });
  }

  private entryNamed(name: string): Entry {
    const found = this.entries.find((entry) => entry.name.normalize() === String(name).normalize());
    if (found) return found;
    const names = this.entries.map((entry) => entry.name);
    const advice =
      suggestion(name, names) ?? `Use ${either(names.slice(0, 8).map(show))}${names[8] ? ", or a later one" : ""}.`;
    const location = { file: this.film.scripts[this.film.scripts.length - 1].place.script.file };
    throw new InputError({ message: `No scene is named ${show(name)}. ${advice}`, location });
  }

  /** A faulty scene has no outline, and its faults are noted. */
  private async outlines(
    outline: (entry: Entry) => Promise<Outline>,
    entries = this.entries,
    faults = this.faults,
  ): Promise<(Outline | undefined)[]> {
    const outlines: (Outline | undefined)[] = [];
    for (const entry of entries) {
      try {
        outlines.push(await outline(entry));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        faults.add(entry.name, error.problems);
        outlines.push(undefined);
      }
      this.assets.forgetUnused();
    }
    return outlines;
  }

  /** A faulty scene after the chosen one does not move it, so the film is taken to end there. */
  private async outlinesAround(chosen: Entry, own: Outline): Promise<(Outline | undefined)[]> {
    const index = this.entries.indexOf(chosen);
    const measure = (entry: Entry): Promise<Outline> => this.measure(entry);
    const earlier = await this.outlines(measure, this.entries.slice(0, index));
    const later = await this.outlines(measure, this.entries.slice(index + 1), new SceneProblems());
    const faulty = later.indexOf(undefined);
    if (faulty < 0) return [...earlier, own, ...later];
    const { name, own: document } = this.entries[index + 1 + faulty];
    this.script.report.warn(
      document.place,
      `The scene ${show(name)} has errors, so the film is taken to end before it.`,
    );
    return [...earlier, own, ...later.slice(0, faulty)];
  }

  private async check(entry: Entry): Promise<Outline> {
    const more = { assets: this.assets, decodesVideos: true };
    const scene = await this.buildScene(await this.open(entry, this.files), this.files, more);
    this.warnings.add(entry.name, scene.warnings);
    return outlineOf(scene);
  }

  /** A scene that gives its duration is not built. */
  private async measure(entry: Entry): Promise<Outline> {
    const script = await this.open(entry, this.files);
    const { duration } = script.scripts[script.scripts.length - 1].value;
    if (duration !== undefined) return { duration: toSeconds(duration, this.film.fps) };
    return outlineOf(await this.buildScene(script, this.files, { assets: this.assets }));
  }

  private async loadToDraw(entry: Entry, manager?: Loading["manager"]): Promise<LoadedScene> {
    const { loadScene, files = diskFiles } = this.options;
    const load = async (source: FileSource): Promise<LoadedScene> =>
      this.buildScene(await this.open(entry, source), source, { manager });
    try {
      return await (loadScene ? loadScene(entry.name, load) : load(files));
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(error.problems.map((each) => inScene(entry.name, each)))
        : error;
    }
  }

  private async open(entry: Entry, files: FileSource): Promise<OpenScript> {
    const report = new Report();
    const scripts = await readScene(entry, this.film, files, report);
    const computer = await startComputing(scripts, files, report, this.script.computer);
    return { scripts, computer, report, isModel: isModelPath(entry.file ?? "") };
  }

  private buildScene(script: OpenScript, files: FileSource, more: Loading): Promise<LoadedScene> {
    return this.build(script, { ...this.options, manager: undefined, files, ...more });
  }

  /** Builds the film's own overlay, captions and sound, now that its length is known. */
  private async whole(outlines: readonly (Outline | undefined)[]): Promise<LoadedScene> {
    const { scripts, report } = this.script;
    const main = scripts[scripts.length - 1];
    const scenes = outlines.map((outline, index): FilmScene => {
      const entry = this.entries[index];
      const { name, transition } = entry;
      return {
        name,
        duration: outline?.duration ?? 0,
        sounds: outline?.sounds,
        subtitles: outline?.subtitles,
        ...(transition && { transition }),
        load: () => this.loadToDraw(entry),
      };
    });
    if (this.faults.isEmpty && report.faultCount === 0) reportMisfit(scenes, main, this.film.fps, report);
    const isPlaced = this.faults.isEmpty && report.faultCount === 0;
    const last = isPlaced ? placeScenes(scenes, this.film.fps).at(-1) : undefined;
    main.value.duration = last ? frameTime(last.first + last.frames, this.film.fps) : DEFAULT_SETTINGS.duration;

    const fail = (own: readonly Problem[]): never => {
      throw new InputError(this.faults.after(own));
    };
    const film = await this.buildScene(this.script, this.files, { assets: this.assets }).catch((error) =>
      error instanceof InputError ? fail(error.problems) : Promise.reject(error),
    );
    if (!this.faults.isEmpty) fail([]);
    const soundCount = scenes.reduce((sum, { sounds = [] }) => sum + sounds.length, soundsOf(film.settings).length);
    if (soundCount > LIMITS.sounds) {
      report.stop(main.place.at("scenes"), `These pass the limit of ${formatCount(LIMITS.sounds)} sounds in a film.`);
    }
    this.assets.forgetUnused();
    if (outlines.some((outline) => outline?.isTransparent)) {
      film.settings.background = { ...film.settings.background, transparent: true };
    }
    film.scenes = scenes;
    film.settings = resolveSettings(film);
    film.warnings = this.warnings.after(film.warnings);
    return film;
  }
}

const outlineOf = ({ settings }: LoadedScene): Outline => ({
  duration: settings.duration,
  sounds: soundsOf(settings),
  subtitles: settings.subtitles,
  isTransparent: settings.background?.transparent,
});
