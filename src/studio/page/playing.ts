// Plays drafts. With sound, the sound keeps the time, and frames that are not drawn yet are skipped. Without it, playing
// waits for them, so the first round runs at the renderer's pace and the rest in time.
import { InputError } from "../../base/errors.js";
import type { SceneSummary } from "../protocol.js";
import { pictures } from "./client.js";
import { byId } from "./dom.js";
import { say, state, update, watch } from "./state.js";

const CACHE_PIXELS = 64_000_000;
const MAX_WIDTH = 640;
/** A long clip's drafts shrink, so that all fit, but not below this. Then those just played make room. */
const MIN_WIDTH = 240;
const BATCH = 48;
/** With sound, the playhead runs on, so what to draw next is chosen more often. */
const BATCH_WITH_SOUND = 6;

let [advancing, filling] = [new AbortController(), new AbortController()];
let draftMs = 0;

const audio = (): HTMLAudioElement => byId("audio");
const isHeard = (): boolean => state.isPlaying && state.waveform !== undefined && !state.isMuted;

export function togglePlaying(): void {
  update({ isPlaying: !state.isPlaying && state.scene !== undefined });
}

export function startPlaying(): void {
  watch(["scene", "view", "edits"], () => update({ drafts: new Map() }));
  watch(["frame", "drafts"], showDraft);
  watch(["waveform"], () => {
    if (state.waveform) audio().src = `api/mix?${state.waveform.id}`;
  });
  watch(["isPlaying", "waveform", "isMuted"], () => {
    advancing.abort();
    advancing = new AbortController();
    audio().pause();
    if (state.isPlaying) everyFrame(isHeard() ? followSound() : followDrafts(), advancing.signal);
  });
  watch(["scene", "view", "edits", "isPlaying"], () => {
    filling.abort();
    filling = new AbortController();
    if (!state.isPlaying || !state.scene) return;
    update({ isWorking: false });
    fill(state.scene, filling.signal).catch((error) => {
      if (error instanceof InputError) update({ failures: error.problems, isPlaying: false });
    });
  });
}

function showDraft(): void {
  let { frame } = state;
  if (isHeard()) while (frame > state.frame - 240 && !state.drafts.has(frame)) frame--;
  const shown = state.drafts.get(frame);
  if (shown) update({ shown });
}

type Clock = (scene: SceneSummary, now: number) => number;

function everyFrame(clock: Clock, signal: AbortSignal): void {
  requestAnimationFrame(function tick(now: number): void {
    if (signal.aborted || !state.scene) return;
    update({ frame: clock(state.scene, now) });
    requestAnimationFrame(tick);
  });
}

function followDrafts(): Clock {
  let due: number | undefined;
  return ({ frames, rate }, now) => {
    const next = (frame: number): number => (frame + 1 < frames ? frame + 1 : 0);
    let { frame } = state;
    for (due ??= now + 1000 / rate; now >= due && state.drafts.has(next(frame)); due += 1000 / rate)
      frame = next(frame);
    // Time spent waiting is not made up for.
    due = Math.max(due, now);
    return frame;
  };
}

function followSound(): Clock {
  const sound = audio();
  function playFrom(time: number): void {
    sound.currentTime = time;
    sound.play().catch(({ name }) => {
      if (name === "AbortError") return;
      say("This browser cannot play the sound, so it has been muted.", true);
      update({ isMuted: true });
    });
  }
  playFrom(state.frame / (state.scene?.rate ?? 1));
  return ({ frames, rate }) => {
    if (sound.ended || sound.currentTime * rate >= frames) playFrom(0);
    return Math.min(Math.floor(sound.currentTime * rate + 1e-3), frames - 1);
  };
}

async function fill({ size, frames, rate, version }: SceneSummary, signal: AbortSignal): Promise<void> {
  const aspect = size[0] / size[1];
  const fitting = Math.max(MIN_WIDTH, Math.sqrt((aspect * CACHE_PIXELS) / frames));
  const width = Math.floor(Math.min(size[0], MAX_WIDTH, fitting));
  const room = Math.min(frames, Math.ceil((aspect * CACHE_PIXELS) / width ** 2));
  const ahead = (frame: number): number => (((frame - state.frame - 1) % frames) + frames) % frames;
  while (state.drafts.size < frames) {
    // With sound, a draft is of use only if it is done before the playhead gets there.
    const stride = isHeard() ? Math.max(1, Math.ceil((draftMs * rate) / 1000)) : 1;
    const missing: number[] = [];
    for (let step = 0; step < room && missing.length < (isHeard() ? BATCH_WITH_SOUND : BATCH); step++) {
      const frame = (Math.min(state.frame, frames - 1) + 1 + ((stride - 1 + step) % room)) % frames;
      if (state.drafts.has(frame)) continue;
      missing.push(frame);
      step += stride - 1;
    }
    if (missing.length === 0) await new Promise(requestAnimationFrame);
    else {
      const request = { frames: missing, width, view: state.view, edits: [...state.edits.values()] };
      const started = performance.now();
      for await (const { info, pixels } of pictures("drafts", request, signal)) {
        const kept = [...state.drafts].filter(([frame]) => ahead(frame) < room);
        const image = new ImageData(pixels, info.width, info.height);
        update({ drafts: new Map(kept).set(info.frame, { info, image, version }) });
      }
      draftMs = (performance.now() - started) / missing.length;
    }
    signal.throwIfAborted();
  }
}
