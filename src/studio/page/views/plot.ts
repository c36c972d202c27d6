import type { Curve, NodeTrack } from "../../protocol.js";
import { html, rounded, svg } from "../dom.js";
import { onGesture } from "../gestures.js";
import { seek, state } from "../state.js";

const MAX_KEYS = 120;

export interface Plot {
  element: HTMLElement;
  /** Moves its cursor, and gives the values there. */
  showTime(time: number): void;
}

/** One curve over the whole clip. Dragging in it scrubs. */
export function plot({ name, unit, components }: Curve, { times, keyTimes }: NodeTrack): Plot {
  const end = times[times.length - 1];
  const [low, high] = [Math.min(...components.flat()), Math.max(...components.flat())];
  const xOf = (time: number): string => ((100 * time) / end).toFixed(2);
  const yOf = (value: number): string => (90 - (80 * (value - low)) / (high - low)).toFixed(2);
  const colorOf = (axis: number): string => (components.length > 1 ? `axis-${axis}` : "single");
  const keys = keyTimes.length <= MAX_KEYS ? keyTimes : [];
  const cursor = html("div", { class: "cursor" });
  const readings = components.map((_, axis) => html("span", { class: colorOf(axis) }));
  const area = html(
    "div",
    { class: "plot-area" },
    svg(
      "svg",
      { viewBox: "0 0 100 100", preserveAspectRatio: "none", role: "img", "aria-label": `${name} over time` },
      svg("path", { class: "grid", d: keys.map((time) => `M${xOf(time)} 0V100`).join("") }),
      ...components.map((values, axis) =>
        svg("polyline", {
          class: colorOf(axis),
          points: values.map((value, i) => `${xOf(times[i])},${yOf(value)}`).join(" "),
        }),
      ),
    ),
    cursor,
  );
  function scrub({ clientX }: PointerEvent): void {
    const { left, width } = area.getBoundingClientRect();
    seek(Math.min((clientX - left) / width, 1) * (state.scene?.frames ?? 0));
  }
  onGesture(area, (press) => {
    scrub(press);
    return { move: scrub };
  });
  const label = (value: number): string => rounded(value, Math.abs(value) < 100 ? 2 : 0) + unit;
  const scale = html("div", { class: "scale" }, html("span", {}, label(high)), html("span", {}, label(low)));
  const caption = html("figcaption", {}, html("span", { class: "name" }, name), ...readings);
  return {
    element: html("figure", { class: "plot" }, caption, scale, area),
    showTime(wanted): void {
      const time = Math.min(wanted, end - 1e-9);
      cursor.style.left = `${xOf(time)}%`;
      const after = Math.max(
        1,
        times.findIndex((sampled) => sampled > time),
      );
      const fraction = (time - times[after - 1]) / (times[after] - times[after - 1]);
      for (const [axis, values] of components.entries()) {
        readings[axis].textContent = label(values[after - 1] + (values[after] - values[after - 1]) * fraction);
      }
    },
  };
}
