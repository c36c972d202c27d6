// The types of what kernel/index.ts exports. Each is described where the kernel defines it.
import type { AccelExports } from "../accel/kernel-exports.js";
import type { Address, Arena } from "../base/arena.js";
import type { FilmExports } from "../film/kernel-exports.js";
import type { BindingExports } from "./binding/kernel-exports.js";
import type { TextureExports } from "./textures.js";

type Constant =
  "ALBEDO_TABLE_BYTES" | "ALPHA_BLEND" | "ALPHA_MASK" | "ALPHA_OPAQUE" | "AREA" | "POINT" | "SPOT" | "SUN";

interface SurfaceExports {
  newMaterial(arena: Address, number: number, mode: number, cutoff: number, ...flags: boolean[]): Address;
  setMap(arena: Address, material: Address, number: number, texture: Address, uvSet: number): void;
  setMapScales(material: Address, normal: number, clearcoatNormal: number, minIridescenceThickness: number): void;
  setAbsorption(material: Address, ...color: number[]): void;
  newFades(arena: Address, count: number): Address;
  setFade(fades: Address, number: number, parent: number, values: Address): void;
  setVisibility(
    drawables: Address,
    number: number,
    shadow: number,
    fade: number,
    opaque: boolean,
    closed: boolean,
  ): void;
  newDrawables(arena: Address, count: number): Address;
  setDrawable(drawables: Address, number: number, materials: Address, light: number, ...attributes: Address[]): void;
  setMergedOwner(drawables: Address, merged: number, owners: Address, owner: Address, first: number): void;
}

interface LightExports {
  newLights(arena: Address, count: number): Address;
  newAnalyticLight(arena: Address, ...values: number[]): Address;
  setAnalyticLight(lights: Address, number: number, kind: number, placement: Address, values: Address): void;
  setEmitter(lights: Address, number: number, stillPiece: Address, pieces: Address, triangleCdf: Address): void;
  setPanoramaLight(lights: Address, number: number): void;
  newPanorama(arena: Address, width: number, height: number, rgb: Address, rotateDegrees: number): Address;
  setLightFade(lights: Address, number: number, fade: number): void;
  showExactly(background: Address, ...color: number[]): void;
  sampledRadianceOf(panorama: Address): number;
  newBackground(arena: Address, panorama: Address, light: number, transparent: boolean, ...colors: number[]): Address;
  newLightTreeNode(arena: Address): Address;
  boundMember(node: Address, x: number, y: number, z: number, radius: number, power: number): void;
  addLightTo(node: Address, lights: Address, number: number): void;
  addNodeTo(node: Address, member: Address): void;
}

interface FrameExports {
  newBlends(arena: Address, count: number): Address;
  setBlend(timeline: Address, index: number, to: number, start: Address, end: Address): void;
  newTransform(arena: Address, rows: Address): Address;
  newLens(
    arena: Address,
    halfHeight: number,
    radius: number,
    focus: number,
    orthographic: number,
    near: number,
  ): Address;
  newFrameScene(
    arena: Address,
    world: Address,
    frameInWindow: number,
    drawables: Address,
    materialParams: Address,
    fades: Address,
    hasClearSurfaces: boolean,
    cameraPlacement: Address,
    lens: Address,
  ): Address;
  setLighting(
    frameScene: Address,
    background: Address,
    lights: Address,
    areaLights: number,
    sized: number,
    tree: Address,
  ): void;
  newFrame(
    arena: Address,
    frameScene: Address,
    number: number,
    width: number,
    height: number,
    gain: number,
    film: Address,
  ): Address;
  setSampling(
    frame: Address,
    samples: number,
    noise: number,
    bounces: number,
    seed: number,
    gaussian: boolean,
    period: number,
  ): void;
  newScenePose(arena: Address, worldFromCamera: Address, lens: Address, placements: Address): Address;
  firstSamplesOf(frame: Address): number;
  keepsTexture(frame: Address): number;
  usesFilmTiles(frame: Address): number;
  setTiles(arena: Address, frame: Address, samplingMap: Address, maxSamples: number): void;
  setPoses(frame: Address, poses: Address): void;
  setTrueLights(frameScene: Address, withTrueLights: Address): void;
  abandonFrame(frame: Address): void;
}

/** What threads run. Each call takes one share of the job and does it, and gives 0 once none is left, or 2 if it must wait. */
export interface TaskExports {
  renderNextTile(tile: Address, frame: Address): number;
  developNextBand(tile: Address, steps: Address): number;
  storeNextRun(tile: Address, batch: Address): number;
  shadeNextRun(tile: Address, batch: Address): number;
}

interface ThreadExports {
  newSobolTable(arena: Address): Address;
  newAlbedoTable(arena: Address): Address;
  newTile(arena: Address, sobol: Address, albedos: Address): Address;
  castRay(tile: Address, world: Address, drawables: Address, frameInWindow: number, ...rest: number[]): number;
  countHits(tile: Address, world: Address, rays: Address, count: number): number;
  addCounts(tile: Address, answer: Address): void;
}

export type RenderExports = AccelExports &
  BindingExports &
  FilmExports &
  TextureExports &
  SurfaceExports &
  LightExports &
  FrameExports &
  TaskExports &
  ThreadExports &
  Record<Constant, { value: number }>;

export type RenderArena = Arena<RenderExports>;
