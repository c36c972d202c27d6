// `keyray/anim`. Nothing that it imports may load a Node module or WebAssembly: it runs in browsers too.
export { InputError } from "../base/errors.js";
export type { Affine, Box, Matrix, Quat, Vec2, Vec3 } from "../math/types.js";
export type { CameraValues } from "../scene/camera.js";
export type { Mesh, ModeledShape, MorphTarget, Shape } from "../scene/geometry.js";
export type { LightType, LightValues } from "../scene/light.js";
export type { Color, Image, MaterialMaps, MaterialValues, Texture } from "../scene/material.js";
export type { Particles } from "../scene/particles.js";
export type { Pattern } from "../scene/pattern.js";
export { patternTexture } from "../scene/pattern-texture.js";
export type { SectionFields, SectionValues } from "../scene/section.js";
export { AnimationManager } from "./manager.js";
export { compose, decompose, interpolate, type Template } from "./template.js";
export type * from "./types.js";
