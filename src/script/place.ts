import { dirname, isAbsolute, join } from "node:path";
import type { Location } from "../base/errors.js";
import { type ParsedYaml, parseYaml } from "./yaml/events.js";
import { YamlIndex, type YamlPath } from "./yaml/yaml-index.js";

/** Where something is defined: a script's path, and the path within its YAML document. */
export interface Definition {
  file: string;
  path: YamlPath;
}

/** A script as it was read. */
export class ScriptFile {
  /** Values that came from the command line and not from the text. */
  readonly overrides: { path: YamlPath; flag: string }[] = [];
  private cachedIndex?: YamlIndex;

  /** A bare model has no text. */
  constructor(
    readonly file: string,
    readonly text?: string,
    private parsed?: ParsedYaml,
  ) {}

  get index(): YamlIndex | undefined {
    if (this.text !== undefined) this.cachedIndex ??= new YamlIndex(this.parsed ?? parseYaml(this.file, this.text, []));
    return this.cachedIndex;
  }

  /** Keeps only the text, which is far smaller. It is parsed again if ever something has to be found in it. */
  shrink(): void {
    this.parsed = this.cachedIndex = undefined;
  }

  /** The path of a file that this script names. Backslashes are taken as Windows means them. */
  resolve(name: string): string {
    const path = name.replaceAll("\\", "/");
    return isAbsolute(path) ? path : join(dirname(this.file), path);
  }
}

/** A value's place in a script. Making one costs next to nothing; lines and columns are worked out on demand. */
export class Place {
  constructor(
    readonly script: ScriptFile,
    private readonly parent?: Place,
    private readonly step?: string | number,
  ) {}

  at(...steps: YamlPath): Place {
    let place: Place = this;
    for (const step of steps) place = new Place(this.script, place, step);
    return place;
  }

  get path(): YamlPath {
    return this.parent && this.step !== undefined ? [...this.parent.path, this.step] : [];
  }

  locate(part: "name" | "value"): Location {
    const { path, script } = this;
    const override = script.overrides.findLast((set) => set.path.every((step, index) => step === path[index]));
    if (override) return { file: override.flag };
    return script.index?.locate(path, part) ?? { file: script.file };
  }

  definition(): Definition | undefined {
    const path = this.script.index?.writtenPath(this.path);
    return path && { file: this.script.file, path };
  }
}

export interface Placed<Value> {
  value: Value;
  place: Place;
}
