// The selected keys' ease: picked from the curves that have names, or shaped by the handles of a Bézier curve.
import type { Ease } from "../../../anim/types.js";
import { cssEasing } from "../../../expression/easings/css-ease.js";
import { NAMED_EASINGS } from "../../../expression/easings/named.js";
import { DEFAULT_BOUNCE, springEasing } from "../../../expression/easings/spring.js";
import { clamp } from "../../../math/vector.js";
import { byId, html, svg } from "../dom.js";
import { onGesture } from "../gestures.js";
import { watch } from "../state.js";
import { easeKeys, selected } from "./actions.js";

type Bezier = [x1: number, y1: number, x2: number, y2: number];

const STEPS = 48;
/** The editor shows this much above and below the curve's ends, for those that overshoot. */
const ROOM = 0.5;

function curveOf(ease: Ease): (progress: number) => number {
  if (ease === "step") return (progress) => Math.floor(progress);
  // These two depend on the neighbouring keys, so their pictures only suggest them.
  if (ease === "spline" || ease === "smooth")
    return cssEasing(0.35, ease === "spline" ? -0.25 : 0, 0.65, ease === "spline" ? 1.25 : 1).at;
  if (typeof ease === "string") return NAMED_EASINGS.get(ease)?.at ?? ((progress) => progress);
  return "spring" in ease ? springEasing(ease.spring.bounce ?? DEFAULT_BOUNCE).at : cssEasing(...ease).at;
}

/** In a box of 100 by 100, with Y down. */
function pathOf(ease: Ease): string {
  const curve = curveOf(ease);
  return `M${Array.from({ length: STEPS + 1 }, (_, step) => `${(100 * step) / STEPS} ${100 - 100 * curve(step / STEPS)}`).join("L")}`;
}

const thumbnail = (ease: Ease): SVGElement =>
  svg(
    "svg",
    { class: "curve", viewBox: "-8 -30 116 160", preserveAspectRatio: "none", "aria-hidden": "true" },
    svg("path", { d: pathOf(ease) }),
  );

const nameOf = (ease: Ease): string =>
  typeof ease === "string" ? ease : "spring" in ease ? "spring" : ease.join(", ");

/** For a named curve, the handles of the cubic that meets it at a third and at two thirds. */
function handlesOf(ease: Ease): Bezier {
  if (Array.isArray(ease)) return [...ease] as Bezier;
  const [a, b] = [1 / 3, 2 / 3].map((progress) => curveOf(ease)(progress));
  return [0.33, hundredths((18 * a - 9 * b + 2) / 6), 0.67, hundredths((18 * b - 9 * a - 5) / 6)];
}

const hundredths = (value: number): number => Math.round(100 * clamp(value, -ROOM, 1 + ROOM)) / 100 + 0;

export function showEasePicker(): void {
  let ease: Ease = "linear";
  const names = [...NAMED_EASINGS.keys()] as Extract<Ease, string>[];
  const buttons = names.map((name) => {
    const button = html(
      "button",
      { type: "button", "data-ease": name },
      thumbnail(name),
      html("span", { class: "name" }, name),
    );
    button.addEventListener("click", () => easeKeys(name));
    return button;
  });
  byId("eases").replaceChildren(...buttons);

  const editor = byId("bezier");
  const [curve, arms] = ["shape", "arms"].map((name) => svg("path", { class: name }));
  const grips = [0, 1].map((end) => {
    const name = `${end === 0 ? "Start" : "End"} handle. Arrow keys move it.`;
    return svg("circle", { r: 5, tabindex: 0, role: "button", "aria-label": name, "data-end": end });
  });
  const frame = svg("path", { class: "frame", d: "M0 0h100v100H0z" });
  editor.replaceChildren(
    svg("svg", { viewBox: `-10 ${-100 * ROOM - 8} 120 ${116 + 200 * ROOM}` }, frame, arms, curve, ...grips),
  );

  function show(shown: Ease): void {
    ease = shown;
    const [x1, y1, x2, y2] = handlesOf(ease).map((value, index) => (index % 2 ? 100 - 100 * value : 100 * value));
    curve.setAttribute("d", pathOf(ease));
    arms.setAttribute("d", `M0 100L${x1} ${y1}M100 0L${x2} ${y2}`);
    for (const [end, grip] of grips.entries()) {
      grip.setAttribute("cx", String(end ? x2 : x1));
      grip.setAttribute("cy", String(end ? y2 : y1));
    }
    for (const button of buttons) button.ariaPressed = String(button.dataset.ease === ease);
    byId("ease").replaceChildren(thumbnail(ease), html("span", { class: "name" }, nameOf(ease)));
    byId("ease").ariaLabel = `Ease: ${nameOf(ease)}`;
  }
  function moved(from: Bezier, end: number, right: number, up: number): Bezier {
    const [x, y] = [clamp(hundredths(from[2 * end] + right), 0, 1), hundredths(from[2 * end + 1] + up)];
    return from.toSpliced(2 * end, 2, x, y) as Bezier;
  }
  const showSelected = (): void => show(selected()[0]?.key.ease ?? "linear");
  const endOf = ({ target }: Event): number => Number((target as SVGElement).dataset.end);

  onGesture(editor, (press) => {
    const [from, end, side] = [handlesOf(ease), endOf(press), frame.getBoundingClientRect().width];
    if (Number.isNaN(end)) return undefined;
    return {
      move: (_, right, down) => show(moved(from, end, right / side, -down / side)),
      end: () => void easeKeys(ease).then(showSelected),
      cancel: showSelected,
    };
  });
  let waiting = 0;
  editor.addEventListener("keydown", async (event) => {
    const [right = 0, up = 0] =
      { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key] ?? [];
    if (!right && !up) return;
    event.preventDefault();
    show(moved(handlesOf(ease), endOf(event), 0.05 * right, 0.05 * up));
    waiting++;
    await easeKeys(ease, "ease");
    if (--waiting === 0) showSelected();
  });
  watch(["sheet", "selection"], () => waiting === 0 && showSelected());
}
