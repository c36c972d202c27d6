import { byId, diamond, onDrag, rounded, svg } from "../dom.js";
import { icon } from "../icons.js";
import { seek, state, update, watch } from "../state.js";

const LABEL_SPACING = 64;
const KEY_ROW = 37;

export function showTimeline(): void {
  const timeline = byId("timeline");
  const number = byId<HTMLInputElement>("frame-number");
  onDrag(timeline, (fraction) => seek(fraction * (state.scene?.frames ?? 0)));
  number.addEventListener("change", () => {
    if (number.value !== "") seek(number.valueAsNumber);
    number.value = String(state.frame);
  });
  byId("play").addEventListener("click", togglePlaying);
  byId("previous-key").append(icon("previous"));
  byId("previous-key").addEventListener("click", () => seekKey(-1));
  byId("next-key").append(icon("next"));
  byId("next-key").addEventListener("click", () => seekKey(1));

  watch(["isPlaying"], () => {
    byId("play").replaceChildren(icon(state.isPlaying ? "pause" : "play"));
    byId("play").ariaLabel = state.isPlaying ? "Pause" : "Play";
  });
  watch(["scene", "frame"], () => {
    const { frame, scene: { frames, rate } = { frames: 1, rate: 1 } } = state;
    number.value = timeline.ariaValueNow = String(frame);
    number.max = timeline.ariaValueMax = String(frames - 1);
    byId("clock").textContent = `${(frame / rate).toFixed(2)} s`;
    byId("playhead").style.left = `${(100 * frame) / frames}%`;
    const shown = state.scene?.scenes?.findLast(({ first }) => first <= frame);
    byId("scene-hint").hidden = !shown;
    byId("scene-hint").textContent = shown ? `Scene “${shown.name}” · to inspect or tune it, start with --scene` : "";
  });
  watch(["scene", "drafts"], () => {
    byId("cached").setAttribute("viewBox", `0 0 ${state.scene?.frames ?? 1} 1`);
    byId("cached").setAttribute("preserveAspectRatio", "none");
    const d = Array.from(state.drafts.keys(), (frame) => `M${frame} 0h1v1h-1z`).join("");
    byId("cached").replaceChildren(svg("path", { d }));
  });
  watch(["scene", "track"], drawRuler);
  new ResizeObserver(drawRuler).observe(timeline);
}

export function togglePlaying(): void {
  update({ isPlaying: !state.isPlaying && state.scene !== undefined });
}

/** Goes to the picked node's next or previous key, or to the scene's if the node has none. */
export function seekKey(direction: 1 | -1): void {
  const { scene, track, frame } = state;
  if (!scene) return;
  const frames = (track?.keyTimes.length ? track : scene).keyTimes.map((time) => Math.round(time * scene.rate));
  const key = direction > 0 ? frames.find((at) => at > frame) : frames.findLast((at) => at < frame);
  seek(key ?? direction * Infinity);
}

function drawRuler(): void {
  const { scene, track } = state;
  if (!scene) return;
  const width = byId("timeline").clientWidth;
  const perFrame = width / scene.frames;
  const second = Math.max(1, Math.round(scene.rate));
  const parts = Array.from({ length: Math.min(second, 240) }, (_, i) => i + 1).filter((part) => second % part === 0);
  const steps = [...parts, ...[1, 2, 5, 10, 30, 60, 300, 600, 3600, 36_000].map((seconds) => seconds * second)];
  const major = steps.find((step) => step * perFrame >= LABEL_SPACING) ?? scene.frames;
  const minor = steps.find((step) => step * perFrame >= 8 && major % step === 0) ?? major;
  const every = (step: number): number[] => Array.from({ length: Math.ceil(scene.frames / step) }, (_, i) => i * step);
  const xOf = (frame: number): number => Math.round(frame * perFrame) + 0.5;
  const ticks = (step: number, top: number): string =>
    every(step)
      .map((frame) => `M${xOf(frame)} ${top}V24`)
      .join("");
  function keys(times: number[], radius: number): string {
    // Keys that fall on one pixel are drawn once.
    const places = new Set(times.map((time) => xOf(time * (scene?.rate ?? 0))).filter((x) => x >= 0 && x <= width + 1));
    return Array.from(places, (x) => diamond(x, KEY_ROW, radius)).join("");
  }
  const label = (frame: number): SVGElement =>
    svg(
      "text",
      { x: xOf(frame) + 5, y: 13, class: frame % second === 0 ? "second" : undefined },
      frame % second === 0 ? `${rounded(frame / scene.rate, 2)} s` : `${frame}f`,
    );
  byId("ruler").replaceChildren(
    svg("path", { class: "ticks", d: ticks(minor, 20) + ticks(major, 5) }),
    ...every(major)
      .filter((frame) => xOf(frame) < width - 30)
      .map(label),
    svg("path", { class: "keys", d: keys(scene.keyTimes, 4) }),
    svg("path", { class: "own-keys", d: keys(track?.keyTimes ?? [], 5.5) }),
  );
}
