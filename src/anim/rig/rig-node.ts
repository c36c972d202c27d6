import type { NodeRecord } from "../database/records.js";
import { numbersBlend } from "../tracks/blends.js";
import { constantTrack } from "../tracks/build-track.js";
import type { Side } from "../tracks/clock.js";
import type { Track } from "../tracks/track.js";
import type { NodeId, SectionAbove, Shadow } from "../types.js";
import { type FieldTracks, trackOf } from "./field-tracks.js";
import type { WorldTransform } from "./world-transform.js";

/** Its one number is 0 while a node is hidden. */
export interface Visibility extends Pick<Track, "isStill" | "addBreaks"> {
  numbers(time: number, side: Side): ArrayLike<number>;
}

/** The `visible` tracks at and above a node. */
interface VisibilityLink {
  track: Visibility;
  above: VisibilityLink | undefined;
}

const SECTION_TRACKS = ["section.offset", "section.normal"] as const;

/** A node as it is played, with all that it inherits. */
export class RigNode {
  readonly record: NodeRecord;
  readonly material: string | undefined;
  readonly shadow: Shadow;
  /** The nearest node at or above it that has an `opacity`. */
  readonly fadedBy: NodeId | undefined;
  /** The sections at or above it, the nearest first. */
  readonly sections: readonly SectionAbove[] | undefined;
  /** The morph weights that reach this node's mesh. */
  readonly weights: Track | undefined;
  private readonly weightsBelow: Track | undefined;
  readonly isAlwaysHidden: boolean;
  /** Its own tracks that may hide it, apart from those above it. */
  private readonly ownVisibility: readonly Visibility[];
  private readonly visibility: VisibilityLink | undefined;

  /** `alsoHiddenBy` hides it as its `visible` does. */
  constructor(
    fields: FieldTracks,
    readonly delay: number,
    parent: RigNode | undefined,
    readonly transform: WorldTransform,
    alsoHiddenBy?: Visibility,
  ) {
    this.record = fields.node;
    this.material = this.record.material ?? parent?.material;
    this.shadow = (this.record.values.shadow as Shadow | undefined) ?? parent?.shadow ?? "cast";
    this.fadedBy = fields.played("opacity") ? this.record.id : parent?.fadedBy;
    const cap = this.record.values["section.cap"] as string | undefined;
    const hasSection = cap !== undefined || SECTION_TRACKS.some((field) => fields.played(field));
    this.sections = hasSection ? [{ node: this.record.id, cap }, ...(parent?.sections ?? [])] : parent?.sections;

    const keyed = fields.keyed("weights");
    const count = keyed?.keys.reduce(
      (most, { value }) => Math.max(most, (value as number[] | undefined)?.length ?? 0),
      0,
    );
    const padded = (value: unknown): number[] =>
      Array.from({ length: count ?? 0 }, (_, i) => (value as number[])?.[i] ?? 0);
    const own = keyed
      ? trackOf(keyed, padded, numbersBlend)
      : fields.track<readonly number[]>("weights", [], numbersBlend);
    this.weightsBelow = own ?? parent?.weightsBelow;
    // A mesh's unkeyed weights and its clip came with its file, and give way to what is set above it.
    this.weights = keyed ? own : (parent?.weightsBelow ?? own);

    const played = fields.played("visible");
    const steps = played && {
      clock: played.clock.withoutAccumulation(),
      keys: played.keys.map((key) => ({ ...key, ease: "step" as const })),
    };
    const stepped =
      steps &&
      trackOf(steps, (value) => [typeof value === "object" ? (value as never) : Number(value ?? true)], numbersBlend);
    const track = fields.fromClips("visible", () => stepped ?? constantTrack([1], numbersBlend)) ?? stepped;
    const tracks = [track, alsoHiddenBy].filter((each) => each !== undefined);
    const hides = (each: Visibility): boolean => each.isStill && each.numbers(0, 1)[0] === 0;
    this.isAlwaysHidden = Boolean(parent?.isAlwaysHidden) || tracks.some(hides);
    this.ownVisibility = tracks.filter((each) => !each.isStill || hides(each));
    this.visibility = this.isAlwaysHidden
      ? undefined
      : this.ownVisibility.reduce<VisibilityLink | undefined>((above, track) => ({ track, above }), parent?.visibility);
  }

  /** Whether it may be hidden while its parent is not. */
  get mayHideItself(): boolean {
    return this.ownVisibility.length > 0;
  }

  /** Whether it would be visible if its parent were. */
  isItselfVisible(time: number, side: Side): boolean {
    return this.ownVisibility.every((track) => track.numbers(time, side)[0] !== 0);
  }

  get hasVisibilityKeys(): boolean {
    return this.visibility !== undefined;
  }

  isVisible(time: number, side: Side): boolean {
    for (let each = this.visibility; each; each = each.above) if (each.track.numbers(time, side)[0] === 0) return false;
    return !this.isAlwaysHidden;
  }

  addVisibilityBreaks(out: number[], from: number, to: number): void {
    for (let each = this.visibility; each; each = each.above) each.track.addBreaks(out, from, to);
  }
}
