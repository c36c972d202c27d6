// What a kind of content declares. docs/extending.md, "How to add a kind of content", walks through one.
import type { AnimationManager } from "../anim/manager.js";
import type { MaterialSpec, NodeId, NodeSpec } from "../anim/types.js";
import type { AssetLibrary } from "../assets/index.js";
import type { MapField } from "../scene/field.js";
import type { ImageTexture } from "../scene/material.js";
import type { Settings } from "../scene/settings.js";
import type { Playback } from "../scene/video.js";
import type { ContentSources, Warn } from "./sources.js";

/**
 * Its `Options` are the fields that the author gave, without their defaults. They are checked, their times are seconds,
 * and their paths are ready to be read.
 */
export interface ContentKind<Options> extends MapField {
  /** A field that `build` cannot do without. Unlike a `required` one, a script may take it from a part. */
  needs?: string;
  /** A script must write at least one field after the kind's name. That is always so if it has a `short` form. */
  isNeverEmpty?: true;
  /** A node's own options replace those of the part that it uses. By default they are added to them. */
  replacesPart?: true;
  /** The fields of the node, such as `letters`, that would do nothing without this content. */
  nodeFields?: readonly ("letters" | "stagger" | "repeat")[];
  /** The fields that the node's keys may give. `build` gets those keys as the options `keys` and `repeat`, and plays them itself. */
  keyFields?: readonly string[];
  /** Gives the fields that the node needs when it is added to the manager. */
  spec?(options: Options, warn: Warn): NodeSpec;
  /** Gives the node its children, or its geometry, once it is in the manager. Libraries are imported here. */
  build?(options: Options, site: Site): Promise<void>;
  /** Reads the files that the options name, so that `keyray check` finds faults in a part that no node uses. */
  readFiles?(options: Options, reader: Reader): Promise<void>;
}

/** A field of the content, or the steps down to a value inside one. With no steps, it is the content as a whole. `["keys", 2, "tex"]` is a field of a key. */
export type FieldPath = string | readonly (string | number)[];

/** Reads files, and says which field is to blame for a fault, so that a script's error has a line. */
export interface Reader {
  sources: ContentSources;
  assets: AssetLibrary;
  /** Opens a video on the clip's clock. Its warnings, and any damage that is found later, are the field's. */
  video(field: FieldPath, file: string, playback: Playback): Promise<ImageTexture>;
  warn(field: FieldPath, message: string): void;
  /** Runs a step. An InputError in it is reported at the field, and ends the content's build. */
  blame<Result>(field: FieldPath, step: () => Result | Promise<Result>): Promise<Result>;
  /** Reports an InputError at the field, for a fault after which the build can go on. */
  report(field: FieldPath, error: unknown): void;
}

/** The frames that the node will be seen in. */
export type ClipFrames = Pick<Settings, "duration"> & Partial<Pick<Settings, "fps" | "shutter">>;

/** The node that is being built, whether a script or a program asked for it. */
export interface Site extends Reader {
  manager: AnimationManager;
  node: NodeId;
  isOverlay: boolean;
  /** The picture's, in pixels. */
  size: Settings["size"];
  /** Whether the node, or one above it, has a material. */
  hasMaterial(): boolean;
  /** `parent` is the node, or one that was added below it. */
  addChild(name: string, spec: NodeSpec, parent?: NodeId): NodeId;
  /** Counts nodes that are added in another way towards the scene's limit. `what` names them in its error. */
  countNodes(count: number, what: string): void;
  /** Gives what the author has said of one glyph, or nothing if that is faulty. */
  glyph(index: number): Promise<GlyphSite | undefined>;
  /** Gives what the author has said of the child with this name, such as a class of a formula. */
  child(name: string): Promise<ChildSite>;
  /** Makes a material from the value of a field. */
  material(field: FieldPath, value: unknown): Promise<MaterialSpec>;
  /** Gives the clip that a model plays if it names none itself. */
  defaultClip(hasClips: boolean): string | undefined;
  /** Runs a step once the clip's frames are known. `delay` is the whole of the node's, with what it inherits. */
  withFrames(step: (frames: ClipFrames | undefined, delay: number) => Promise<void>): Promise<void>;
}

export interface ChildSite {
  fields: NodeSpec;
  /** Adds it under the node and with its own name, unless others are given. It gives nothing if that fails. */
  add(spec: NodeSpec, parent?: NodeId, name?: string): NodeId | undefined;
}

export interface GlyphSite extends ChildSite {
  /** Seconds by which each glyph is delayed more than the last. */
  stagger: number;
}
