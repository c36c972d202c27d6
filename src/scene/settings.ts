import { LIMITS } from "../base/limits.js";
import type { Caption } from "./caption.js";
import { AMOUNT, FRACTION, SEED, type TableOf, withDefaults } from "./field.js";
import type { Color, RadianceImage } from "./material.js";
import { PASS_CHANNELS, type Pass } from "./picture.js";
import { SOUND_FIELDS, type Sound, type SubtitleTrack } from "./soundtrack.js";

/** What is seen, and shines, where there is nothing else. With no colour, sky or image, it is the light rig's sky. */
export interface Background {
  color?: Color;
  sky?: Color;
  ground?: Color;
  /** A latitude-longitude panorama whose middle lies along -Z. */
  image?: RadianceImage;
  /** Degrees about Y. */
  rotate?: number;
  intensity?: number;
  /** Leaves it out of the picture but keeps its light. */
  transparent?: boolean;
  /** What the camera sees in its place, exactly. */
  show?: Color;
}

export interface Settings {
  /** Seconds. */
  duration: number;
  /** 23.976, 29.97 and 59.94 mean the exact NTSC rates. */
  fps: number;
  size: readonly [width: number, height: number];
  /** `angle` is degrees of the frame's time. It opens at the frame's time + `offset` × its length. */
  shutter: { angle: number; offset: number };
  background?: Background;
  /** A ready rig with its sky. Left out, a scene with no light of its own gets the default lights. */
  lighting?: "studio" | "daylight" | "sunset" | "none";
  /** 4 by default, or 128 with `denoise: false`. With the denoiser, plain pixels take fewer and hard ones more. */
  samples: number;
  /** With `denoise: false` and above 16 samples, a pixel stops early below this share of full brightness in noise; 0 takes them all. */
  noise: number;
  /** False gives the raw samples. */
  denoise?: boolean;
  /** The most frames on each side that the denoiser draws on. */
  denoiseRadius?: number;
  /** What a picture, or an OpenEXR file, holds beside its colour. */
  passes?: readonly Pass[];
  /** Of diffuse light. */
  bounces: number;
  seed: number;
  filter: "gaussian" | "box";
  /** Stops. */
  exposure: number;
  tonemap: "neutral" | "agx" | "none";
  /** The share of light above white that spreads into a halo. `radius` is a share of the picture's height. */
  bloom?: number | { strength: number; radius?: number };
  /** The path of a sound file. */
  audio?: string;
  /** Sounds that are mixed, with `audio` if there is one. A voice comes from `loadVoice`. */
  sounds?: readonly Sound[];
  /** Tracks that a player can switch. Each comes from `loadSubtitles`, or is plain data. */
  subtitles?: readonly SubtitleTrack[];
  /** Each comes from `makeCaption`. */
  captions?: readonly Caption[];
}

export const BACKGROUND_FIELDS = {
  color: { type: "color", description: "One colour all round." },
  sky: { type: "color", description: "The colour above the horizon." },
  ground: { type: "color", description: "The colour below the horizon." },
  image: {
    type: "path",
    what: "an image",
    description: "A latitude-longitude panorama: .hdr, .exr, PNG, JPEG or WebP.",
  },
  rotate: { type: "number", default: 0, description: "Degrees that the panorama is turned about Y." },
  intensity: { ...AMOUNT, slider: [0, 10], default: 1, description: "Multiplies its brightness." },
  transparent: { type: "flag", description: "true leaves it out of the picture but keeps its light." },
  show: {
    type: "color",
    description: "A colour that the camera sees, exactly, in its place. It still lights the scene.",
  },
} as const satisfies TableOf<Background>;

export const BLOOM_RADIUS = 0.1;

