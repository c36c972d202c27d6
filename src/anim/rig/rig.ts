import { InputError } from "../../base/errors.js";
import { CAMERA_FIELDS, type CameraValues, DEFAULT_CAMERA } from "../../scene/camera.js";
import { rangeOf, type Table, withDefaults } from "../../scene/field.js";
import { defaultLight, LIGHT_FIELDS, type LightValues } from "../../scene/light.js";
import { DEFAULT_MATERIAL, MATERIAL_VALUES, type MaterialValues } from "../../scene/material.js";
import { SECTION_FIELDS, type SectionValues } from "../../scene/section.js";
import { buildTransform, standIn } from "../constraints/build.js";
import type { Ik } from "../constraints/ik.js";
import { InAxes } from "../constraints/in-axes.js";
import { Placed } from "../constraints/placed.js";
import type { ChainRecord } from "../database/chains.js";
import type { Database } from "../database/database.js";
import { dependenciesOf } from "../database/dependencies.js";
import { Drivers, keysOf } from "../database/drivers.js";
import { cycleProblems } from "../database/problems.js";
import type { ClipRecord, NodeRecord } from "../database/records.js";
import { axesAbove, parametricOf } from "../database/shapes.js";
import { quoted } from "../database/tree.js";
import { NODE_FIELDS } from "../node-fields.js";
import { SceneParticles } from "../particles/scene.js";
import { numbersBlend } from "../tracks/blends.js";
import type { Clock } from "../tracks/clock.js";
import { NO_CLOCK, type Track } from "../tracks/track.js";
import type { FieldName, Geometry, MeshContent, NodeId, NodeRef } from "../types.js";
import { Axes, AxesChild } from "./axes.js";
import { Deformer } from "./deformer.js";
import { clipClock, clipTrack, drivenKeys, FieldTracks, listClock, type PlayedKeys, trackOf } from "./field-tracks.js";
import { Focus } from "./focus.js";
import { Layouts } from "./layouts.js";
import { ParametricDeformer } from "./parametric-deformer.js";
import { RigNode } from "./rig-node.js";
import { targetTrack } from "./targets.js";
import { type Field, ValueSet } from "./values.js";
import type { WorldTransform } from "./world-transform.js";

/** One revision of the database, compiled for playing. Each part is compiled when it is first asked for. */
export class Rig {
  readonly revision: number;
  readonly drivers: Drivers;
  /** Whether bodies take their simulated keys. */
  readonly playsFreeMotion: boolean = true;
  readonly iks = new Map<ChainRecord, Ik>();
  readonly layouts = new Layouts(this);
  private readonly nodes = new Map<NodeId, RigNode>();
  private readonly delays = new Map<NodeRecord | undefined, number>([[undefined, 0]]);
  private readonly clipClocks = new Map<ClipRecord, Clock>();
  private readonly allAxes = new Map<NodeRecord, Axes>();
  private readonly deformers = new Map<RigNode, Deformer>();
  private readonly materials = new Map<string, ValueSet<MaterialValues>>();
  private readonly lights = new Map<RigNode, ValueSet<LightValues>>();
  private readonly opacities = new Map<RigNode, ValueSet<{ opacity: number }>>();
  private readonly sections = new Map<RigNode, ValueSet<SectionValues>>();
  private readonly cameras = new Map<RigNode, ValueSet<CameraValues>>();
  private sceneParticles?: SceneParticles;

  constructor(readonly database: Database) {
    this.revision = database.revision;
    this.drivers = new Drivers(database);
  }

  get particles(): SceneParticles {
    this.sceneParticles ??= new SceneParticles(this);
    return this.sceneParticles;
  }

  node(ref: NodeRef): RigNode {
    const known = typeof ref === "number" ? this.nodes.get(ref) : undefined;
    if (known) return known;
    const record = this.database.tree.get(ref);
    return this.nodes.get(record.id) ?? this.compile(record);
  }

  readonly transformOf = (ref: NodeRef): WorldTransform => this.node(ref).transform;

  clockOfClip(clip: ClipRecord, owner: NodeRecord): Clock {
    return memoized(this.clipClocks, clip, () => clipClock(clip, owner, this.delayOf(owner), this.drivers.loops));
  }

