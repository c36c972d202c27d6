// Names a frame by its description, which is what the kernel is given, and not by the script. So the default camera, a light
// rig and a shadow from outside the picture all count, and an instance that is absent from the frame does not.
import { createHash } from "node:crypto";
import { worthMerging } from "../../accel/instances.js";
import { followsAnother } from "../../anim/instances.js";
import { flightOf } from "../../anim/particles.js";
import { fingerprintOf } from "../../base/fingerprint.js";
import type { Affine } from "../../math/types.js";
import type { Mesh } from "../../scene/geometry.js";
import { instancesIn } from "../../scene/instanced-mesh.js";
import type { Image, MaterialMaps } from "../../scene/material.js";
import { bandsOf, linearVersionOf } from "../../scene/texels.js";
import { type VideoFrame, videosIn } from "../../scene/video.js";
import { describeAndKeep, frameShutterOf } from "./frame-description.js";
import { packedMatrices, packedPieces } from "./packed-motion.js";
import { describePoses } from "./poses.js";
import type { DescribedInstance, SceneDescription } from "./scene-description.js";
import type { SceneMaterial } from "./scene-material.js";

export interface FrameFingerprint {
  /** The frames of video that it shows. */
  videos: VideoFrame[];
  /** Names all that happens while the frame's shutter is open. */
  shutter: string;
  /** Names where its things are in the frames on either side, which gives its pixels their motion. */
  poses?: string;
  /** Names the numbers that its instances have, which only the id pass shows. */
  numbers?: string;
}

export type OptionalPart = "poses" | "numbers";

export class FrameFingerprints {
  private readonly frames = new Map<number, FrameFingerprint>();
  /** A program may change an array between two renders, so nothing is remembered beyond this scene's description. */
  private readonly known = new WeakMap<object, string>();
  private readonly fixed: { fingerprint: string; numbers: string; keyedMaterials: SceneMaterial[] };
  private readonly movers: Map<DescribedInstance, string>;

  constructor(private readonly scene: SceneDescription) {
    const specs = scene.instanceSpecs();
    const merged = worthMerging(specs);
    const leading = scene.described.filter(({ instance }) => !followsAnother(instance));
    const fixed = leading.filter(({ mover }) => mover === undefined);
    const keyedMaterials = [...new Set(fixed.flatMap(({ materials }) => materials.filter(({ still }) => !still)))];
    const places = new Map(keyedMaterials.map((material, place) => [material, place]));
    const instances = fixed.map((each) => [
      this.instance(each),
      each.instance.worldFromObject,
      merged.has(specs[each.number]),
      each.materials.map((material) => places.get(material)),
    ]);
    const fingerprint = fingerprintOf([instances, scene.rig.background, scene.shownBackground, scene.hasExactColors]);
    this.fixed = { fingerprint, numbers: fingerprintOf(fixed.map(({ number }) => number)), keyedMaterials };
    // Hits at equal distances go to the earlier instance, so a mover's place among the fixed ones counts.
    this.movers = new Map();
    let last = { parts: [] as unknown[], fingerprint: "" };
    for (const each of leading) {
      if (each.mover === undefined) continue;
      const parts = [each.number - each.mover, ...this.instance(each)];
      // The copies of a node have the very same parts, which are compared far sooner than they are digested.
      if (parts.length !== last.parts.length || parts.some((part, i) => !Object.is(part, last.parts[i])))
        last = { parts, fingerprint: fingerprintOf(parts) };
      this.movers.set(each, last.fingerprint);
    }
  }

  /** Poses cost as much as all the rest where many things move, so the parts that are not needed may be left out. */
  of(frame: number, needs: readonly OptionalPart[] = ["poses", "numbers"]): FrameFingerprint {
    const known = this.frames.get(frame);
    const fingerprint = known && needs.every((part) => known[part]) ? known : this.compute(frame, needs);
    this.frames.set(frame, fingerprint);
    return fingerprint;
  }