/** The settings that a script has under `render`. The studio has a control for each number with a `slider`. */
export const RENDER_FIELDS = {
  samples: {
    type: "number",
    whole: true,
    min: 1,
    max: LIMITS.samples,
    default: ({ denoise }: Partial<Settings>): number => (denoise === false ? 128 : 4),
    description:
      "Samples for a pixel. With the denoiser, plain pixels take fewer and hard ones more. Default: 4, or 128 with denoise: false.",
  },
  noise: {
    ...FRACTION,
    default: 0.012,
    description: "With denoise: false and above 16 samples, a pixel stops early below this noise; 0 takes them all.",
  },
  denoise: {
    type: "flag",
    default: true,
    description: "false gives the raw samples, of which a clean picture needs far more.",
  },
  denoiseRadius: {
    type: "number",
    whole: true,
    min: 0,
    max: 3,
    default: 2,
    description: "The most frames on each side that the denoiser draws on; 0 uses each frame alone.",
  },
  passes: {
    type: "list",
    what: "passes, such as [depth, normal]",
    item: { type: "word", words: Object.keys(PASS_CHANNELS) },
    description: "Extra channels in an .exr, from albedo, normal, depth, motion and id.",
  },
  bounces: {
    type: "number",
    whole: true,
    min: 0,
    max: LIMITS.bounces,
    default: 3,
    description: "Bounces of diffuse light.",
  },
  seed: { ...SEED, description: "Picks the pattern of the noise." },
  filter: {
    type: "word",
    words: ["gaussian", "box"],
    default: "gaussian",
    description: "How samples are spread over a pixel.",
  },
  exposure: { type: "number", min: -64, max: 64, slider: [-4, 4], default: 0, description: "Stops of brightness." },
  tonemap: {
    type: "word",
    words: ["neutral", "agx", "none"],
    default: "neutral",
    description: "neutral keeps colours and rolls highlights off; agx is softer, like film; none clips.",
  },
  bloom: {
    type: "map",
    what: "a bloom",
    short: "strength",
    fields: {
      strength: { ...FRACTION, required: true, description: "The share of light above white that spreads." },
      radius: {
        type: "number",
        above: 0,
        max: 1,
        default: BLOOM_RADIUS,
        description: "The halo's reach, as a share of the picture's height.",
      },
    },
    description: "The share of light above white that spreads into a halo, or {strength, radius}. Default: 0.",
  },
} as const satisfies Partial<TableOf<Settings>>;

/** The settings that a script has at its top level. */
export const CLIP_FIELDS = {
  duration: {
    type: "time",
    default: 1,
    description: "The clip's length. Default: where the last key, clip or voice ends, else 1 s.",
  },
  fps: {
    type: "number",
    min: 0.001,
    max: 1_000_000,
    default: 24,
    description: "Frames a second, or a fraction. 23.976, 29.97 and 59.94 are the exact NTSC rates.",
  },
  size: { type: "custom", default: [640, 360], description: "[width, height], WIDTHxHEIGHT, 720p, 1080p or 4k." },
  shutter: {
    type: "map",
    what: "a shutter",
    short: "angle",
    fields: {
      angle: {
        type: "number",
        min: 0,
        max: 360,
        description: "Degrees of the frame's time for which it is open. Default: 180.",
      },
      offset: {
        type: "number",
        min: -1,
        max: 1,
        description: "It opens at the frame's time + offset × its length; -0.5 centres it. Default: 0.",
      },
    },
    default: { angle: 180, offset: 0 },
    description: "Degrees of the frame's time for which it is open, 0 for no blur; or {angle, offset}. Default: 180.",
  },
  background: {
    type: "map",
    what: "a background",
    short: "color",
    fields: BACKGROUND_FIELDS,
    description: "A colour, {sky, ground} or {image}. It is seen, and it lights the scene. Default: a blue-grey sky.",
  },
  lighting: {
    type: "word",
    words: ["studio", "daylight", "sunset", "none"],
    description:
      "A ready rig with its sky, added to the scene's own lights. Default: plain lights, if the scene has none.",
  },
  audio: { type: "path", what: "a sound file", description: "A sound file for the video, or a list of sounds to mix." },
  sounds: {
    type: "list",
    what: "sounds",
    item: { type: "map", what: "a sound", fields: SOUND_FIELDS },
    only: "library",
    description: "Sounds that are mixed.",
  },
  subtitles: {
    type: "custom",
    description: "Tracks that a player can switch: an .srt or .vtt file, or files by language.",
  },
  captions: { type: "custom", only: "library", description: "Words that are drawn over the picture." },
} as const satisfies TableOf<Omit<Settings, keyof typeof RENDER_FIELDS>>;

export const SETTINGS_FIELDS = { ...CLIP_FIELDS, ...RENDER_FIELDS };

export const DEFAULT_SETTINGS: Readonly<Settings> = withDefaults(SETTINGS_FIELDS);

/** What `--draft` lays over a scene's settings. The size stays. */
export const DRAFT_SETTINGS: Readonly<Partial<Settings>> = { samples: 2, noise: 0, bounces: 1, denoiseRadius: 0 };
