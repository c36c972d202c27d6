// The transport, the ruler and the playhead.
import { numberIn, typedBox } from "../boxes.js";
import { byId, diamond, nameButton, onClick, rounded, svg } from "../dom.js";
import { onGesture } from "../gestures.js";
import { icon } from "../icons.js";
import { togglePlaying } from "../playing.js";
import { dropCue } from "../sheet/actions.js";
import { scrubGesture } from "../sheet/lanes.js";
import { axisWidth, inView, pixelsPerSecond, rate, watchAxis, xOf, zoomAxis } from "../sheet/time-axis.js";
import { seek, state, update, watch } from "../state.js";

const LABEL_SPACING = 64;
const KEY_ROW = 25;
const LEAST_HEIGHT = 150;

export function showTimeline(): void {
  const timeline = byId("timeline");
  onGesture(timeline, scrubGesture);
  showTransport();
  listenToSplitter();
  watchAxis(["frame"], () => {
    const x = xOf(state.frame / rate());
    timeline.ariaValueNow = String(state.frame);
    timeline.ariaValueMax = String(state.reach - 1);
    byId("playhead").style.left = `${x}px`;
    byId("playhead").hidden = x < 0 || x > axisWidth();
  });
  watchAxis(["drafts"], () => {
    const width = pixelsPerSecond() / rate();
    const d = Array.from(state.drafts.keys(), (frame) => `M${xOf(frame / rate())} 0h${width}v3h${-width}z`).join("");
    byId("cached").replaceChildren(svg("path", { d }));
  });
  watchAxis(["track"], drawRuler);
}

function showTransport(): void {
  const buttons: [id: string, Parameters<typeof icon>[0], name: string, keys: string, action: () => unknown][] = [
    ["previous-key", "previous", "Previous key", "Shift+←", () => seekKey(-1)],
    ["next-key", "next", "Next key", "Shift+→", () => seekKey(1)],
    ["drop-cue", "cue", "Drop a cue", "M", dropCue],
    ["zoom-out", "further", "Show more time", "[", () => zoomAxis(2)],
    ["zoom-in", "closer", "Show less time", "]", () => zoomAxis(0.5)],
  ];
  for (const [id, picture, name, keys, action] of buttons) {
    nameButton(byId(id), icon(picture), name, keys);
    onClick(id, action);
  }
  onClick("play", togglePlaying);
  onClick("mute", () => update({ isMuted: !state.isMuted }));
  watch(["isPlaying"], () =>
    nameButton(byId("play"), icon(state.isPlaying ? "pause" : "play"), state.isPlaying ? "Pause" : "Play", "Space"),
  );
  watch(["isMuted", "scene"], () => {
    nameButton(byId("mute"), icon(state.isMuted ? "muted" : "sound"), state.isMuted ? "Unmute" : "Mute");
    byId("mute").hidden = !state.scene?.hasSound;
  });
  const refresh = typedBox(byId<HTMLInputElement>("frame-number"), {
    text: () => String(state.frame),
    take: (text) => void seek(numberIn(text) ?? state.frame),
    step: 1,
  });
  watch(["scene", "frame"], () => {
    refresh();
    byId("clock").textContent = `${(state.frame / rate()).toFixed(2)} s`;
  });
}

function listenToSplitter(): void {
  const [splitter, footer] = [byId("splitter"), byId("time")];
  function resize(height: number): void {
    const taken = Math.min(Math.max(height, LEAST_HEIGHT), 0.7 * innerHeight);
    footer.style.height = `${taken}px`;
    splitter.ariaValueNow = String(Math.round((100 * taken) / innerHeight));
  }
  onGesture(splitter, () => {
    const height = footer.offsetHeight;
    return { move: (_, __, down) => resize(height - down) };
  });
  splitter.addEventListener("keydown", ({ key }) =>
    resize(footer.offsetHeight + ({ ArrowUp: 24, ArrowDown: -24 }[key] ?? 0)),
  );
}

/** Goes to the picked node's next or previous key, or to the scene's if the node has none. */
export function seekKey(direction: 1 | -1): void {
  const { scene, track, frame } = state;
  if (!scene) return;
  const frames = (track?.keyTimes.length ? track : scene).keyTimes.map((time) => Math.round(time * scene.rate));
  const key = direction > 0 ? frames.find((at) => at > frame) : frames.findLast((at) => at < frame);
  seek(key ?? (direction > 0 ? Math.max(frame, scene.frames - 1) : 0));
}

function drawRuler(): void {
  const { scene, track } = state;
  const width = axisWidth();
  if (!scene || width === 0) return;
  const [from, to] = inView();
  const perFrame = pixelsPerSecond() / scene.rate;
  const second = Math.max(1, Math.round(scene.rate));
  const parts = Array.from({ length: Math.min(second, 240) }, (_, i) => i + 1).filter((part) => second % part === 0);
  const steps = [...parts, ...[1, 2, 5, 10, 30, 60, 300, 600, 3600, 36_000].map((seconds) => seconds * second)];
  const major = steps.find((step) => step * perFrame >= LABEL_SPACING) ?? state.reach;
  const minor = steps.find((step) => step * perFrame >= 8 && major % step === 0) ?? major;
  function every(step: number): number[] {
    const first = Math.ceil(from / step);
    return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
  }
  const pixelOf = (frame: number): number => Math.round(xOf(frame / scene.rate)) + 0.5;
  const ticks = (step: number, top: number): string =>
    every(step)
      .map((frame) => `M${pixelOf(frame)} ${top}V19`)
      .join("");
  function keys(times: number[], radius: number): string {
    // Of the keys that would cover each other, one is drawn.
    const shown = times.map((time) => Math.round(xOf(time)) + 0.5).filter((x) => x >= 0 && x <= width + 1);
    const places = new Map(shown.map((x) => [Math.round(x / (2 * radius)), x]));
    return Array.from(places.values(), (x) => diamond(x, KEY_ROW, radius)).join("");
  }
  const label = (frame: number): SVGElement =>
    svg(
      "text",
      { x: pixelOf(frame) + 5, y: 12, class: frame % second === 0 ? "second" : undefined },
      frame % second === 0 ? `${rounded(frame / scene.rate, 2)} s` : `${frame}f`,
    );
  byId("ruler").replaceChildren(
    svg("path", { class: "ticks", d: ticks(minor, 15) + ticks(major, 3) }),
    ...every(major)
      .filter((frame) => pixelOf(frame) < width - 30)
      .map(label),
    svg("path", { class: "keys", d: keys(scene.keyTimes, 3) }),
    svg("path", { class: "own-keys", d: keys(track?.keyTimes ?? [], 4) }),
  );
  byId("beyond").style.left = `${Math.min(Math.max(xOf(scene.frames / scene.rate), 0), width)}px`;
  // These attributes are for programs that drive the page.
  Object.assign(byId("timeline").dataset, { origin: xOf(0), perFrame });
}
