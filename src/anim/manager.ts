import type { Problem } from "../base/errors.js";
import { toRows } from "../math/affine.js";
import type { Affine, Box, Vec3 } from "../math/types.js";
import type { CameraValues } from "../scene/camera.js";
import * as check from "../scene/checks.js";
import type { LightValues } from "../scene/light.js";
import type { Color, MaterialMaps, MaterialValues } from "../scene/material.js";
import type { SectionValues } from "../scene/section.js";
import { changesSince } from "./database/changes.js";
import { Database } from "./database/database.js";
import * as clips from "./database/edit-clips.js";
import { driveMaterial, driveNode } from "./database/edit-expressions.js";
import * as materials from "./database/edit-materials.js";
import * as nodes from "./database/edit-nodes.js";
import * as posesAndCuts from "./database/edit-poses-and-cuts.js";
import { findProblems } from "./database/problems.js";
import { parametricOf } from "./database/shapes.js";
import { pathOf } from "./database/tree.js";
import { matricesAt } from "./particles/scene.js";
import * as pieces from "./pieces/index.js";
import { sceneBounds } from "./rig/bounds.js";
import { expressionProblems } from "./rig/expression-problems.js";
import { internals } from "./rig/internals.js";
import { peakEmission } from "./rig/peak.js";
import { poseAll } from "./rig/poser.js";
import { ikTarget, localAffine, pathPoints } from "./rig/queries.js";
import { Rig } from "./rig/rig.js";
import { activeCamera, endTime, keyTimes } from "./rig/schedule.js";
import { AFTER } from "./tracks/clock.js";
import type {
  Changes,
  Clip,
  Cut,
  Ease,
  ExpressionVars,
  FieldName,
  Geometry,
  InnerFieldName,
  Key,
  MaterialSpec,
  MotionOptions,
  NodeChanges,
  NodeFields,
  NodeId,
  NodeRef,
  NodeSpec,
  Piece,
  Pose,
  PosedVertices,
  SceneProblem,
  SectionAbove,
  Shadow,
  TimedClip,
  Timing,
} from "./types.js";

const seconds = (time: number): number => check.number(time, "The time");

/**
 * Owns an animated scene (Glassner, "Supporting Animation in Rendering Systems"). Authors tell it things and clients ask
 * it things. Times are seconds, and every answer is a pure function of them. A bad argument throws an `InputError` and
 * changes nothing. Names in constraints, `focus`, `material`, poses and cuts may come before what they name: see `problems`.
 */
export class AnimationManager {
  #database = new Database();
  #compile = (database: Database): Rig => new Rig(database);
  #compiled: Rig | undefined;

  static {
    internals.databaseOf = (manager): Database => (manager as AnimationManager).#database;
    internals.rigOf = (manager): Rig => (manager as AnimationManager).#rig;
    internals.withRig = (manager, compile): object => {
      const view = new AnimationManager();
      view.#database = (manager as AnimationManager).#database;
      view.#compile = compile;
      return view;
    };
  }

  get #rig(): Rig {
    if (this.#compiled?.revision !== this.#database.revision) this.#compiled = this.#compile(this.#database);
    return this.#compiled;
  }

