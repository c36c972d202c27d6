// Warns of words that rest where they cannot be read, for those who render and never see a frame.
import { placeScenes } from "../../anim/film-scenes.js";
import { resolveSettings } from "../../anim/scene-settings.js";
import type { Problem } from "../../base/errors.js";
import { distance, overlap } from "../../meshes/contour.js";
import type { Settings } from "../../scene/settings.js";
import { frameCount, frameTime } from "../../scene/timing.js";
import type { LoadedScene } from "../../script/index.js";
import { collide, edgesCrossed, isTooSmall, leastEm } from "./faults.js";
import { wordsOf } from "./find-words.js";
import type { SeenWords, Words } from "./words.js";

/** Words rest if they stay in place for this many seconds. They are looked at twice in that time. */
const REST = 0.5;
/** How far their origin may drift meanwhile, as a share of the picture's shorter side. */
const DRIFT = 0.01;
/** How far their ink may, in ems. A counter's changes, though the counter rests. */
const INK_DRIFT = 0.3;
const MOST_WARNINGS = 50;

type Look = { time: number; seen: Map<Words, SeenWords> };

/** Times are on the clock of the whole film. */
export async function legibilityWarnings(scene: LoadedScene): Promise<Problem[]> {
  const { settings, scenes } = scene;
  const found = new Map<string, Problem>();
  const own = wordsOf(scene, settings);
  if (!scenes) watch(own, 0, frameCount(settings), settings, found);
  for (const { scene: entry, first, frames } of scenes ? placeScenes(scenes, settings.fps) : []) {
    const loaded = await entry.load();
    const start = frameTime(first, settings.fps);
    const inner = wordsOf(loaded, { ...resolveSettings(loaded), size: settings.size }).map(
      (words): Words => ({ ...words, at: (time) => words.at(time - start) }),
    );
    watch([...inner, ...own], first, frames, settings, found);
  }
  return [...found.values()];
}

/** Adds a warning for the first time that each line of the script has each fault. */
function watch(all: Words[], first: number, frames: number, settings: Settings, found: Map<string, Problem>): void {
  const { fps, size } = settings;
  const step = Math.max(1, Math.min(Math.round((REST / 2) * fps), (frames - 1) >> 1));
  const looksInRest = Math.min(REST * fps < 2 ? 2 : 3, frames);
  const looks: Look[] = [];
  for (let frame = first; frame < first + frames && all.length > 0 && found.size < MOST_WARNINGS; frame += step) {
    const time = frameTime(frame, fps);
    const seen = new Map<Words, SeenWords>();
    for (const words of all) {
      const now = words.at(time);
      if (now) seen.set(words, now);
    }
    if (looks.push({ time, seen }) > looksInRest) looks.shift();
    if (looks.length < looksInRest) continue;

    const resting = [...looks[0].seen].filter(([words, then]) =>
      looks.every((look) => isUnmoved(then, look.seen.get(words), settings)),
    );
    const warn = (kind: string, involved: Words[], describe: () => string | false): void => {
      const key = JSON.stringify([kind, involved.map(({ location, name }) => location ?? name)]);
      const fault = !found.has(key) && describe();
      if (!fault) return;
      const [{ name, location }] = involved;
      found.set(key, { message: `At ${Number(looks[0].time.toFixed(2))} s, ${name} ${fault}`, location });
    };
    for (const [index, [words, now]] of resting.entries()) {
      warn("edge", [words], () => describeEdges(edgesCrossed(now, size)));
      warn("size", [words], () => isTooSmall(now, size) && describeSize(now.em, settings));
      for (const [other, its] of resting.slice(0, index)) {
        if (!overlap(now.box, its.box)) continue;
        warn("collision", [words, other], () => collide(now, its, size) && `rests on the words of ${other.name}.`);
      }
    }
  }
}

/** Two texts that cross-fade are never both more than half there, so faint words must also keep their opacity. */
function isUnmoved(then: SeenWords, now: SeenWords | undefined, { size }: Settings): boolean {
  if (!now || (Math.min(then.opacity, now.opacity) <= 0.5 && then.opacity !== now.opacity)) return false;
  const drift = DRIFT * Math.min(...size);
  const inkDrift = Math.max(distance(then.box.min, now.box.min), distance(then.box.max, now.box.max));
  const isSameSize = Math.abs(now.em / then.em - 1) < 0.03;
  return isSameSize && distance(then.origin, now.origin) <= drift && inkDrift <= drift + INK_DRIFT * then.em;
}

function describeEdges(edges: readonly string[]): string | false {
  const where = `${edges.join(" and ")} ${edges.length > 1 ? "edges" : "edge"}`;
  return edges.length > 0 && `rests partly off the picture, past its ${where}. Move it, make it smaller, or wrap it.`;
}

function describeSize(em: number, { size }: Settings): string {
  const [has, needs] = [Math.floor(10 * em) / 10, Math.ceil(leastEm(size))];
  return `is too small to read: its em is ${has} pixels at ${size.join("x")}, where it needs ${needs}.`;
}
