import { readdirSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type LoadedScene, loadScript, type Scene, type Settings } from "keyray";

const FOLDER = new URL("../../examples/", import.meta.url);

/** The frame that stands for each example in the gallery. */
export const POSTER_FRAMES: Readonly<Record<string, number>> = {
  "hello.yaml": 110,
  "explainer.yaml": 520,
  "advert.yaml": 96,
  "dominoes.yaml": 122,
  "confetti.yaml": 36,
  "science.yaml": 76,
  "mocap.yaml": 62,
  "exploded.yaml": 120,
  "race.yaml": 398,
  "title.yaml": 28,
  "turntable.yaml": 7,
  "pendulums.yaml": 24,
  "chart.yaml": 94,
  "robot.yaml": 124,
  "chase.yaml": 106,
  "lesson.yaml": 132,
  "tangent.yaml": 100,
  "drink.yaml": 44,
  "lamp.yaml": 62,
  "propeller.yaml": 74,
  "fish.yaml": 33,
  "ripple.ts": 15,
  "template-vs-trs.yaml": 0,
};

/** Half the usual frames, with the usual length of blur. */
const SMALL: Partial<Settings> = { size: [640, 360], fps: 12, shutter: { angle: 90, offset: 0 }, denoiseRadius: 1 };

/** The examples whose picture moves, with the settings that are laid over their own. */
export const FILMS: Readonly<Record<string, Partial<Settings>>> = {
  "hello.yaml": {},
  "explainer.yaml": SMALL,
  "advert.yaml": { ...SMALL, fps: 16 },
  "exploded.yaml": SMALL,
  "race.yaml": { ...SMALL, fps: 15 },
  "title.yaml": { duration: 3.2 },
  "turntable.yaml": { ...SMALL, size: [512, 288] },
};

export function exampleFiles(): string[] {
  return readdirSync(FOLDER).filter((file) => /\.(yaml|ts)$/.test(file));
}

/** A script, or the `scene` that a program exports, with these settings laid over its own. */
export async function loadExample(
  file: string,
  settings: Partial<Settings> = {},
): Promise<Scene & Partial<Pick<LoadedScene, "warnings">>> {
  const url = new URL(file, FOLDER);
  const scene: Scene = file.endsWith(".ts")
    ? (await import(url.href)).scene
    : await loadScript(fileURLToPath(url), { cache: process.env.KEYRAY_CACHE });
  const changed = (each: Scene): Scene => ({ ...each, settings: { ...each.settings, ...settings } });
  const scenes = scene.scenes?.map((each) => ({ ...each, load: async () => changed(await each.load()) }));
  return { ...changed(scene), scenes };
}