  private compute(number: number, needs: readonly OptionalPart[]): FrameFingerprint {
    const { scene, fixed } = this;
    const frame = describeAndKeep(scene, frameShutterOf(number, scene.settings));
    const { camera, motions, materials, fades, videos, sections, lights, emitters, ...unseen } = frame;
    unseen satisfies Record<string, never>; // A new part of the description must be added below.
    const keyed = scene.materials.map(({ still }, i) => (still ? undefined : fingerprintOf(materials[i])));
    // A fade's number chooses its random numbers, so it counts only while the fade is at work.
    const fadesOf = (fade: number): unknown => scene.fades.atWork(fade, fades).map((each) => [each, fades[each]]);
    // The order of a section's solids follows from their sizes and places, which count already.
    const cuts = sections.map((section, i) => section && fingerprintOf([i, section.planes, section.layerGap]));
    const present = [...this.movers.keys()].filter(({ mover = 0 }) => motions[mover]);
    const rigid = present.filter(({ mover = 0 }) => motions[mover]?.matrices);
    const others = present.filter(({ mover = 0 }) => !motions[mover]?.matrices);
    const moverOf = ({ instance, mover = 0, materials: own, fade }: DescribedInstance): unknown => [
      this.movers.get(scene.movers[mover]),
      motions[mover]?.vertices?.map((piece) => this.sharedEnds(piece)),
      motions[mover]?.particles,
      own.map((material) => keyed[material.number]),
      fadesOf(fade),
      scene.sections.numbersOf(instance).map((each) => cuts[each]),
    ];
    const digests = new Map(videos.map(({ video, frame }) => [video, video.digest(frame)]));
    const shownVideos = scene.withVideo
      .filter(({ mover }) => mover === undefined || motions[mover])
      .map(({ materials: own }) => own.map(({ maps }) => videosIn(maps).map((video) => digests.get(video))));
    const posed = needs.includes("poses") ? describePoses(scene, number, motions.map(Boolean)) : undefined;
    const poses = posed?.map(({ worldFromCamera, lens, placements }) => [
      worldFromCamera,
      this.once(lens),
      packedMatrices(rigid.map(({ mover = 0 }) => placements[mover] as Affine)),
      others.map(({ mover = 0, instance }) =>
        instance.deforms ? this.once(placements[mover] as object) : placements[mover],
      ),
    ]);
    return {
      videos,
      shutter: fingerprintOf([
        fixed.fingerprint,
        fixed.keyedMaterials.map((material) => keyed[material.number]),
        present.map(moverOf),
        packedPieces(present.map(({ mover = 0 }) => motions[mover]?.matrices ?? [])),
        shownVideos,
        camera.placement,
        camera.lens.map((piece) => this.sharedEnds(piece)),
        lights.map(({ placement, values, fade }) => [placement, values, fadesOf(fade)]),
        emitters.filter(Boolean),
        scene.hasClearSurfaces(frame),
      ]),
      poses: poses && fingerprintOf(poses),
      numbers: needs.includes("numbers")
        ? fingerprintOf([fixed.numbers, present.map((each) => each.number), scene.copies.map(({ first }) => first)])
        : undefined,
    };
  }

  /** One piece's end is often the next one's start, and a lens or a mesh's vertices are costly to name again. */
  private sharedEnds({ from, to, start, end }: { from: number; to: number; start: object; end: object }): unknown {
    return [from, to, this.once(start), this.once(end)];
  }

  /** Names all that holds of an instance through the clip, but its place. */
  private instance({ instance, materials, fade, emitter }: DescribedInstance): unknown[] {
    const {
      node,
      worldFromObject,
      geometry,
      materials: names,
      box,
      sections,
      run,
      whole,
      particles,
      ...rest
    } = instance;
    return [
      geometry.type === "mesh" ? this.mesh(whole ?? geometry.mesh) : geometry,
      materials.map((material) => this.material(material)).join(),
      fade !== 0,
      sections?.map(({ cap }) => cap !== undefined),
      emitter && [emitter.areas, emitter.triangleCdf],
      particles && [flightOf(particles), particles.system.colors],
      Object.keys(rest).join(),
      ...Object.values(rest),
    ];
  }

  private mesh(mesh: Mesh): string {
    const instances = instancesIn(mesh);
    if (!instances) return this.once(mesh);
    return this.once(mesh, () => {
      const meshes = new Map<Mesh, number>();
      const numbers = new Float64Array(4 * instances.length);
      for (const [i, each] of instances.entries()) {
        if (!meshes.has(each.mesh)) meshes.set(each.mesh, meshes.size);
        numbers.set(each.translate, 4 * i);
        numbers[4 * i + 3] = meshes.get(each.mesh) ?? 0;
      }
      return fingerprintOf([[...meshes.keys()].map((each) => this.once(each)), numbers]);
    });
  }

  private material(material: SceneMaterial): string {
    const { maps, still, peakEmission } = material;
    return this.once(material, () => fingerprintOf([this.maps(maps), still, peakEmission > 0]));
  }

  private maps(maps: MaterialMaps): unknown {
    const entries = Object.entries(maps).map(([name, map]) => {
      if (map?.video) return [name, { ...map, image: undefined, video: map.video.hasAlpha }];
      const image: Image | undefined = map?.image;
      return [name, image ? { ...map, image: [image, linearVersionOf(image)].map((each) => this.image(each)) } : map];
    });
    return Object.fromEntries(entries);
  }

  /** A large image lies on disk, and is read a band at a time. */
  private image(image: Image): string {
    return this.once(image, () => {
      const hash = createHash("sha256").update(`${image.width}x${image.height}`);
      for (const band of bandsOf(image)) hash.update(band);
      return hash.digest("hex");
    });
  }

  private once(data: object, compute = (): string => fingerprintOf(data)): string {
    const fingerprint = this.known.get(data) ?? compute();
    this.known.set(data, fingerprint);
    return fingerprint;
  }
}
