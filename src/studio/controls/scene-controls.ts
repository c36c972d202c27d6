// The vars, lights, materials and background of one loaded scene, as things that controls can change.

import { resolveSettings } from "../../anim/scene-settings.js";
import type { NodeId } from "../../anim/types.js";
import { rowsWhere, withDefaults } from "../../scene/field.js";
import type { LightField, LightType } from "../../scene/light.js";
import { BACKGROUND_FIELDS, RENDER_FIELDS } from "../../scene/settings.js";
import type { LoadedScene } from "../../script/index.js";
import {
  isInCopy,
  isLightComputed,
  isSettingComputed,
  materialDefinition,
  nodeKeys,
  numberVars,
  originsOf,
  whereWritten,
  writtenMaterials,
} from "../../script/origins.js";
import type { Definition, Place } from "../../script/place.js";
import type { Edit, Value } from "../changes.js";
import { CONTROL_FIELDS } from "../control-fields.js";
import type { Subject, Trial } from "../protocol.js";
import { editKey, sameValue } from "../values.js";
import { nodePathInYaml } from "../written/nodes.js";
import { shortNames } from "./short-names.js";
import { tryPose } from "./tried-pose.js";

interface Accessor {
  subject: Subject;
  set(field: string, value: Value): void;
  /** Where a field is to be written. */
  definitionOf(field: string): Definition | undefined;
}

type Target = Pick<Edit, "kind" | "name">;

const MATERIAL_FIELDS = Object.keys(CONTROL_FIELDS.material);
const lightFields = (type: LightType): string[] =>
  Object.keys(rowsWhere(CONTROL_FIELDS.light, ({ lights }: LightField) => lights?.includes(type) ?? true));
const FROM_MODEL = "It comes with a model, so the script has no line for it.";
const IN_COPY = 'It is a copy that "each" makes. To tune them all, put their numbers in "vars".';

function valuesOf(all: object, fields: readonly string[]): Subject["values"] {
  const given = fields.filter((field) => Reflect.get(all, field) !== undefined);
  return Object.fromEntries(given.map((field) => [field, Reflect.get(all, field)]));
}

/** The colours that are written by name, such as `tomato`. */
function wordsOf(values: Subject["values"], placeOf: (field: string) => Place | undefined): Subject["words"] {
  const colors = Object.keys(values).filter((field) => Array.isArray(values[field]));
  const spellings = colors.map((field) => [field, placeOf(field)?.spelling() ?? ""]);
  return Object.fromEntries(spellings.filter(([, word]) => /^[a-z]+$/i.test(word)));
}

function shortened(accessors: Accessor[]): Accessor[] {
  const labels = shortNames(accessors.map(({ subject }) => subject.label));
  return accessors.map((accessor, index) => ({ ...accessor, subject: { ...accessor.subject, label: labels[index] } }));
}

export class SceneControls {
  private readonly accessors = new Map<string, Accessor>();
  private readonly subjectOfMaterial = new Map<string, string>();
  private readonly applied = new Map<string, Edit>();
  private posed?: { key: string; putBack(): void };

  constructor(readonly scene: LoadedScene) {
    const lights = scene.manager.lights().map((node) => this.light(node));
    // A film's scenes are built afresh from its script, so only its vars reach them.
    const looks = scene.scenes ? [] : [this.world(), ...shortened(lights), ...shortened(this.materials())];
    for (const accessor of [...this.vars(), ...looks])
      this.accessors.set(editKey({ ...accessor.subject, field: "" }), accessor);
  }

  /** The subjects hold the script's values, whatever edits are applied. */
  get subjects(): Subject[] {
    return Array.from(this.accessors.values(), ({ subject }) => subject);
  }

  subject(target: Target): Subject | undefined {
    return this.accessor(target)?.subject;
  }

  subjectOf(material: string): string | undefined {
    return this.subjectOfMaterial.get(material);
  }

  materialValues(material: string): Subject["values"] {
    return valuesOf(this.scene.manager.materialAt(material, 0), MATERIAL_FIELDS);
  }

  definitionOf(edit: Edit): Definition | undefined {
    return this.accessor(edit)?.definitionOf(edit.field);
  }

  /** Whether the script still says what it said when the control was moved. */
  isApplicable(edit: Edit): boolean {
    const subject = this.subject(edit);
    if (!subject || subject.locked || subject.keyed.includes(edit.field)) return false;
    return Object.hasOwn(subject.values, edit.field) && sameValue(subject.values[edit.field], edit.from);
  }

  /** Makes the scene the script's with just this laid over it. Edits that do not fit are left out. */
  apply({ edits, posed }: Trial): void {
    if (this.posed?.key !== JSON.stringify(posed)) {
      this.posed?.putBack();
      this.posed = undefined;
      if (posed) this.posed = { key: JSON.stringify(posed), putBack: tryPose(this.scene, posed) };
    }
    const wanted = new Map(edits.filter((edit) => this.isApplicable(edit)).map((edit) => [editKey(edit), edit]));
    for (const [key, edit] of this.applied) {
      if (wanted.has(key)) continue;
      this.accessor(edit)?.set(edit.field, edit.from);
      this.applied.delete(key);
    }
    for (const [key, edit] of wanted) {
      if (sameValue(this.applied.get(key)?.value, edit.value)) continue;
      this.accessor(edit)?.set(edit.field, edit.value);
      this.applied.set(key, edit);
    }
  }

