// Where a node of the scene is seen in the picture, as tracks that an overlay's rig can read.
import { column, copy, IDENTITY, translationOf } from "../../math/affine.js";
import { rigidPart } from "../../math/rigid-frame.js";
import type { Affine, Vec2, Vec3 } from "../../math/types.js";
import { dot, RADIANS_PER_DEGREE, subtract } from "../../math/vector.js";
import type { CameraValues } from "../../scene/camera.js";
import { overlaySize } from "../../scene/picture-frame.js";
import type { Settings } from "../../scene/settings.js";
import { frameTime, shutterInterval } from "../../scene/timing.js";
import type { Constraint } from "../constraints/constraint.js";
import type { Rig } from "../rig/rig.js";
import { activeCamera } from "../rig/schedule.js";
import { WorldTransform } from "../rig/world-transform.js";
import { AFTER, BEFORE, type Side, timeEpsilon } from "../tracks/clock.js";
import { type AffineRates, KINK, Rates } from "../tracks/rates.js";
import type { NodeId } from "../types.js";

/** The scene under an overlay. */
export interface SeenScene {
  rig: Rig;
  settings: Pick<Settings, "size" | "fps" | "shutter">;
  /** The camera of a scene that has none of its own. */
  defaultCamera(): { worldFromCamera: Affine; values: CameraValues };
}

/** A point that nears the plane of the eye runs off without end, so it is held this many picture heights away. */
const FARTHEST = 8;
/** These shares of an interval come from the golden ratio, so that no steady cycle comes round at them all. */
const SAMPLES = [0.146, 0.382, 0.618, 0.91];
/** This covers what the samples miss. */
const SAFETY = 2;
/** A path that strays more overlay units than this from its chord may hold more than the samples show. */
const MOST_TRUSTED = 0.01;

/** A translation, in the overlay's units. */
export class Sighting implements Constraint {
  readonly needs = [];
  readonly tracks = [];
  readonly moves: boolean;
  private readonly target: WorldTransform;
  private readonly cameras: NodeId[];
  private readonly height: number;

  constructor(
    private readonly scene: SeenScene,
    node: NodeId,
  ) {
    const { rig } = scene;
    this.target = rig.transformOf(node);
    this.cameras = [...rig.database.tree.byId.values()].flatMap(({ id, isCamera }) => (isCamera ? id : []));
    this.height = overlaySize(scene.settings.size)[1];
    const isStill = (camera: NodeId): boolean => rig.transformOf(camera).isStill && rig.camera(camera).isStill;
    this.moves = !this.target.isStill || this.cameras.length > 1 || !this.cameras.every(isStill);
  }

  /** It looks a moment to that side, so that the two sides of the time at which it passes the eye differ. */
  isInFront(time: number, side: Side): boolean {
    return this.seenAt(time + 2 * side * timeEpsilon(time), side)[2] > 0;
  }

  write(out: Affine, time: number, side: Side): void {
    const [x, y] = this.seenAt(time, side);
    copy(out, IDENTITY);
    out[3] = x;
    out[7] = y;
  }

  /** A projection has no simple bounds, so unless all is at rest they are estimated from samples. */
  bound(affine: AffineRates, from: number, to: number): void {
    const reach = FARTHEST * this.height;
    if (this.restsDuring(from, to)) {
      affine.translation.add(new Rates().set(reach, 0, 0));
      return;
    }
    const [start, end] = [this.seenAt(from, AFTER), this.seenAt(to, BEFORE)];
    let sag = 0;
    for (const share of SAMPLES) {
      const seen = this.seenAt(from + share * (to - from), AFTER);
      const [x, y] = [0, 1].map((axis) => seen[axis] - start[axis] - share * (end[axis] - start[axis]));
      sag = Math.max(sag, Math.sqrt(x * x + y * y) / (4 * share * (1 - share)));
    }
    const acceleration = sag > MOST_TRUSTED ? KINK : (8 * SAFETY * sag) / (to - from) ** 2;
    const chord = Math.abs(end[0] - start[0]) + Math.abs(end[1] - start[1]);
    const speed = (sag > MOST_TRUSTED ? 2 * reach : chord + 4 * SAFETY * sag) / (to - from);
    affine.translation.add(new Rates().set(reach, speed, acceleration));
  }

