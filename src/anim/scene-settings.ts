import { InputError } from "../base/errors.js";
import { LIMITS } from "../base/limits.js";
import { formatCount } from "../base/wording.js";
import * as check from "../scene/checks.js";
import { withDefaults } from "../scene/field.js";
import { DEFAULT_SETTINGS, SETTINGS_FIELDS, type Settings } from "../scene/settings.js";
import { endOf } from "../scene/soundtrack.js";
import { anyString, checksOf, checkValues } from "../scene/table-checks.js";
import { exactRate, frameCount, frameTime } from "../scene/timing.js";
import { type FilmScene, placeScenes } from "./film-scenes.js";
import type { AnimationManager } from "./manager.js";

/** All that a render needs. Settings that are left out have their defaults. */
export interface Scene {
  manager: AnimationManager;
  /** A second tree of nodes, which is drawn flat over the picture. */
  overlay?: AnimationManager;
  settings?: Partial<Settings>;
  /** These make it a film, which shows them in the place of its manager's nodes, and lasts as long as they do. */
  scenes?: readonly FilmScene[];
  /** For a film's scene that is shown alone: the film, whose overlay and captions run over it, and where it starts there. */
  within?: { film: Scene; first: number };
}

const panorama: check.Check<unknown> = (value, name) => {
  const { width, height, data } = check.map(value, name);
  const count = 3 * check.positive(width, "An image's width") * check.positive(height, "An image's height");
  if (data instanceof Float32Array && data.length === count) return value;
  throw new InputError(`The background's image must hold a Float32Array of ${count} numbers.`);
};

/** Its lettering is large, and so is kept as it is given and not copied. */
const caption: check.Check<unknown> = (value, name) =>
  check.isMap(value) && check.isMap(value.lettering) ? value : check.refuse(value, name, "what makeCaption gives");

/** Its lines are many, and so are kept as they are given and not copied. */
const subtitleTrack: check.Check<unknown> = (value, name) => {
  const { language, lines } = check.map(value, name);
  if (language !== undefined) check.text(language, `${name}.language`);
  check.list((line, own) => {
    const { from, to, text } = check.map(line, own);
    check.between(check.number(from, `${own}.from`))(to, `${own}.to`);
    return anyString(text, `${own}.text`);
  })(lines, `${name}.lines`);
  return value;
};

const SETTINGS_CHECKS = checksOf(SETTINGS_FIELDS, {
  duration: check.between(0),
  size: check.list(check.whole(1, LIMITS.pictureSide), 2),
  "background.image": panorama,
  captions: check.list(caption),
  audio: (value, name) =>
    Array.isArray(value) ? check.refuse(value, name, 'one file. A list goes in "sounds"') : check.text(value, name),
  subtitles: check.list(subtitleTrack),
});

/** This is rounded up to a whole frame, so that no word is cut. */
function endOfVoices({ sounds = [], fps = DEFAULT_SETTINGS.fps }: Partial<Settings>): number {
  const end = sounds.reduce((latest, sound) => Math.max(latest, (sound.isVoice && endOf(sound)) || 0), 0);
  const [numerator, denominator] = exactRate(fps);
  return frameTime(Math.ceil((end * numerator) / denominator - 1e-3), fps);
}

/** Fills in the defaults and checks every value. With no duration, the clip ends with the last key or voice, else after 1 s. */
export function resolveSettings(scene: Scene): Settings {
  if (typeof scene?.manager?.endTime !== "function") check.refuse(scene, "A scene", "{manager, settings}");
  if (scene.overlay !== undefined && typeof scene.overlay?.endTime !== "function") {
    check.refuse(scene.overlay, "A scene's overlay", "an AnimationManager");
  }
  const given: Partial<Settings> = checkValues(scene.settings ?? {}, "The settings", SETTINGS_CHECKS);
  const end =
    given.duration === undefined
      ? Math.max(scene.manager.endTime() ?? 0, scene.overlay?.endTime() ?? 0, endOfVoices(given))
      : 0;
  const settings = withDefaults<Settings>(SETTINGS_FIELDS, { ...(end > 0 && { duration: end }), ...given });
  const last = scene.scenes && placeScenes(scene.scenes, settings.fps).at(-1);
  for (const { name, sounds, subtitles } of scene.scenes ?? []) {
    check.about(
      () => `The scene ${check.show(name)}`,
      () => checkValues({ sounds, subtitles }, "It", SETTINGS_CHECKS),
    );
  }
  if (last) settings.duration = frameTime(last.first + last.frames, settings.fps);
  const [width, height] = settings.size;
  if (width * height > LIMITS.picturePixels) {
    throw new InputError(
      `A picture of ${width}x${height} passes the limit of ${formatCount(LIMITS.picturePixels)} pixels.`,
    );
  }
  if (frameCount(settings) > LIMITS.frames) {
    const length = `${settings.duration} s at ${settings.fps} frames a second`;
    throw new InputError(
      `A clip of ${length} passes the limit of ${formatCount(LIMITS.frames)} frames. Give a shorter duration.`,
    );
  }
  return settings;
}

/** Whether anything is drawn flat over its pictures: nodes or captions. */
export const hasOverlay = ({ overlay, settings }: Scene): boolean => Boolean(overlay || settings?.captions?.length);
