// Draws the dope sheet. Only the rows in view cost anything, and keys that fall together are drawn once.
import type { SheetKey, SheetRow } from "../../protocol.js";
import { byId, colorOf, counted, freshCanvas, html } from "../dom.js";
import { state, watch } from "../state.js";
import { repeatsOf, spanOf, timesAfter } from "./keys.js";
import { axisWidth, pixelsPerSecond, timeAt, watchAxis, xOf } from "./time-axis.js";

export const ROW = 24;
/** The grips that scale a selection stand this far outside its first and last keys. */
export const GRIP_GAP = 11;
const RADIUS = 5.5;
/** Of the keys of one look within this many pixels, one is drawn. */
const CELL = 4;

/** In the rows' own pixels. */
export interface Area {
  left: number;
  right: number;
  top: number;
  bottom: number;
}

const LOOKS = ["locked", "plain", "cue", "accent"] as const;
type Look = (typeof LOOKS)[number];
type Shape = "diamond" | "round" | "square";

let marquee: Area | undefined;
let colors: Record<string, string> = {};
let box: { first: number; last: number; top: number; bottom: number } | undefined;
const marks = new Map<string, HTMLCanvasElement>();

export function showMarquee(area?: Area): void {
  marquee = area;
  drawKeys();
}

/** The selection's times and rows, if it has a length to scale. */
export const selectionBox = (): typeof box => box;

export function showSheet(): void {
  const names = ["accent", "cue", "plain", "locked", "stage", "line", "tint", "quiet"];
  colors = Object.fromEntries(names.map((name) => [name, colorOf(name)]));
  watch(["sheet", "selection"], measureSelection);
  watch(["sheet"], () => {
    const { rows = [], leftOut = 0 } = state.sheet ?? {};
    byId("sheet-rows").style.height = `${(rows.length + Math.sign(leftOut)) * ROW}px`;
    byId("sheet-hint").hidden = rows.length > 0 || !state.sheet;
    byId("sheet-hint").textContent = state.scene?.scenes
      ? "Each scene has its own keys. Double-click one to open it."
      : "No keys yet. Pick a node, and press ◇ beside a field to make its first.";
  });
  watch(["sheet", "picked"], drawLabels);
  watchAxis(["sheet", "selection", "moving", "picked"], drawKeys);
  function drawAll(): void {
    drawLabels();
    drawKeys();
  }
  byId("sheet").addEventListener("scroll", drawAll, { passive: true });
  new ResizeObserver(drawAll).observe(byId("sheet"));
}

function measureSelection(): void {
  const rows = state.sheet?.rows ?? [];
  const times = rows.flatMap(({ id, keys }) => Array.from(state.selection.get(id) ?? [], (index) => keys[index].time));
  const [first, last] = spanOf(times);
  const isSelected = ({ id }: SheetRow): boolean => state.selection.has(id);
  box =
    last > first
      ? { first, last, top: ROW * rows.findIndex(isSelected), bottom: ROW * (rows.findLastIndex(isSelected) + 1) }
      : undefined;
}

function rowsInView(): { first: number; rows: SheetRow[]; scrollTop: number; height: number } {
  const { scrollTop, clientHeight: height } = byId("sheet");
  const first = Math.floor(scrollTop / ROW);
  return { first, rows: state.sheet?.rows.slice(first, first + Math.ceil(height / ROW) + 1) ?? [], scrollTop, height };
}

function drawLabels(): void {
  const { first, rows } = rowsInView();
  const labels = rows.map(({ label, node, repeat }, index) =>
    html(
      "div",
      {
        class: node !== undefined && node === state.picked ? "picked" : undefined,
        title: label,
        "data-row": first + index,
      },
      html("span", { class: "name" }, html("bdi", {}, label)),
      repeat !== "hold" && html("span", { class: "badge" }, repeat),
    ),
  );
  const { rows: all = [], leftOut = 0 } = state.sheet ?? {};
  if (leftOut > 0 && first + rows.length === all.length)
    labels.push(html("div", { class: "quiet" }, `${counted(leftOut, "row")} more`));
  byId("sheet-labels").style.top = `${first * ROW}px`;
  byId("sheet-labels").replaceChildren(...labels);
}

