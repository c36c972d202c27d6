import { AMOUNT, type TableOf, withDefaults } from "./field.js";

export interface CameraValues {
  /** Vertical, in degrees. */
  fov: number;
  /** The lens's diameter. */
  aperture: number;
  /** The distance along the view at which things are sharp. */
  focus: number;
  /** The height of an orthographic view, or 0 for perspective. */
  ortho: number;
  /** Nothing is seen that is nearer than this, along the view. The manager's answers always have it. */
  near?: number;
}

export const CAMERA_FIELDS = {
  fov: {
    type: "number",
    min: 0.001,
    max: 179,
    default: 40,
    keyed: true,
    description: "The vertical field of view, in degrees.",
  },
  aperture: { ...AMOUNT, default: 0, keyed: true, description: "The lens's diameter; 0 keeps everything sharp." },
  focus: {
    type: "custom",
    min: 1e-6,
    default: 10,
    keyed: true,
    description: "The distance, or the node, that is sharp.",
  },
  ortho: { ...AMOUNT, default: 0, keyed: true, description: "The height of an orthographic view; 0 is perspective." },
  near: { ...AMOUNT, default: 0, keyed: true, description: "Nothing nearer than this, along the view, is seen." },
} as const satisfies TableOf<CameraValues>;

export const DEFAULT_CAMERA: Readonly<CameraValues> = withDefaults(CAMERA_FIELDS);

/** The way to the default camera. It is high enough that a floor ten times as wide as the motion fills the picture. */
export const DEFAULT_BEARING = [0.5, 0.5, 1] as const;
