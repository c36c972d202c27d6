// The whole public API, which docs/library.md describes. All that is exported here has to keep working.
export type { AcceleratorName, AcceleratorOptions } from "./accel/accelerators.js";
export type { FilmScene, Transition } from "./anim/film-scenes.js";
export * from "./anim/index.js";
export type { Scene } from "./anim/scene-settings.js";
export { type AssetOptions, type LoadedModel, loadImage, loadModel, loadPanorama, loadVideo } from "./assets/load.js";
export type { ClipCue, PlaceOptions } from "./assets/place-model.js";
export type { Location, Problem } from "./base/errors.js";
export type { FileSource } from "./base/files.js";
export type { CaptionOptions, CaptionStyle } from "./content/caption.js";
export type { CodeOptions } from "./content/code/options.js";
export type { ExtrusionOptions } from "./content/kinds/extrude.js";
export type { ImageOptions } from "./content/kinds/image.js";
export type { MathOptions } from "./content/kinds/math.js";
export type { TextOptions } from "./content/kinds/text.js";
export {
  combine,
  loadCaptions,
  makeCaption,
  placeCode,
  placeExtrusion,
  placeImage,
  placeMath,
  placeText,
  placeTicks,
} from "./content/place.js";
export { renderSheet, type SheetOptions, type SheetResult } from "./job/contact-sheet.js";
export { type ExportResult, exportScene } from "./job/export-scene.js";
export type { FrameRange } from "./job/frame-range.js";
export { type BakeOptions, bake, type RelightOptions, relight } from "./job/late-binding.js";
export { loadSubtitles, loadVoice } from "./job/load-soundtrack.js";
export type { Forecast, Progress } from "./job/progress.js";
export { loadScript } from "./job/provenance.js";
export { type ClipResult, type RenderClipOptions, renderClip } from "./job/render-clip.js";
export { type RenderFrameOptions, renderFrame } from "./job/render-frame.js";
export { type BodySpec, type SimulateOptions, simulate } from "./job/simulate.js";
export { renderVersions, type Version, type VersionsOptions } from "./job/versions/render-versions.js";
export type { Relit } from "./render/binding/relighter.js";
export { type Shot, shotFromBytes, shotToBytes } from "./render/binding/shot.js";
export { type Hit, type Ray, RayCaster } from "./render/ray-caster.js";
export { Renderer } from "./render/renderer.js";
export type { FrameOptions } from "./render/scene-renderer.js";
export type { RendererOptions } from "./render/shared-engine.js";
export type { RenderStats } from "./render/stats.js";
export type { Body, Joint, Physics } from "./scene/body.js";
export type { Caption } from "./scene/caption.js";
export type { FontChoice, WithFonts } from "./scene/font.js";
export type { RadianceImage } from "./scene/material.js";
export type { Pass, Picture } from "./scene/picture.js";
export type { Background, Settings } from "./scene/settings.js";
export type { Sound, Subtitle, SubtitleTrack } from "./scene/soundtrack.js";
export type { Playback } from "./scene/video.js";
export type { LoadedScene, LoadOptions } from "./script/loaded-scene.js";
export type { Script } from "./script/script-type.js";
