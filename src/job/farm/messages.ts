import { ACCELERATORS } from "../../accel/accelerators.js";
import * as z from "../../base/zod.js";
import { rendererVersion } from "../../render/version.js";
import type { Settings } from "../../scene/settings.js";

/** Raise it with any change to what is kept in Redis. Only `version`, in specs and in statuses, must stay. */
const PROTOCOL = 4;

/** A submitter and a worker cooperate only when these are equal, so that every frame is the same on any machine. */
export const farmVersion = (): string => `${PROTOCOL}-${rendererVersion()}`;

const specSchema = z.object({
  version: z.string(),
  script: z.string(),
  set: z.array(z.string()),
  clip: z.string().optional(),
  /** The one of a film's scenes that is wanted. */
  scene: z.string().optional(),
  /** The size that the script's expressions saw, if it is not the script's own. */
  size: z
    .tuple([z.int().min(1), z.int().min(1)])
    .readonly()
    .optional(),
  // The digest names a file in the worker's cache, so it may hold nothing else. The path is only a label.
  files: z.array(z.object({ path: z.string(), digest: z.string().regex(/^[0-9a-f]{64}$/), size: z.int().min(0) })),
  /** They lack the background's image, which comes from the files, and the words and sound, which the submitter adds. Their ranges are checked by the renderer. */
  settings: z.custom<Settings>((value) => typeof value === "object" && value !== null),
  /** Whether the pictures need their linear light. */
  linear: z.boolean(),
  accel: z.enum(ACCELERATORS).optional(),
  mailboxes: z.boolean().optional(),
  /** How long a worker may be silent before its run goes to another. */
  lockMs: z.int().min(100),
  /** No frame is begun while this many wait for the submitter, which bounds the memory that Redis needs. */
  maxWaiting: z.int().min(1),
});

/** Everything that a worker needs to render any frame of one clip. */
export type RenderSpec = z.infer<typeof specSchema>;
export type SentFile = RenderSpec["files"][number];

const statusSchema = z.object({
  version: z.string(),
  name: z.string().default("unnamed"),
  /** Changes while the worker lives. Machines' clocks cannot be compared. */
  beat: z.number().default(0),
  /** Why it cannot load the scene. */
  failure: z.string().optional(),
});

/** What a worker tells a submitter about itself. */
export type WorkerStatus = z.infer<typeof statusSchema>;

export const parseSpec = (text: string): RenderSpec => specSchema.parse(JSON.parse(text));

export const parseStatus = (text: string): WorkerStatus => statusSchema.parse(JSON.parse(text));

/** Specs of every version have this much in common. */
export const versionOf = (spec: string): string => z.object({ version: z.string() }).parse(JSON.parse(spec)).version;