  /** A node's delay, with all that it inherits. */
  delayOf(node: NodeRecord | undefined): number {
    // Most nodes are leaves, and nothing inherits from those.
    if (node && !node.children) return this.delayOf(node.parent) + (node.timing.delay ?? 0);
    const unknown: NodeRecord[] = [];
    for (let each = node; each && !this.delays.has(each); each = each.parent) unknown.push(each);
    for (const each of unknown.reverse()) this.delays.set(each, this.delayOf(each.parent) + (each.timing.delay ?? 0));
    return this.delays.get(node) ?? 0;
  }

  deformer(node: RigNode): Deformer {
    const { geometry } = node.record;
    if (geometry?.type !== "mesh") throw new InputError(`${quoted(node.record)} has no mesh, so it has no vertices.`);
    return memoized(this.deformers, node, () => this.newDeformer(node, geometry));
  }

  /** As it is drawn: a keyed shape that never changes is a plain mesh. */
  geometry(node: RigNode): Geometry | undefined {
    const deformer = parametricOf(node.record.geometry) && this.deformer(node);
    return deformer instanceof ParametricDeformer ? deformer.geometry : node.record.geometry;
  }

  /** The node's deformer, if a skin, a morph or a changing shape is at work on it. */
  activeDeformer(node: RigNode): Deformer | undefined {
    const { geometry } = node.record;
    if (geometry?.type !== "mesh" || !(geometry.skin || geometry.mesh.morphTargets || parametricOf(geometry)))
      return undefined;
    return this.deformer(node).isActive ? this.deformer(node) : undefined;
  }

  material(name: string): ValueSet<MaterialValues> {
    return memoized(this.materials, name, () => {
      const own = this.materialFields(name);
      const source = this.database.sourceOfMaterial(name);
      if (source === name) return new ValueSet(own);
      return new ValueSet(this.materialFields(source).map((field, i) => (field.name === "color" ? own[i] : field)));
    });
  }

  private materialFields(name: string): Field[] {
    const record = this.database.material(name);
    const delay = this.delayOf(record.owner) + (record.timing.delay ?? 0);
    const clock = listClock(record, delay, this.drivers.loops);
    const played = (field: string): PlayedKeys | undefined => {
      const keys = keysOf(record.keys, field);
      return keys.length > 0 ? { keys, clock } : drivenKeys(record.values[field], delay);
    };
    const fromClips = (field: string, unkeyed: () => Track): Track | undefined => {
      const channels = this.drivers.channelsOfMaterial(name).filter(({ channel }) => channel.field === field);
      return channels.length === 0 || played(field) ? undefined : clipTrack(channels, this, unkeyed);
    };
    return fieldsOf(MATERIAL_VALUES, { ...DEFAULT_MATERIAL, ...record.values }, { played, fromClips });
  }

  light(ref: NodeRef): ValueSet<LightValues> {
    const node = this.node(ref);
    const type = node.record.lightType;
    if (!type) throw new InputError(`${quoted(node.record)} is not a light.`);
    return memoized(this.lights, node, () => {
      const tracks = this.fieldTracks(node.record);
      const fields = fieldsOf(LIGHT_FIELDS, defaultLight(type), driversIn(tracks, "light"));
      return new ValueSet<LightValues>(fields, { type });
    });
  }

  opacity(ref: NodeRef): ValueSet<{ opacity: number }> {
    const node = this.node(ref);
    return memoized(this.opacities, node, () => {
      const played = this.fieldTracks(node.record).played("opacity");
      return new ValueSet(
        fieldsOf(
          { opacity: NODE_FIELDS.opacity },
          { opacity: 1 },
          { played: () => played, fromClips: () => undefined },
        ),
      );
    });
  }

  section(ref: NodeRef): ValueSet<SectionValues> {
    const node = this.node(ref);
    if (node.sections?.[0].node !== node.record.id) throw new InputError(`${quoted(node.record)} has no section.`);
    return memoized(this.sections, node, () => {
      const drivers = driversIn(this.fieldTracks(node.record), "section");
      return new ValueSet(fieldsOf(SECTION_FIELDS, withDefaults(SECTION_FIELDS), drivers));
    });
  }

  camera(ref: NodeRef): ValueSet<CameraValues> {
    const node = this.node(ref);
    if (!node.record.isCamera) throw new InputError(`${quoted(node.record)} is not a camera.`);
    return memoized(this.cameras, node, () => {
      const tracks = this.fieldTracks(node.record);
      const { focus, ...others } = CAMERA_FIELDS;
      const fields = fieldsOf(others, DEFAULT_CAMERA, driversIn(tracks, "camera"));
      const played = tracks.played("camera.focus") ?? UNSET;
      const { track, targets } = targetTrack("camera.focus", played, [DEFAULT_CAMERA.focus], this.transformOf);
      const quantity = targets.length > 0 ? new Focus(node.transform, track, targets) : track;
      return new ValueSet([...fields, { name: "focus", quantity, width: 1, range: rangeOf(focus) }]);
    });
  }