/** Copying a small picture is several times as quick as filling a path. */
function markOf(shape: Shape, look: Look | "repeat"): HTMLCanvasElement {
  const name = `${shape} ${look} ${devicePixelRatio}`;
  const known = marks.get(name);
  if (known) return known;
  const canvas = html("canvas");
  const context = freshCanvas(canvas, 16, 16);
  const radius = look === "repeat" ? 3.5 : RADIUS;
  if (shape === "round") context.arc(8, 8, 0.87 * radius, 0, 2 * Math.PI);
  else if (shape === "square") context.rect(8 - 0.8 * radius, 8 - 0.8 * radius, 1.6 * radius, 1.6 * radius);
  else
    for (const [x, y] of [
      [0, -1],
      [1, 0],
      [0, 1],
      [-1, 0],
    ])
      context.lineTo(8 + radius * x, 8 + radius * y);
  context.closePath();
  [context.fillStyle, context.strokeStyle] =
    look === "repeat" ? [colors.stage, colors.quiet] : [colors[look], colors.stage];
  context.fill();
  context.stroke();
  marks.set(name, canvas);
  return canvas;
}

const shapeOf = ({ ease = "linear" }: SheetKey): Shape =>
  ease === "linear" ? "diamond" : ease === "step" ? "square" : "round";

function drawKeys(): void {
  const { first, rows, scrollTop, height } = rowsInView();
  const width = axisWidth();
  const context = freshCanvas(byId<HTMLCanvasElement>("sheet-keys"), width, height);
  context.translate(0, -scrollTop);
  for (const [index, row] of rows.entries()) drawRow(context, row, (first + index) * ROW, width);
  if (box) {
    const retime = state.moving?.retime ?? ((time: number): number => time);
    const [left, right] = [xOf(retime(box.first)) - GRIP_GAP, xOf(retime(box.last)) + GRIP_GAP];
    context.fillStyle = colors.tint;
    context.fillRect(left, box.top + 3, right - left, box.bottom - box.top - 6);
    context.fillStyle = colors.accent;
    for (const x of [left, right]) context.fillRect(Math.round(x) - 1, box.top + 3, 3, box.bottom - box.top - 6);
  }
  if (!marquee) return;
  context.strokeStyle = colors.accent;
  context.strokeRect(marquee.left + 0.5, marquee.top + 0.5, marquee.right - marquee.left, marquee.bottom - marquee.top);
}

function drawRow(context: CanvasRenderingContext2D, row: SheetRow, top: number, width: number): void {
  const { moving, selection, picked, sheet } = state;
  const own = selection.get(row.id);
  const times =
    own && moving && !moving.isCopy ? timesAfter(row, own, moving.retime) : row.keys.map(({ time }) => time);
  const [start, end] = spanOf(times).map(xOf);
  context.fillStyle = row.node !== undefined && row.node === picked ? "#ffffff0d" : "#ffffff04";
  context.fillRect(0, top + 1, width, ROW - 1);
  context.fillStyle = colors.line;
  context.fillRect(start, top + ROW / 2 - 2, end - start, 4);
  if (row.repeat !== "hold") context.fillRect(end, top + ROW / 2 - 0.5, width - end, 1);

  const [origin, scale] = [xOf(0), pixelsPerSecond()];
  const taken = new Uint8Array(Math.ceil(width / CELL) + 6);
  function mark(time: number, look: Look | "repeat", key?: SheetKey): void {
    const x = origin + time * scale;
    const cell = Math.round(x / CELL) + 3;
    if (taken[cell] !== 0) return;
    taken[cell] = 1;
    context.drawImage(markOf(key ? shapeOf(key) : "diamond", look), Math.round(x) - 8, top + ROW / 2 - 8, 16, 16);
  }
  for (const time of repeatsOf(times, row.repeat, sheet?.wraps ?? false, timeAt(0), timeAt(width)))
    mark(time, "repeat");
  const looks = row.keys.map(({ locked, cue }, index): Look => {
    return own?.has(index) && !moving?.isCopy ? "accent" : locked ? "locked" : cue ? "cue" : "plain";
  });
  for (const look of LOOKS) {
    taken.fill(0);
    for (const [index, key] of row.keys.entries()) if (looks[index] === look) mark(times[index], look, key);
  }
  if (moving?.isCopy) for (const index of own ?? []) mark(moving.retime(times[index]), "accent", row.keys[index]);
}
