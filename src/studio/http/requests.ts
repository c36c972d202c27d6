// What each request of the page must look like. None can name a file, and the only free text in one is a cue's name.
import type { Ease } from "../../anim/types.js";
import { LIMITS } from "../../base/limits.js";
import * as z from "../../base/zod.js";
import { CAMERA_FIELDS } from "../../scene/camera.js";
import { ease as easeInScript } from "../../script/schema/keys.js";
import { type Change, NODE_FIELD_NAMES, SUBJECT_KINDS } from "../changes.js";
import { DISTANCES, MAX_ELEVATION } from "../free-view.js";
import type { Calls, Streams } from "../protocol.js";

const number = z.number().min(-LIMITS.number).max(LIMITS.number);
const vector = z.tuple([z.number(), z.number(), z.number()]);
const frame = z.int().min(0).max(LIMITS.frames);
const fraction = z.number().min(0).max(1);
const [node, name] = [z.string(), z.string()];
const value = z.union([z.number(), vector]);
const word = z.string().regex(/^[a-z]{1,30}$/i);
const edits = z.array(
  z.object({ kind: z.enum(SUBJECT_KINDS), name, field: name, value, from: value, word: word.optional() }),
);
const freeView = z.object({
  target: vector,
  distance: z.number().min(DISTANCES.min).max(DISTANCES.max),
  azimuth: z.number(),
  elevation: z.number().min(-MAX_ELEVATION).max(MAX_ELEVATION),
  fov: z.number().min(CAMERA_FIELDS.fov.min).max(CAMERA_FIELDS.fov.max),
  ortho: z.number().min(0).max(DISTANCES.max),
});
const view = freeView.optional();
const fieldAt = { node, field: z.enum(NODE_FIELD_NAMES), frame };
const posed = { ...fieldAt, value: z.array(number).min(1).max(3) };
const trial = { edits, posed: z.object(posed).optional() };
const key = { row: name, index: z.int().min(0), from: number };
const keys = z.array(z.object(key)).min(1);
const nothing = z.object({});

const change: z.ZodType<Change> = z.discriminatedUnion("type", [
  z.object({ type: z.literal("controls"), edits }),
  z.object({ type: z.literal("pose"), ...posed }),
  z.object({ type: z.enum(["addKey", "removeKey"]), ...fieldAt }),
  z.object({ type: z.literal("view"), frame, view: freeView }),
  z.object({ type: z.enum(["moveKeys", "copyKeys"]), keys: z.array(z.object({ ...key, to: number })).min(1) }),
  z.object({ type: z.literal("deleteKeys"), keys }),
  z.object({ type: z.literal("ease"), keys, ease: easeInScript as z.ZodType<Ease> }),
  z.object({ type: z.literal("tieKeys"), keys, cue: z.string().regex(/^[^=]/) }),
  z.object({ type: z.literal("addCue"), time: number }),
  z.object({ type: z.literal("moveCue"), name, time: number }),
  z.object({ type: z.literal("renameCue"), name, to: z.string().regex(/^\p{L}[^\p{Cc}]{0,79}$/u) }),
  z.object({ type: z.literal("deleteCue"), name }),
]);

export const CALLS: { [Name in keyof Calls]: z.ZodType<Calls[Name]["request"]> } = {
  ...{ scene: nothing, sheet: nothing, undo: nothing, redo: nothing, revert: nothing, stopRender: nothing },
  pick: z.object({ frame, view, x: fraction, y: fraction }),
  track: z.object({ node }),
  pose: z.object({ node, frame, view }),
  guides: z.object({ frame, view }),
  camera: z.object({ frame }),
  sound: z.object({ seconds: z.number().min(0) }),
  change: z.object({ change, continues: z.boolean().optional() }),
  restore: z.object({ digests: z.record(name, name), steps: z.array(z.array(change)) }),
  open: z.object({ scene: name.optional() }),
  render: z.object({ isDraft: z.boolean() }),
  saveView: z.object({ frame, view: freeView }),
  save: z.object({ edits: edits.optional() }),
};

export const STREAMS: { [Name in keyof Streams]: z.ZodType<Streams[Name]> } = {
  refine: z.object({ frame, view, ...trial }),
  drafts: z.object({ frames: z.array(frame), width: z.int().min(1), view, ...trial }),
};