  private accessor({ kind, name }: Target): Accessor | undefined {
    return this.accessors.get(editKey({ kind, name, field: "" }));
  }

  private vars(): Accessor[] {
    const vars = numberVars(this.scene);
    const values = Object.fromEntries([...vars].map(([name, { value }]) => [name, value]));
    const accessor: Accessor = {
      subject: { kind: "vars", name: "", label: "Numbers", detail: "", values, keyed: [] },
      // A var may change anything, so the studio loads the script again with it.
      set(): void {},
      definitionOf: (field) => vars.get(field)?.place.definition(),
    };
    return vars.size > 0 ? [accessor] : [];
  }

  private world(): Accessor {
    const { scene } = this;
    const background = withDefaults<object>(BACKGROUND_FIELDS, scene.settings.background);
    const values = valuesOf({ ...scene.settings, ...background }, Object.keys(CONTROL_FIELDS.world));
    const locked = whereWritten(scene, []) ? undefined : "A bare model has no script to hold this.";
    const pathOf = (field: string): string[] => [field in RENDER_FIELDS ? "render" : "background", field];
    // A colour that stands for the whole background is written over too.
    const isPlainColor = (field: string): boolean =>
      field === "color" && Object.keys(scene.settings.background ?? {}).length === 1;
    const keyed = Object.keys(values).filter((field) =>
      isSettingComputed(scene, isPlainColor(field) ? ["background"] : pathOf(field)),
    );
    const words = wordsOf(values, (field) =>
      originsOf(scene)?.root.at(...(isPlainColor(field) ? ["background"] : pathOf(field))),
    );
    return {
      subject: { kind: "world", name: "", label: "Exposure and background", detail: "", values, keyed, words, locked },
      set(field, value): void {
        const { manager, settings } = scene;
        const change: object =
          field in RENDER_FIELDS ? { [field]: value } : { background: { ...settings.background, [field]: value } };
        scene.settings = resolveSettings({ manager, settings: { ...settings, ...change } });
      },
      definitionOf: (field) => whereWritten(scene, pathOf(field)),
    };
  }

  private light(node: NodeId): Accessor {
    const { scene } = this;
    const { manager } = scene;
    const [name, light] = [manager.path(node), manager.lightAt(node, 0)];
    const values = valuesOf(light, lightFields(light.type));
    const keys = nodeKeys(scene, node);
    // Poses key a light too, and show only in its values.
    const posed = manager.keyTimes(node).map((time) => manager.lightAt(node, time));
    const keyed = Object.keys(values).filter(
      (field) =>
        isLightComputed(scene, node, field) ||
        keys?.some((key) => key.light && field in key.light) ||
        posed.some((other) => !sameValue(values[field], Reflect.get(other, field))),
    );
    // The node's own entry wins over a part that it uses, so the part's other users stay as they are.
    const path = nodePathInYaml(name);
    const locked = isInCopy(scene, node) ? IN_COPY : keys ? undefined : FROM_MODEL;
    const words = wordsOf(values, (field) => originsOf(scene)?.nodes.byId.get(node)?.placeOf("light").at(field));
    return {
      subject: { kind: "light", name, label: name, detail: light.type, values, keyed, words, locked },
      set: (field, value) => manager.set(node, { light: { [field]: value } }),
      definitionOf: (field) => whereWritten(scene, [...path, "light", field]),
    };
  }

  /** Materials that are written once, in a part or behind an alias, are one subject. */
  private materials(): Accessor[] {
    const { scene } = this;
    const { manager } = scene;
    const written = writtenMaterials(scene);
    const groups = new Map<unknown, string[]>();
    for (const name of manager.materials()) {
      const { value, place } = written.get(name) ?? {};
      // Each copy has its own values for a material with expressions.
      const identity = place?.isComputed ? JSON.stringify([place.script.file, place.path]) : (value ?? name);
      const group = groups.get(identity) ?? [];
      groups.set(identity, group);
      group.push(name);
    }
    return Array.from(groups.values(), (names): Accessor => {
      const { value, place, owner } = written.get(names[0]) ?? {};
      const path = owner === undefined ? names[0] : manager.path(owner);
      const label = owner !== undefined && isInCopy(scene, owner) ? path.replaceAll(/\/\d+(?=\/|$)/g, "") : path;
      const detail = names.length > 1 ? `shared by ${names.length}` : owner === undefined ? "" : "inline";
      const values = this.materialValues(names[0]);
      const keyed = MATERIAL_FIELDS.filter(
        (field) => place?.at(field).isComputed || value?.keys?.some((key) => field in key),
      );
      const varied = keyed.filter((field) =>
        names.some((other) => !sameValue(values[field], Reflect.get(manager.materialAt(other, 0), field))),
      );
      const words = wordsOf(values, (field) => place?.at(field));
      const locked = value ? undefined : `${FROM_MODEL} Give the node a material to replace it.`;
      // An inline material's made-up name changes when a node is added above it.
      const name = owner === undefined ? names[0] : `${path}/`;
      for (const each of names) this.subjectOfMaterial.set(each, name);
      return {
        subject: { kind: "material", name, label, detail, values, keyed, varied, words, locked },
        set(field, given): void {
          for (const each of names) manager.setMaterial(each, { [field]: given });
        },
        definitionOf(field): Definition | undefined {
          const definition = materialDefinition(scene, names[0]);
          return definition && { file: definition.file, path: [...definition.path, field] };
        },
      };
    });
  }
}
