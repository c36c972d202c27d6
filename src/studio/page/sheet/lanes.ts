// The lanes between the ruler and the keys: a film's scenes, and the waveform with the cues over it.
import { callApi } from "../client.js";
import { byId, colorOf, freshCanvas, html, onClick } from "../dom.js";
import { act, change } from "../editing.js";
import { type Gesture, onGesture } from "../gestures.js";
import { seek, state, watch } from "../state.js";
import { cueTime, dropCue, selectCue } from "./actions.js";
import { axisWidth, pixelsPerSecond, pointerX, rate, snapped, timeAt, watchAxis, xOf } from "./time-axis.js";

const HEIGHT = 42;
/** Of the cues within this many pixels, one is drawn. */
const CUE_CELL = 4;

/** The cue that is being dragged, and where it has got to. */
let dragged: { name: string; time: number } | undefined;

export function scrubGesture(press: PointerEvent): Gesture {
  const scrub = (event: PointerEvent): void => seek(timeAt(pointerX(event)) * rate());
  scrub(press);
  return { move: scrub };
}

export function showLanes(): void {
  const lane = byId("sound-lane");
  watchAxis(["waveform"], drawWaveform);
  watchAxis(["cue"], drawCues);
  watchAxis([], drawScenes);
  onGesture(lane, (press) => cueGesture(press) ?? scrubGesture(press));
  lane.addEventListener("dblclick", (event) => {
    const isOnCue = document.elementFromPoint(event.clientX, event.clientY)?.closest(".cue");
    if (!isOnCue) void dropCue(Math.max(0, snapped(timeAt(pointerX(event)), event, [])));
  });
  lane.addEventListener("focusin", ({ target }) => {
    const { cue } = (target as HTMLElement).dataset;
    if (cue !== undefined && cue !== state.cue) selectCue(cue);
  });
  onClick("whole-film", () => openScene(undefined));
  watch(["scene", "waveform"], () => {
    byId("whole-film").hidden = state.scene?.scene === undefined;
    byId("sound-name").textContent = state.scene?.hasSound ? "Sound, cues" : "Cues";
  });
}

const openScene = (scene: string | undefined): Promise<boolean> => act(() => callApi("open", { scene }));

function cueGesture(press: PointerEvent): Gesture | undefined {
  const name = (press.target as Element).closest<HTMLElement>(".cue")?.dataset.cue;
  const from = cueTime(name);
  if (name === undefined || from === undefined) return undefined;
  selectCue(name);
  function show(time?: number): void {
    dragged = time === undefined || name === undefined ? undefined : { name, time };
    drawCues();
  }
  return {
    move: (event, right) => show(Math.max(0, snapped(from + right / pixelsPerSecond(), event, []))),
    async end(): Promise<void> {
      const time = dragged?.time ?? from;
      if (time !== from) await change(() => ({ type: "moveCue", name, time }));
      show();
    },
    click: () => seek(from * rate()),
    cancel: () => show(),
  };
}

function drawWaveform(): void {
  const width = axisWidth();
  const context = freshCanvas(byId<HTMLCanvasElement>("waveform"), width, HEIGHT);
  const { peaks = [], perSecond = 1 } = state.waveform ?? {};
  // A quiet mix is drawn taller, so that its shape can be seen.
  const loudest = peaks.reduce((a, b) => Math.max(a, b), 32);
  context.fillStyle = colorOf("wave");
  for (let x = 0; x < width; x++) {
    const [first, end] = [x, x + 1].map((edge) => Math.floor(timeAt(edge) * perSecond));
    if (first < 0 || first >= peaks.length) continue;
    let peak = peaks[first];
    for (let index = first + 1; index < Math.min(end, peaks.length); index++) peak = Math.max(peak, peaks[index]);
    const height = Math.max(1, ((HEIGHT - 4) * peak) / loudest);
    context.fillRect(x, (HEIGHT - height) / 2, 1, height);
  }
}

/** The buttons are kept from one drawing to the next, so that the focus stays on one. */
function drawCues(): void {
  const holder = byId("cues");
  const buttons = new Map(
    Array.from(holder.children as HTMLCollectionOf<HTMLElement>, (each) => [each.dataset.cue, each]),
  );
  const cells = new Set<number>();
  const lines: HTMLElement[] = [];
  for (const { name, time } of state.scene?.cues ?? []) {
    const x = xOf(name === dragged?.name ? dragged.time : time);
    const cell = Math.round(x / CUE_CELL);
    if (x < 0 || x > axisWidth() || (cells.has(cell) && name !== state.cue)) continue;
    cells.add(cell);
    const button = buttons.get(name) ?? holder.appendChild(cueButton(name));
    buttons.delete(name);
    button.ariaPressed = String(name === state.cue);
    lines.push(html("i"));
    button.style.left = lines[lines.length - 1].style.left = `${x}px`;
  }
  for (const gone of buttons.values()) gone.remove();
  byId("cue-lines").replaceChildren(...lines);
}

function cueButton(name: string): HTMLElement {
  const button = html("button", { type: "button", class: "cue", "data-cue": name, "aria-label": `Cue ${name}` }, name);
  button.addEventListener("click", ({ detail }) => detail === 0 && seek((cueTime(name) ?? 0) * rate()));
  return button;
}

function drawScenes(): void {
  const { scenes } = state.scene ?? {};
  byId("scenes-row").hidden = !scenes;
  const buttons = (scenes ?? []).flatMap(({ name, first, frames }) => {
    const [left, right] = [first, first + frames].map((frame) =>
      Math.min(Math.max(xOf(frame / rate()), 0), axisWidth()),
    );
    if (right <= left) return [];
    const title = `${name}. Double-click it, or press Enter, to work on this scene.`;
    const button = html("button", { type: "button", class: "scene name", title }, name);
    Object.assign(button.style, { left: `${left}px`, width: `${right - left}px` });
    button.addEventListener("click", ({ detail }) => {
      if (state.frame < first || state.frame >= first + frames) seek(first);
      if (detail !== 1) void openScene(name);
    });
    return button;
  });
  byId("scenes").replaceChildren(...buttons);
}