  addBreaks(out: number[], from: number, to: number): void {
    const { rig, settings } = this.scene;
    const times: number[] = [];
    WorldTransform.addBreaks(times, [this.target, ...this.cameras.map(rig.transformOf)], from, to);
    for (const camera of this.cameras) rig.camera(camera).addBreaks(times, from, to);
    for (let frame = this.frameAt(from, AFTER) + 1; this.cameras.length > 1; frame++) {
      const { open } = shutterInterval(frame, settings);
      if (open >= to - timeEpsilon(to)) break;
      if (this.cameraOf(frame) !== this.cameraOf(frame - 1)) times.push(open);
    }
    for (const time of times) out.push(time);
    const ends = [from, ...times.sort((a, b) => a - b), to];
    for (let i = 1; i < ends.length; i++) this.addPassing(out, ends[i - 1], ends[i]);
  }

  /** Adds the time at which it passes the plane of the eye, if it ends up on the other side. */
  private addPassing(out: number[], from: number, to: number): void {
    const startsInFront = this.isInFront(from, AFTER);
    if (this.isInFront(to, BEFORE) === startsInFront) return;
    let [early, late] = [from, to];
    while (late - early > timeEpsilon(late)) {
      const middle = (early + late) / 2;
      if (this.isInFront(middle, AFTER) === startsInFront) early = middle;
      else late = middle;
    }
    if (late < to) out.push(late);
  }

  private restsDuring(from: number, to: number): boolean {
    const { rig } = this.scene;
    const camera = this.cameraOf(this.frameAt(from, AFTER));
    if (from === to) return true;
    if (this.target.ratesOver(from, to).translation.speed > 0) return false;
    if (camera === undefined) return true;
    const { linear, translation } = rig.transformOf(camera).ratesOver(from, to);
    return [linear, translation, ...rig.camera(camera).rates(from, to)].every(({ speed }) => speed === 0);
  }

  /** Gives its place in the picture, and how far it is in front of the eye. */
  private seenAt(time: number, side: Side): Vec3 {
    const { rig, defaultCamera } = this.scene;
    const camera = this.cameraOf(this.frameAt(time, side));
    const lens = camera === undefined ? undefined : rig.camera(camera);
    const { ortho, fov } = lens?.named(lens.numbers(time, side)) ?? defaultCamera().values;
    const eye =
      camera === undefined ? defaultCamera().worldFromCamera : rigidPart(rig.transformOf(camera).worldAt(time, side));
    const offset = subtract(translationOf(this.target.worldAt(time, side)), translationOf(eye));
    const across: Vec2 = [dot(offset, column(eye, 0)), dot(offset, column(eye, 1))];
    const depth = -dot(offset, column(eye, 2));
    const viewHeight = ortho > 0 ? ortho : 2 * depth * Math.tan((fov / 2) * RADIANS_PER_DEGREE);
    const scale = this.height / Math.max(viewHeight, Math.max(...across.map(Math.abs)) / FARTHEST, Number.EPSILON);
    return [across[0] * scale, across[1] * scale, depth];
  }

  /** A frame's own time picks its camera, for the whole of its shutter. */
  private cameraOf(frame: number): NodeId | undefined {
    const { rig, settings } = this.scene;
    return this.cameras.length < 2 ? this.cameras[0] : activeCamera(rig.database, frameTime(frame, settings.fps));
  }

  /** The last frame whose shutter has opened. */
  private frameAt(time: number, side: Side): number {
    const { settings } = this.scene;
    const since = time + side * timeEpsilon(time) - shutterInterval(0, settings).open;
    return Math.floor(since / frameTime(1, settings.fps));
  }
}
