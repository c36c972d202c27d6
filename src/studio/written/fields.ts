// One field of one node as the script gives it: its value at a time, where that is written, and what forbids a change.
import { AnimationManager } from "../../anim/manager.js";
import { OVERLAY_PREFIX } from "../../anim/overlay-fields.js";
import { decompose } from "../../anim/template.js";
import type { NodeFields, NodeSpec } from "../../anim/types.js";
import { translationOf } from "../../math/affine.js";
import type { Vec3 } from "../../math/types.js";
import { isModulePath } from "../../script/data-script.js";
import { originsOf, whereWritten } from "../../script/origins.js";
import type { Layer } from "../../script/parts.js";
import type { Definition, Place } from "../../script/place.js";
import type { ScriptNode } from "../../script/script-node.js";
import { toSeconds } from "../../script/time.js";
import type { NodeFieldName } from "../changes.js";
import { cannotWriteCode } from "../edit/script-texts.js";
import { eulerAngles } from "../inspect/euler.js";
import type { NodeField } from "../protocol.js";
import { type KeyList, keysOf } from "./key-lists.js";
import { type FoundNode, findNode, lineage, nodePathInYaml, type WrittenNode } from "./nodes.js";

const PROBE = "probe";
const NUMBER_FIELDS: readonly NodeFieldName[] = ["opacity", "camera.fov", "camera.ortho", "light.intensity"];

export const valueIn = (data: unknown, name: NodeFieldName): unknown =>
  name.split(".").reduce((map, step) => Object(map)[step], data);

/** `light.intensity` and a value as `{light: {intensity: value}}`. */
export const nested = (name: NodeFieldName, value: unknown): NodeFields =>
  name.split(".").reduceRight((inner, step) => ({ [step]: inner }), value) as NodeFields;

/** What each pose that is played gives a node. */
export function posesOf({ scene, path }: FoundNode): unknown[] {
  const { poses, top } = originsOf(scene) ?? {};
  return [...new Set(top?.keys?.map(({ pose }) => pose))]
    .flatMap((name) => Object.entries(poses?.get(name)?.value ?? {}))
    .filter(([name]) => (findNode(scene, name) ?? findNode(scene, OVERLAY_PREFIX + name))?.path === path)
    .map(([, fields]) => fields);
}

const known = new WeakMap<ScriptNode, Map<NodeFieldName, WrittenField>>();

export function fieldOf(node: WrittenNode, name: NodeFieldName): WrittenField {
  const fields = known.get(node.script) ?? new Map<NodeFieldName, WrittenField>();
  const field = fields.get(name) ?? new WrittenField(node, name);
  known.set(node.script, fields.set(name, field));
  return field;
}

export class WrittenField {
  readonly steps: string[];
  readonly list: KeyList;
  /** The keys that name it. */
  readonly indices: number[];
  /** For a `rotate` that is an angle about one axis throughout. Its one number is then that angle. */
  readonly axis?: Vec3;
  /** The layer that gives its unkeyed value. */
  private readonly layer?: Layer;
  private probe?: AnimationManager;

  constructor(
    readonly node: WrittenNode,
    readonly name: NodeFieldName,
  ) {
    this.steps = name.split(".");
    this.list = keysOf(node);
    this.indices = [...this.list.keys.keys()].filter((index) => this.inKey(index) !== undefined);
    this.layer = node.script.layers.findLast(({ value }) => valueIn(value, name) !== undefined);
    const axes = this.given.map((value) => Object(value).axis);
    if (axes[0]?.every?.(Number.isFinite) && axes.every((axis) => `${axis}` === `${axes[0]}`)) this.axis = axes[0];
  }

  get isKeyed(): boolean {
    return this.indices.length > 0;
  }

  get unkeyed(): unknown {
    return valueIn(this.layer?.value, this.name);
  }

  /** All the values that count: those of its keys, or else its unkeyed one if it has that. */
  get given(): unknown[] {
    return this.isKeyed ? this.indices.map((index) => this.inKey(index)) : this.layer ? [this.unkeyed] : [];
  }

  inKey(index: number): unknown {
    return valueIn(this.list.keys[index], this.name);
  }

  /** Its key that is played at a time, in any round. At a jump, that is the later. */
  keyAt(time: number): number | undefined {
    const first = this.list.inFirstRound(time);
    return first === undefined
      ? undefined
      : this.list.indicesAt(first).findLast((index) => this.inKey(index) !== undefined);
  }

  /** The node's own entry. Copies have only the one that they share. */
  get entry(): Definition | undefined {
    const { scene, tree, manager, id, script } = this.node;
    const isCopy = lineage(script).some(({ layers }) => layers.some((layer) => layer.isCopy));
    return isCopy ? script.place.definition() : whereWritten(scene, nodePathInYaml(manager.path(id), tree));
  }

  /** The map that takes a new unkeyed value. An entry of its own would hide an expression, or the rest of an `ik`. */
  get holder(): Definition | undefined {
    const { layer, steps } = this;
    if (!layer || !(steps[0] === "ik" || layer.place.at(...steps).isComputed)) return this.entry;
    const inner = layer.place.at(...steps).definition();
    return inner?.path.at(-steps.length) === steps[0]
      ? { file: inner.file, path: inner.path.slice(0, -steps.length) }
      : layer.place.definition();
  }

  get isComputed(): boolean {
    return !this.isKeyed && (this.layer?.place.at(...this.steps).isComputed ?? false);
  }

