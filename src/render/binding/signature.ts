// Describes what the camera sees, in a form that can be stored and compared.
import { halfSizeOf } from "../../accel/instances.js";
import { type SceneInstance, shownMaterialsOf } from "../../anim/instances.js";
import { flightOf } from "../../anim/particles.js";
import type { NodeId } from "../../anim/types.js";
import { fingerprintOnce } from "../../base/fingerprint.js";
import { rigidPart } from "../../math/rigid-frame.js";
import { CAMERA_FIELDS, type CameraValues } from "../../scene/camera.js";
import type { Mesh, Shape } from "../../scene/geometry.js";
import { MATERIAL_VALUES } from "../../scene/material.js";
import { isGlass } from "../../scene/material-traits.js";
import { hasAlpha } from "../../scene/texture-traits.js";
import { PRIMITIVES } from "../../shapes/primitives.js";
import type { InstanceSignature, SceneSignature } from "./contents.js";
import { digestOf, type Fingerprint, fingerprintOf } from "./fingerprints.js";
import { laterFields } from "./later-fields.js";
import type { FrameSnapshot, ShownMaterial } from "./snapshot.js";
import { SHOWN_BACKGROUND, sourcesOf } from "./sources.js";

/** Posing a skin is costly, so it is compared at fewer times. */
const DEFORMING_TIMES = 4;

type SurfaceDigests = Pick<InstanceSignature, "materialDigest" | "opacityDigest">;

export function signatureOf(snapshot: FrameSnapshot): SceneSignature {
  const { manager, shutter, settings } = snapshot;
  const digestsByMaterial = new Map(
    [...snapshot.materials].map(([name, material]) => [name, materialDigests(snapshot, material)]),
  );
  const meshes = new Map<Mesh, SurfaceDigests & { shape: string }>();

  const sections = new Map<NodeId, string>();

  function sectionDigest(node: NodeId): string {
    const at = (time: number): unknown => [manager.sectionAt(node, time), [...manager.worldAffine(node, time)]];
    const digest = sections.get(node) ?? digestOf(snapshot.sampleTimes.map(at));
    sections.set(node, digest);
    return digest;
  }

  function instanceSignature(instance: SceneInstance): InstanceSignature {
    const { node, geometry, hasMaterialOverride, particles } = instance;
    const joined = (part: keyof SurfaceDigests): string =>
      shownMaterialsOf(instance)
        .map((name) => digestsByMaterial.get(name)?.[part])
        .join();
    const signature = {
      path: manager.path(node),
      motion: motionOf(snapshot, instance),
      materialDigest: joined("materialDigest") + (instance.sections?.map(({ cap }) => cap !== undefined) ?? ""),
      opacityDigest: joined("opacityDigest") + visibilityDigest(snapshot, instance),
      ...(particles && {
        particles: { count: particles.system.count, flight: fingerprintOnce(particles, () => flightOf(particles)) },
      }),
    };
    if (particles?.system.colors) signature.materialDigest += digestOf(particles.system.colors);
    const cut = instance.sections?.map(({ node: owner }) => ` cut ${sectionDigest(owner)}`).join("") ?? "";
    if (geometry.type !== "mesh") return { ...signature, shape: shapeText(geometry) + cut };
    const own = meshes.get(geometry.mesh) ?? meshDigests(geometry.mesh);
    meshes.set(geometry.mesh, own);
    const tint = hasMaterialOverride ? "" : own.opacityDigest;
    return {
      ...signature,
      shape: own.shape + cut,
      materialDigest: signature.materialDigest + own.materialDigest + tint,
      opacityDigest: signature.opacityDigest + tint,
    };
  }

  return {
    shutter: [shutter.open, shutter.close],
    camera: cameraOf(snapshot),
    near: snapshot.cameras.viewDuring(shutter).lens[0].start.near ?? 0,
    transparent: settings.background?.transparent ?? false,
    instances: snapshot.instances.map(instanceSignature),
  };
}

