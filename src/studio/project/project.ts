// A script on disk, loaded again whenever it or a file that it names changes.
import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { isModelPath } from "../../assets/model.js";
import { readBytes } from "../../assets/reading.js";
import { decodeText } from "../../assets/text.js";
import { InputError, type Problem } from "../../base/errors.js";
import type { Settings } from "../../scene/settings.js";
import { dataBytes, dataPath, isModulePath } from "../../script/data-script.js";
import { type LoadedScene, loadScript } from "../../script/index.js";
import type { LoadOptions } from "../../script/loaded-scene.js";
import type { Loading } from "../../script/loading.js";
import { problemsOf } from "../problems.js";
import type { ShownProblem } from "../protocol.js";
import { SerialQueue } from "../serial-queue.js";
import { AssetCache } from "./asset-cache.js";
import { runWatched } from "./module-script.js";
import { StampedFiles } from "./stamps.js";
import { Watcher } from "./watcher.js";

export interface ProjectOptions {
  set?: readonly string[];
  clip?: string;
  /** One scene of a film, to show in its place. */
  scene?: string;
  /** These settings are laid over the script's. */
  settings?: Partial<Settings>;
}

/** A snapshot is one load of the script that succeeded. */
export interface Snapshot {
  id: string;
  scene: LoadedScene;
  /** The bytes that it was loaded from, by the path that each script was asked for by. */
  scripts: ReadonlyMap<string, Uint8Array>;
  warnings: ShownProblem[];
}

/** A file that is caught half written looks broken, so an error waits this long for the rest. */
const GRACE_MS = 80;
const MAX_SIMULATIONS = 4;
const MAX_PROBLEMS = 50;
const MAX_LINE_LENGTH = 400;

export class Project extends EventEmitter<{ load: [] }> {
  /** This is the last load that succeeded. */
  version?: Snapshot;
  /** These are why the last load failed, if it did. */
  errors: ShownProblem[] = [];
  private files?: StampedFiles;
  private assets: AssetCache["used"] = new Map();
  private readonly simulations = recentSimulations();
  private readonly closing = new AbortController();
  private readonly queue = new SerialQueue();
  private readonly watcher = new Watcher(() => void this.refresh());

  constructor(
    readonly file: string,
    private options: ProjectOptions = {},
  ) {
    super();
  }

  /** The name of the film's scene that is shown alone. */
  get scene(): string | undefined {
    return this.options.scene;
  }

  /** Shows one scene of a film, or the whole of it. */
  open(scene: string | undefined): Promise<void> {
    void this.queue.run(async () => {
      this.options = { ...this.options, scene };
      this.files = undefined;
    });
    return this.refresh();
  }

  /** The `--set` that gives a var another value in what is shown. */
  varChange(name: string, value: unknown): string {
    const { scene } = this.options;
    return `${scene === undefined ? "" : `scenes.${scene}.`}vars.${name}=${JSON.stringify(value)}`;
  }

  /** Catches up with the disk. It never rejects: what goes wrong is in `errors`. */
  refresh(): Promise<void> {
    return this.queue.run(async () => {
      if (this.files && !this.files.hasChanged()) return;
      let files = await this.reload();
      if (this.errors.length > 0) await delay(GRACE_MS);
      if (this.errors.length > 0 && files.hasChanged()) files = await this.reload();
      this.files = files;
      this.watcher.follow(files.stamps.keys());
      this.emit("load");
      if (files.hasChanged()) void this.refresh();
    });
  }

  /** The load that these scripts would give, with any further `--set`s. Nothing is written. */
  async snapshotOf(scripts: Snapshot["scripts"], overrides: readonly string[] = []): Promise<Snapshot> {
    const files = new StampedFiles();
    const read = async (path: string): Promise<Uint8Array> => scripts.get(path) ?? files.read(path);
    return this.load(scripts, read, new AssetCache(files, this.assets), overrides);
  }

  /** The arguments of `loadScript` for what is shown, with files from `read`. */
  loadArguments(read: StampedFiles["read"]): [file: string, options: LoadOptions] {
    const { set, clip, scene, settings } = this.options;
    return [isModulePath(this.file) ? dataPath(this.file) : this.file, { set, clip, scene, settings, files: { read } }];
  }

  close(): void {
    this.closing.abort(new InputError("The studio has stopped."));
    this.watcher.close();
  }

  private async reload(): Promise<StampedFiles> {
    const files = new StampedFiles();
    const assets = new AssetCache(files, this.assets);
    const scripts = new Map<string, Uint8Array>();
    async function read(path: string): Promise<Uint8Array> {
      const bytes = scripts.get(path) ?? (await files.read(path));
      scripts.set(path, bytes);
      return bytes;
    }
    try {
      if (isModulePath(this.file)) {
        await readBytes({ read }, this.file);
        scripts.set(dataPath(this.file), dataBytes(this.file, await runWatched(this.file, files, this.closing.signal)));
      }
      this.version = await this.load(scripts, read, assets);
      this.errors = [];
      this.assets = assets.used;
    } catch (error) {
      const problems = problemsOf(error);
      // Node read the module's imports, so the text of a faulty one is not here yet.
      const { file = "", line } = problems[0]?.location ?? {};
      if (line && isModulePath(file)) await read(file).catch(() => {});
      this.errors = withLines(problems, scripts);
      // A mistake in the script must not cost the models that it did not get to.
      this.assets = new Map([...this.assets, ...assets.used]);
    }
    return files;
  }

  private async load(
    scripts: Snapshot["scripts"],
    read: StampedFiles["read"],
    assets: AssetCache,
    overrides: readonly string[] = [],
  ): Promise<Snapshot> {
    const [file, { set = [], ...options }] = this.loadArguments(read);
    const scene = await loadScript(file, {
      ...options,
      set: [...set, ...overrides],
      assets,
      simulations: this.simulations,
    });
    const warnings = withLines(scene.warnings, scripts).map((problem) => ({ ...problem, isWarning: true }));
    return { id: randomUUID(), scene, scripts, warnings };
  }
}

/** Keeps the last few simulations, so that a change which leaves the bodies alone does not wait for them. */
function recentSimulations(): NonNullable<Loading["simulations"]> {
  const kept = new Map<string, Uint8Array>();
  return {
    read: async (fingerprint) => kept.get(fingerprint),
    async write(fingerprint, content): Promise<void> {
      for (const old of [...kept.set(fingerprint, content).keys()].slice(0, -MAX_SIMULATIONS)) kept.delete(old);
    },
  };
}

function withLines(problems: readonly Problem[], scripts: Snapshot["scripts"]): ShownProblem[] {
  const lines = new Map<string, string[]>();
  return problems.slice(0, MAX_PROBLEMS).map((problem) => {
    const { file = "", line } = problem.location ?? {};
    const bytes = scripts.get(file);
    if (!bytes || !line || isModelPath(file)) return problem;
    if (!lines.has(file)) lines.set(file, decodeText(bytes).split(/\r\n?|\n/));
    return { ...problem, line: lines.get(file)?.[line - 1]?.slice(0, MAX_LINE_LENGTH) };
  });
}