  /** Adds a node, with any `children` in its spec, under a parent or at the top. */
  addNode(name: string, spec: NodeSpec = {}, parent?: NodeRef): NodeId {
    return nodes.addNode(this.#database, name, spec, parent);
  }
  /** Removes a node and all below it. */
  removeNode(node: NodeRef): void {
    nodes.removeNode(this.#database, node);
  }
  /** Moves a node under another, or to the top. It keeps its local placement. */
  reparent(node: NodeRef, parent?: NodeRef): void {
    nodes.reparent(this.#database, node, parent);
  }
  /** Changes unkeyed values. A field that has keys follows those instead. */
  set(node: NodeRef, changes: NodeChanges): void {
    nodes.setFields(this.#database, node, changes);
  }
  /**
   * Gives a field an expression, such as `[0, 0, 90 * t]`, that may use `vars`. `set` replaces it. Keys on the same field
   * are one of the `problems`.
   */
  drive(node: NodeRef, field: FieldName, expression: string, vars?: ExpressionVars): void;
  drive(node: NodeRef, field: FieldName | InnerFieldName, expression: string, vars?: ExpressionVars): void;
  drive(node: NodeRef, field: string, expression: string, vars: ExpressionVars = {}): void {
    driveNode(this.#database, node, field as FieldName, expression, vars);
  }
  /** Keys some fields, in place of any key that they have at that time. */
  setKey(node: NodeRef, key: Key<NodeFields>): void {
    nodes.putKey(this.#database, node, key, "replace");
  }
  /** Keys some fields. Where one already has a key at that time, the two make a jump. */
  addKey(node: NodeRef, key: Key<NodeFields>): void {
    nodes.putKey(this.#database, node, key, "add");
  }
  /** Removes the keys at a time, or one field of them. Returns whether there were any. */
  removeKey(node: NodeRef, at: number, field?: FieldName): boolean;
  removeKey(node: NodeRef, at: number, field?: FieldName | InnerFieldName): boolean;
  removeKey(node: NodeRef, at: number, field?: string): boolean {
    return nodes.removeKey(this.#database, node, at, field as FieldName | undefined);
  }
  /** Changes how a node's keys and its clip are played. */
  setTiming(node: NodeRef, timing: Timing): void {
    nodes.setTiming(this.#database, node, timing);
  }
  /** Plays a clip, or none, with this node's timing. Keys and poses win over it, field by field. */
  setClip(node: NodeRef, clip: Clip | undefined): void {
    clips.setClips(this.#database, node, clip ? [{ ...clip, at: 0, blend: 0 }] : []);
  }
  /** As `setClip`, for clips that play one after another and cross-fade. */
  setClips(node: NodeRef, timed: readonly TimedClip[]): void {
    clips.setClips(this.#database, node, timed);
  }
  /** Says whether the film repeats. If it does, keys and clips that repeat also run before their start. */
  setLoop(loops: boolean): void {
    clips.setLoop(this.#database, loops);
  }

  addMaterial(name: string, spec: MaterialSpec = {}): void {
    materials.addMaterial(this.#database, name, spec);
  }
  /** As `addMaterial`, but its keys are delayed as the node's are. */
  addMaterialFor(node: NodeRef, name: string, spec: MaterialSpec = {}): void {
    materials.addMaterial(this.#database, name, spec, this.#database.tree.get(node));
  }

  /** Changes what is given: values, maps, timing, or the whole list of keys. */
  setMaterial(name: string, changes: MaterialSpec): void {
    materials.setMaterial(this.#database, name, changes);
  }
  /** As `drive`. */
  driveMaterial(name: string, field: keyof MaterialValues, expression: string, vars: ExpressionVars = {}): void {
    driveMaterial(this.#database, name, field, expression, vars);
  }
  /** As `setKey`. */
  setMaterialKey(name: string, key: Key<Partial<MaterialValues>>): void {
    materials.setMaterialKey(this.#database, name, key);
  }
  /** As `removeKey`. */
  removeMaterialKey(name: string, at: number, field?: keyof MaterialValues): boolean {
    return materials.removeMaterialKey(this.#database, name, at, field);
  }

  /** Names a pose. It does nothing until it is played. */
  addPose(name: string, pose: Pose): void {
    posesAndCuts.addPose(this.#database, name, pose);
  }
  /** Removes a pose and the keys that play it. */
  removePose(name: string): void {
    posesAndCuts.removePose(this.#database, name);
  }
  /** Keys every field that any played pose names. Where this pose is silent, the value is the node's unkeyed one. */
  playPose(name: string, key: { at: number; ease?: Ease }): void {
    posesAndCuts.playPose(this.#database, name, key);
  }
  /** Removes the keys that play poses at a time. Returns whether there were any. */
  removePoseKey(at: number): boolean {
    return posesAndCuts.removePoseKey(this.#database, at);
  }
  /** Changes how the keys that play poses are played. A posed node's own `delay` adds to this one. */
  setPoseTiming(timing: Timing): void {
    posesAndCuts.setPoseTiming(this.#database, timing);
  }
  /** Replaces the cuts. Before the first of them, the first camera sees. */
  setCuts(cuts: readonly Cut[]): void {
    posesAndCuts.setCuts(this.#database, cuts);
  }

  /** Rises with every edit. */
  get revision(): number {
    return this.#database.revision;
  }
  changesSince(revision: number): Changes {
    return changesSince(this.#database, revision);
  }
  /** Unknown and ambiguous names, cycles and conflicts. A question that meets a bad name or a cycle throws. */
  problems(): SceneProblem[] {
    return findProblems(this.#database);
  }
  /** Where an expression has no finite value between two times. A question about such a time throws. */
  expressionProblems(from: number, to: number): Problem[] {
    return expressionProblems(this.#rig, seconds(from), seconds(to));
  }

  /** Every node, in the order added. */
  nodes(): NodeId[] {
    return [...this.#database.tree.byId.keys()];
  }
  lights(): NodeId[] {
    return this.nodes().filter((id) => this.#database.tree.get(id).lightType);
  }
  cameras(): NodeId[] {
    return this.nodes().filter((id) => this.#database.tree.get(id).isCamera);
  }
  /** Whether exactly one node answers to this. */
  has(node: NodeRef): boolean {
    return this.#database.tree.lookUp(node) !== undefined;
  }
  /** Throws if no node, or more than one, answers to this. */
  find(node: NodeRef): NodeId {
    return this.#database.tree.get(node).id;
  }
  path(node: NodeRef): string {
    return pathOf(this.#database.tree.get(node));
  }
  parent(node: NodeRef): NodeId | undefined {
    return this.#database.tree.get(node).parent?.id;
  }
  children(node: NodeRef): NodeId[] {
    return Array.from(this.#database.tree.get(node).children?.values() ?? [], ({ id }) => id);
  }
  /** The manager's own object. To change it, give `set` a new one. */
  geometry(node: NodeRef): Geometry | undefined {
    const { geometry } = this.#database.tree.get(node);
    return parametricOf(geometry) ? this.#rig.geometry(this.#rig.node(node)) : geometry;
  }
  /** Every material's name. A node's own material has a made-up one, the same on every load. */
  materials(): string[] {
    return [...this.#database.materials.keys()];
  }
  /** The name of the nearest material at or above a node, unless its mesh keeps its own. */
  materialOf(node: NodeRef): string | undefined {
    const { material, record } = this.#rig.node(node);
    return record.geometry?.type === "mesh" && record.geometry.keepsMaterials ? undefined : material;
  }
  materialMaps(name: string): MaterialMaps {
    return { ...this.#database.material(this.#database.sourceOfMaterial(name)).maps };
  }

  /** Four rows of four numbers. */
  worldMatrix(node: NodeRef, time: number): number[][] {
    return toRows(this.#rig.transformOf(node).worldAt(seconds(time), AFTER));
  }
  /** From the node's space to its parent's, as four rows of four numbers. */
  localMatrix(node: NodeRef, time: number): number[][] {
    return toRows(localAffine(this.#rig, node, seconds(time)));
  }
  /** The world matrix's first three rows, as twelve numbers. */
  worldAffine(node: NodeRef, time: number): Affine {
    return this.#rig.transformOf(node).worldAt(seconds(time), AFTER).slice();
  }
  /** Every node's `worldAffine`, in the order of `nodes()`. Give it the last result as `out` and it allocates nothing. */
  worldAffines(time: number, out?: Float64Array): Float64Array {
    return poseAll(this.#rig, seconds(time), out);
  }
  /**
   * A `worldAffine` for each particle of a node that is there at a time, in the order of their births. Each takes the
   * place of the node's own. A node with no `particles` has none.
   */
  particlesAt(node: NodeRef, time: number): Float64Array {
    const [{ particles }, record] = [this.#rig, this.#database.tree.get(node)];
    return particles.sources.has(record) ? matricesAt(particles.systemOf(record), seconds(time)) : new Float64Array();
  }
  /** Points along a node's `path`, in the world and close enough to draw it by. Undefined if it has none. */
  pathPoints(node: NodeRef, time: number): Vec3[] | undefined {
    return pathPoints(this.#rig, node, seconds(time));
  }
  /** The world point that a node's `ik` reaches for. Undefined if it has none. */
  ikTarget(node: NodeRef, time: number): Vec3 | undefined {
    return ikTarget(this.#rig, node, seconds(time));
  }
  /** False if the node, or any above it, is hidden. */
  isVisible(node: NodeRef, time: number): boolean {
    return this.#rig.node(node).isVisible(seconds(time), AFTER);
  }
  /** The node's own. Those above it fade it too. */
  opacityAt(node: NodeRef, time: number): number {
    return this.#rig.opacity(node).at(seconds(time)).opacity;
  }

  /** The nearest node at or above this one that has an `opacity`. */
  fadedBy(node: NodeRef): NodeId | undefined {
    return this.#rig.node(node).fadedBy;
  }

  /** The sections that cut a node: its own and those above it, the nearest first. */
  sectionsOf(node: NodeRef): readonly SectionAbove[] {
    return this.#rig.node(node).sections ?? [];
  }
  /** The node's own, which it must have. */
  sectionAt(node: NodeRef, time: number): SectionValues {
    return this.#rig.section(node).at(seconds(time));
  }

  /** The nearest `shadow` at or above a node. */
  shadowOf(node: NodeRef): Shadow {
    return this.#rig.node(node).shadow;
  }

  materialAt(name: string, time: number): MaterialValues {
    return this.#rig.material(name).at(seconds(time));
  }
  lightAt(node: NodeRef, time: number): LightValues {
    return this.#rig.light(node).at(seconds(time));
  }
  /** A focus on a node is given as a distance. */
  cameraAt(node: NodeRef, time: number): CameraValues {
    return this.#rig.camera(node).at(seconds(time));
  }
  activeCamera(time: number): NodeId | undefined {
    return activeCamera(this.#database, seconds(time));
  }
  /** The tight world box of all visible geometry, or of these nodes' own; null if there is none. */
  bounds(time: number, only: Iterable<NodeRef> = this.nodes()): Box | null {
    return sceneBounds(this.#rig, seconds(time), only);
  }
  /** A mesh's vertices in world space, with its skin and morphs. */
  vertices(node: NodeRef, time: number): PosedVertices {
    const deformer = this.#rig.deformer(this.#rig.node(node));
    return deformer.vertices(deformer.poseAt(seconds(time), AFTER));
  }
  /** A mesh's morph weights, one for each of its targets. */
  morphWeights(node: NodeRef, time: number): number[] {
    const deformer = this.#rig.deformer(this.#rig.node(node));
    const { weights } = deformer.poseAt(seconds(time), AFTER);
    return Array.from(deformer.mesh.morphTargets ?? [], (_, target) => weights[target] ?? 0);
  }

  /** Where the last key or clip ends, before any repeat, or the last particle dies. One with no `life` counts for 5 s. */
  endTime(): number | undefined {
    return endTime(this.#rig);
  }
  /** In order, when a node's own keys, poses and clip keys are first played; or those of the whole scene. */
  keyTimes(node?: NodeRef): number[] {
    return keyTimes(this.#rig, node === undefined ? undefined : this.#database.tree.get(node));
  }
  /** The times in [from, to) at which a node's world matrix, visibility, vertices, light or camera jumps. */
  jumps(node: NodeRef, from: number, to: number): number[] {
    return pieces.jumps(this.#rig, node, from, to);
  }
  /** Whether its world matrix, visibility and vertices never change. */
  isStill(node: NodeRef): boolean {
    const played = this.#rig.node(node);
    return played.transform.isStill && !played.hasVisibilityKeys && (this.#rig.activeDeformer(played)?.isStill ?? true);
  }
  /** Whether a skin, a morph or a changing shape is at work on it, so that it must be drawn from its vertices. */
  isDeforming(node: NodeRef): boolean {
    return this.#rig.activeDeformer(this.#rig.node(node)) !== undefined;
  }
  /** Whether a camera's place and lens never change. */
  isCameraStill(node: NodeRef): boolean {
    return this.#rig.node(node).transform.isStill && this.#rig.camera(node).isStill;
  }
  isMaterialStill(name: string): boolean {
    return this.#rig.material(name).isStill;
  }
  /** About the most that a material glows while its keys are first played, and never less. */
  peakEmission(name: string): Color {
    return peakEmission(this.#rig, name);
  }

  /**
   * A node's world motion over [from, to), as linear pieces within a tolerance. They are in order, are cut at keys and
   * jumps, and leave out the times when it is hidden. If `from` is `to`, there is one piece, or none if it is hidden.
   */
  motion(node: NodeRef, from: number, to: number, options: MotionOptions): Piece<Affine>[] {
    return pieces.motion(this.#rig, node, from, to, options);
  }
  /** As `motion`, for a mesh's vertices. Unless there is a jump, one piece's `end` is the next one's `start`. */
  deformation(node: NodeRef, from: number, to: number, tolerance: number): Piece<PosedVertices>[] {
    return pieces.deformation(this.#rig, node, from, to, tolerance);
  }
  /** As `motion`, to a thousandth of each value. */
  materialPieces(name: string, from: number, to: number): Piece<MaterialValues>[] {
    return pieces.material(this.#rig, name, from, to);
  }
  /** As `motion`, to a thousandth of each value. */
  lightPieces(node: NodeRef, from: number, to: number): Piece<LightValues>[] {
    return pieces.light(this.#rig, node, from, to);
  }
  /** As `motion`, to a thousandth. */
  opacityPieces(node: NodeRef, from: number, to: number): Piece<number>[] {
    return pieces.opacity(this.#rig, node, from, to);
  }

  /** As `motion`, to a ten-thousandth of each value, and while the node is hidden too. */
  sectionPieces(node: NodeRef, from: number, to: number): Piece<SectionValues>[] {
    return pieces.section(this.#rig, node, from, to);
  }
  /** As `motion`, to a ten-thousandth of each value. A hidden camera still sees. */
  cameraPieces(node: NodeRef, from: number, to: number): Piece<CameraValues>[] {
    return pieces.camera(this.#rig, node, from, to);
  }
}