  fieldTracks(record: NodeRecord): FieldTracks {
    return new FieldTracks(record, this.delayOf(record), this.drivers, this);
  }

  axes(record: NodeRecord): Axes {
    return memoized(this.allAxes, record, () => new Axes(this.fieldTracks(record)));
  }

  /** It is undefined unless the node is placed in the units of axes. */
  axesChild(record: NodeRecord): AxesChild | undefined {
    const holder = axesAbove(record);
    return holder && new AxesChild(this.axes(holder), this.fieldTracks(record));
  }

  /** All that the node depends on has been compiled. */
  protected newNode(record: NodeRecord, parent: RigNode | undefined): RigNode {
    const fields = this.fieldTracks(record);
    return new RigNode(
      fields,
      this.delayOf(record),
      parent,
      buildTransform(this, fields, this.spaceOf(record, parent)),
    );
  }

  /** The space in which a node's parent has it placed. */
  protected spaceOf(record: NodeRecord, parent: RigNode | undefined): WorldTransform | undefined {
    const child = this.axesChild(record);
    if (child) return standIn(new InAxes(parent?.transform, child));
    const shift = this.layouts.shiftOf(record);
    return shift ? standIn(new Placed(parent?.transform, shift)) : parent?.transform;
  }

  protected newDeformer(node: RigNode, geometry: MeshContent): Deformer {
    const parametric = parametricOf(geometry);
    if (!parametric) return new Deformer(geometry, node, this.transformOf);
    return new ParametricDeformer(
      geometry,
      parametric,
      node,
      this.fieldTracks(node.record),
      this.transformOf,
      this.axesChild(node.record),
    );
  }

  /** What it depends on goes first. */
  private compile(wanted: NodeRecord): RigNode {
    const { nodes, drivers, database } = this;
    const waiting = [wanted];
    const open = new Set<NodeRecord>();
    for (let record = waiting.at(-1); record; record = waiting.at(-1)) {
      const needs = dependenciesOf(record, drivers).map(({ ref }) => database.tree.get(ref));
      if (record.parent) needs.push(record.parent);
      const missing = needs.filter(({ id }) => !nodes.has(id));
      if (missing.length > 0) {
        if (open.has(record))
          throw new InputError(cycleProblems(database, drivers).map(({ message }) => ({ message })));
        open.add(record);
        for (const need of missing) waiting.push(need);
        continue;
      }
      waiting.pop();
      if (nodes.has(record.id)) continue;
      nodes.set(record.id, this.newNode(record, record.parent && nodes.get(record.parent.id)));
    }
    return this.node(wanted.id);
  }
}

const UNSET: PlayedKeys = { keys: [{ at: 0, value: undefined }], clock: NO_CLOCK };

/** What may drive each field of a table. */
interface TableDrivers {
  played(name: string): PlayedKeys | undefined;
  fromClips(name: string, unkeyed: () => Track): Track | undefined;
}

const driversIn = (tracks: FieldTracks, map: "light" | "camera" | "section"): TableDrivers => ({
  played: (name) => tracks.played(`${map}.${name}` as FieldName),
  fromClips: (name, unkeyed) => tracks.fromClips(`${map}.${name}` as FieldName, unkeyed),
});

function fieldsOf(table: Table, defaults: object, { played, fromClips }: TableDrivers): Field[] {
  const keyed = Object.entries(table).filter(([, field]) => field.keyed);
  return keyed.map(([name, field]) => {
    const numbersOf = (value: unknown): number[] => [value ?? Reflect.get(defaults, name)].flat();
    const own = (): Track => trackOf(played(name) ?? UNSET, numbersOf, numbersBlend);
    return {
      name,
      range: rangeOf(field),
      width: numbersOf(undefined).length,
      quantity: fromClips(name, own) ?? own(),
    };
  });
}

function memoized<Key, Value>(known: Map<Key, Value>, key: Key, make: () => Value): Value {
  const value = known.get(key) ?? make();
  known.set(key, value);
  return value;
}