/** Empty for an instance that casts shadows and is not faded, as all did in the first shots. */
function visibilityDigest(snapshot: FrameSnapshot, { node, shadow }: SceneInstance): string {
  const fades = snapshot.fadesOf(node);
  if (shadow === "cast" && fades.length === 0) return "";
  // A caught shadow is a ratio of all the lights, so it cannot be mixed from their layers.
  const lights = shadow === "catch" && sourcesOf(snapshot).filter(({ name }) => name !== SHOWN_BACKGROUND);
  return digestOf([shadow, fades, lights]);
}

function shapeText(shape: Extract<SceneInstance["geometry"], Shape>): string {
  const later = laterFields("shape", PRIMITIVES[shape.type].fields, shape);
  return [shape.type, ...halfSizeOf(shape), ...later.flat(2)].join(" ");
}

function meshDigests({
  positions,
  indices,
  normals,
  uvs,
  secondUvs,
  tangents,
  materialSlots,
  colors,
}: Mesh): SurfaceDigests & { shape: string } {
  return {
    shape: digestOf([positions, indices]),
    materialDigest: digestOf([normals, uvs, materialSlots, ...(secondUvs || tangents ? [secondUvs, tangents] : [])]),
    opacityDigest: colors ? digestOf(colors) : "",
  };
}

/** Emission is left out: it is a source of light. */
function materialDigests(snapshot: FrameSnapshot, { pieces, maps }: ShownMaterial): SurfaceDigests {
  const { emissionTexture: _, ...otherMaps } = maps;
  const values = snapshot.valuesOverShutter(pieces, (each) => [
    ...each.color,
    ...[each.metallic, each.roughness, each.specular, each.transmission, each.ior, each.opacity],
    ...laterFields("material", MATERIAL_VALUES, each),
  ]);
  const materialDigest = digestOf([values, otherMaps]);
  const { texture, alphaMode = "blend", alphaCutoff = 0.5, unlit } = maps;
  const opacity = snapshot.valuesOverShutter(pieces, (each) => each.opacity);
  // Light goes through glass, so all about it can change a shadow.
  const isEverGlass = pieces.some(({ start, end }) => isGlass(start) || isGlass(end));
  return {
    materialDigest,
    opacityDigest: digestOf([
      opacity,
      alphaMode,
      alphaCutoff,
      hasAlpha(texture) && texture,
      isEverGlass ? materialDigest : !!unlit,
    ]),
  };
}

function motionOf(snapshot: FrameSnapshot, { node, deforms, particles }: SceneInstance): Fingerprint | null {
  const { manager, sampleTimes, shutter } = snapshot;
  if (particles?.system.countDuring(shutter.open, shutter.close) === 0) return null;
  const motion = deforms
    ? snapshot.motionSamples(
        node,
        (time) => manager.vertices(node, time).positions,
        sampleTimes.slice(0, DEFORMING_TIMES),
      )
    : snapshot.motionSamples(node, (time) => particles?.particleFromPart ?? manager.worldAffine(node, time));
  return motion.length > 0 ? fingerprintOf(motion) : null;
}

function cameraOf({ manager, shutter, cameras, sampleTimes }: FrameSnapshot): Fingerprint {
  function lensOf(values: CameraValues): number[] {
    const { fov, aperture, focus, ortho } = values;
    const later = laterFields("camera", CAMERA_FIELDS, { ...values, near: undefined }).flatMap(
      ([, value]) => value as number,
    );
    return [ortho > 0 ? 0 : fov, ortho, aperture, aperture > 0 ? focus : 0, ...later];
  }
  const node = manager.activeCamera(shutter.time);
  if (node === undefined) {
    const { placement, lens } = cameras.viewDuring(shutter);
    return fingerprintOf(sampleTimes.flatMap(() => [placement[0].start, lensOf(lens[0].start)]));
  }
  return fingerprintOf(
    sampleTimes.flatMap((time) => [rigidPart(manager.worldAffine(node, time)), lensOf(manager.cameraAt(node, time))]),
  );
}
