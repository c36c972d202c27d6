import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { scratchFolder } from "../support/scratch.js";

/** An empty cache that keeps things, which the one that other tests share does not. */
export function ownCache(size = "1GB") {
  vi.stubEnv("KEYRAY_CACHE_SIZE", size);
  onTestFinished(() => vi.unstubAllEnvs());
  return join(scratchFolder(), "cache");
}

/** The paths of the entries whose names end so. */
export const entriesIn = (cache, ending = "") =>
  readdirSync(join(cache, "frames-v1"))
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => join(cache, "frames-v1", name));

export const bytesIn = (cache) => entriesIn(cache).reduce((sum, path) => sum + statSync(path).size, 0);

/** A ball that moves for 8 frames, rests for 40 and moves for 8. */
export function pausingFilm(changes = {}) {
  const script = {
    duration: "56f",
    size: [32, 18],
    render: { samples: 2, bounces: 1 },
    nodes: {
      eye: { camera: { fov: 40 }, translate: [0, 1, 4], lookAt: [0, 0.3, 0] },
      floor: { plane: { size: 20 } },
      ball: {
        sphere: { radius: 0.5 },
        material: { color: "tomato" },
        keys: [
          { at: 0, translate: [-1.5, 0.5, 0], rotate: [0, 0, 0] },
          { at: "8f", translate: [0, 0.5, 0], rotate: [10, 20, 30] },
          { at: "48f", translate: [0, 0.5, 0], rotate: [10, 20, 30] },
          { at: "56f", translate: ["= end", 0.5, 0], rotate: [0, 0, 0] },
        ],
      },
    },
    vars: { end: 1.5 },
    ...changes,
  };
  return { "film.yaml": JSON.stringify(script) };
}
