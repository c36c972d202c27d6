// Before there were expressions, a file or a name could start with "=". One that exists still means itself.
import type { FileSource } from "../../base/files.js";
import type { Script } from "../read-script.js";
import { isMap } from "../yaml/values.js";
import { computedFields, isExpression } from "./lift.js";

const FILE_FIELDS = new Set(["model", "file", "texture", "image", "audio", "data"]);
const NAME_FIELDS = new Set(["use", "material", "lookAt", "focus", "pose", "camera", "clip"]);
/** These may name what is inside a model, which has not been read yet. */
const MODEL_NAME_FIELDS = new Set(["lookAt", "focus", "camera", "clip"]);
const DEFINING_FIELDS = new Set(["vars", "data", "cues", "each", "params"]);

export class Literals {
  private readonly files = new Set<string>();
  private readonly names = new Set<string>();
  private hasModels = false;
  private definesNames = false;

  static async find(scripts: readonly Script[], source: FileSource): Promise<Literals> {
    const literals = new Literals();
    for (const { value, place } of scripts) {
      const doubtful = new Set<string>();
      literals.visit(value, "", doubtful);
      for (const text of doubtful) {
        const exists = await source.read(place.script.resolve(text)).then(Boolean, () => false);
        if (exists) literals.files.add(text);
      }
    }
    return literals;
  }

  /** Whether a text that starts with "=" is a name or a path, in a field of this name. */
  has(text: string, field: string): boolean {
    if (FILE_FIELDS.has(field)) return this.files.has(text);
    if (!NAME_FIELDS.has(field)) return false;
    if (this.names.has(text.split("/")[0].normalize())) return true;
    // With no names defined, it would have to use t or call a function to be an expression.
    return (
      MODEL_NAME_FIELDS.has(field) && this.hasModels && !this.definesNames && !/^==|^= *[\d"']|[([]|\bt\b/.test(text)
    );
  }

  private visit(value: unknown, field: string, doubtful: Set<string>): void {
    if (isExpression(value) && FILE_FIELDS.has(field)) doubtful.add(value);
    if (Array.isArray(value)) for (const item of value) this.visit(item, field, doubtful);
    if (!isMap(value)) return;
    for (const [name, item] of Object.entries({ ...value, ...computedFields.get(value) })) {
      if (isExpression(name)) this.names.add(name.normalize());
      this.hasModels ||= name === "model";
      this.definesNames ||=
        DEFINING_FIELDS.has(name) && !["nodes", "overlay", "children", "parts", "materials"].includes(field);
      this.visit(item, field === "data" ? field : name, doubtful);
    }
  }
}