  at(time: number): NodeField {
    const key = this.keyAt(time);
    const value = this.valueAt(time);
    const place = this.isKeyed ? (key === undefined ? undefined : this.list.place.at(key)) : this.layer?.place;
    const lock = this.lock ?? this.keyLock(time, key);
    const partOf = (own: Place, index: number): Place => (this.axis ? own.at("angle") : own.at(index));
    const locks = value.map((_, index) => {
      const isComputed = place && partOf(place.at(...this.steps), index).isComputed;
      return lock ?? (isComputed ? `an expression gives its ${this.name}` : null);
    });
    return { field: this.name, value, keys: !this.isKeyed ? "none" : key === undefined ? "elsewhere" : "here", locks };
  }

  /** Numbers in the form that the script and the manager take. */
  dataOf(value: readonly number[]): unknown {
    if (this.axis) return { axis: this.axis, angle: value[0] };
    const isEven = this.name === "scale" && value.every((each) => each === value[0]);
    return isEven || NUMBER_FIELDS.includes(this.name) ? value[0] : value;
  }

  valueAt(time: number): number[] {
    const { name, node } = this;
    if (name === "ik.target") return [...(node.manager.ikTarget(node.id, time) ?? [0, 0, 0])];
    if (name === "lookAt" && this.given.some((each) => typeof each === "string")) return [0, 0, 0];
    this.probe ??= this.newProbe();
    const { probe } = this;
    if (name === "opacity") return [probe.opacityAt(PROBE, time)];
    if (name === "light.intensity") return [probe.lightAt(PROBE, time).intensity];
    if (name === "camera.fov" || name === "camera.ortho")
      return [Number(valueIn({ camera: probe.cameraAt(PROBE, time) }, name))];
    const m = probe.worldAffine(PROBE, time);
    if (name === "scale") return [m[0], m[5], m[10]];
    if (!this.isPlainNumbers) return [...eulerAngles(decompose(probe.worldMatrix(PROBE, time)).rotation)];
    return translationOf(m).slice(0, this.axis ? 1 : 3);
  }

  private get isPlainNumbers(): boolean {
    const isAngles = (value: unknown): boolean => !("axis" in Object(value) || "quaternion" in Object(value));
    return this.name !== "scale" && !NUMBER_FIELDS.includes(this.name) && (!!this.axis || this.given.every(isAngles));
  }

  /**
   * A node with this field alone, since a matrix has all the node's placement in it. Angles and points are played as its
   * `translate`, which keeps whole turns.
   */
  private newProbe(): AnimationManager {
    const { name, list, node, axis, isPlainNumbers } = this;
    function fieldsOf(value: unknown): NodeFields {
      if (value === undefined) return {};
      if (!isPlainNumbers) return nested(name, value);
      return { translate: (axis ? [Object(value).angle, 0, 0] : value) as Vec3 };
    }
    const keys = list.keys.map(({ at, ease }, index) => ({
      at: toSeconds(at, list.fps),
      ease,
      ...fieldsOf(this.inKey(index)),
    }));
    const spec = { ...fieldsOf(this.isKeyed ? undefined : this.unkeyed), ...list.timing, keys } as NodeSpec;
    if (this.steps[0] === "camera") spec.camera ??= {};
    if (this.steps[0] === "light") spec.light = { ...spec.light, type: node.manager.lightAt(node.id, 0).type };
    const probe = new AnimationManager();
    probe.setLoop(originsOf(node.scene)?.top.loop === true);
    probe.addNode(PROBE, spec);
    return probe;
  }

  private get lock(): string | undefined {
    const { node, name } = this;
    const file = this.isKeyed ? this.list.place.script.file : this.holder?.file;
    if (file === undefined) return "a bare model has no script to hold it";
    if (isModulePath(file)) return cannotWriteCode(file);
    if (node.script.layers.at(-1)?.copied)
      return "this is the group that “each” makes. Pick a copy, or give it a parent";
    if (posesOf(node).some((pose) => valueIn(pose, name) !== undefined)) return `a pose gives its ${name}`;
    const isAimed = name === "rotate" && fieldOf(node, "lookAt").given.length > 0 && this.given.length === 0;
    return isAimed ? "its lookAt turns it" : undefined;
  }

  private keyLock(time: number, key: number | undefined): string | undefined {
    if (!this.isKeyed) return undefined;
    if (this.list.inFirstRound(time) === undefined) return "its keys extend. Go to a frame of their first round";
    if (key !== undefined) return this.list.lockOf(key);
    // A new key has plain numbers, so all the copies would meet there.
    const { place } = this.list;
    const mayDiffer = place.note && this.indices.some((index) => place.at(index, ...this.steps).isComputed);
    return mayDiffer ? `its copies share keys whose ${this.name} has expressions. Go to one of those keys` : undefined;
  }
}

/** The fields that the inspector shows. */
export function fieldsOf(node: WrittenNode): WrittenField[] {
  const { manager, id } = node;
  const isPoints = (name: NodeFieldName): boolean => {
    const { given } = fieldOf(node, name);
    return given.length > 0 && given.every((value) => typeof value !== "string");
  };
  const isCamera = manager.cameras().includes(id);
  const names: (NodeFieldName | false)[] = [
    "translate",
    "rotate",
    "scale",
    isPoints("lookAt") && "lookAt",
    isPoints("ik.target") && "ik.target",
    isCamera ? (manager.cameraAt(id, 0).ortho > 0 ? "camera.ortho" : "camera.fov") : "opacity",
    manager.lights().includes(id) && "light.intensity",
  ];
  return names.flatMap((name) => (name ? fieldOf(node, name) : []));
}
