// Plays drafts. It waits for those that it lacks, so the first round runs at the renderer's pace and the rest in time.
import { InputError } from "../../base/errors.js";
import type { SceneSummary } from "../protocol.js";
import { pictures } from "./client.js";
import { state, update, watch } from "./state.js";

const CACHE_PIXELS = 64_000_000;
const MAX_WIDTH = 640;
/** A long clip's drafts shrink, so that all fit, but not below this. Then those just played make room. */
const MIN_WIDTH = 240;
const BATCH = 48;

let running = new AbortController();

export function startPlaying(): void {
  watch(["scene", "view", "edits"], () => update({ drafts: new Map() }));
  watch(["frame"], showDraft);
  watch(["scene", "view", "edits", "isPlaying"], () => {
    running.abort();
    running = new AbortController();
    if (!state.isPlaying || !state.scene) return;
    update({ isWorking: false });
    advance(state.scene, running.signal);
    fill(state.scene, running.signal).catch((error) => {
      if (error instanceof InputError) update({ failures: error.problems, isPlaying: false });
    });
  });
}

function showDraft(): void {
  const shown = state.drafts.get(state.frame);
  if (shown) update({ shown });
}

function advance({ frames, rate }: SceneSummary, signal: AbortSignal): void {
  const period = 1000 / rate;
  let due = performance.now() + period;
  requestAnimationFrame(function tick(now: number): void {
    if (signal.aborted) return;
    let { frame } = state;
    for (; now >= due && state.drafts.has((frame + 1) % frames); due += period) frame = (frame + 1) % frames;
    // Time spent waiting is not made up for.
    due = Math.max(due, now);
    update({ frame });
    requestAnimationFrame(tick);
  });
}

async function fill({ size, frames, version }: SceneSummary, signal: AbortSignal): Promise<void> {
  const aspect = size[0] / size[1];
  const fitting = Math.max(MIN_WIDTH, Math.sqrt((aspect * CACHE_PIXELS) / frames));
  const width = Math.floor(Math.min(size[0], MAX_WIDTH, fitting));
  const room = Math.min(frames, Math.ceil((aspect * CACHE_PIXELS) / width ** 2));
  const ahead = (frame: number): number => (frame - state.frame - 1 + frames) % frames;
  while (state.drafts.size < frames) {
    const coming = Array.from({ length: room }, (_, step) => (state.frame + 1 + step) % frames);
    const missing = coming.filter((frame) => !state.drafts.has(frame)).slice(0, BATCH);
    if (missing.length === 0) await new Promise(requestAnimationFrame);
    else {
      const request = { frames: missing, width, view: state.view, edits: [...state.edits.values()] };
      for await (const { info, pixels } of pictures("drafts", request, signal)) {
        const kept = [...state.drafts].filter(([frame]) => ahead(frame) < room);
        const image = new ImageData(pixels, info.width, info.height);
        update({ drafts: new Map(kept).set(info.frame, { info, image, version }) });
      }
    }
    signal.throwIfAborted();
  }
}
