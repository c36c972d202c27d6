// The inputs for one number or one colour.
import type { Vec3 } from "../../../math/types.js";
import { type Field, rangeOf } from "../../../scene/field.js";
import type { Value } from "../../changes.js";
import { CONTROL_FIELDS } from "../../control-fields.js";
import type { Subject } from "../../protocol.js";
import { fromHex, toHex } from "../../values.js";
import { numberIn, typedBox } from "../boxes.js";
import { html } from "../dom.js";
import { heldValue, setValue, tryValue } from "../editing.js";
import { say } from "../state.js";

export interface Control {
  element: HTMLElement;
  refresh(): void;
}

interface Range {
  /** The slider's ends. */
  slider: readonly [number, number];
  /** A typed value may lie in this range, if it is wider than the slider's. */
  typed?: [number, number];
  step?: number;
}

const MAX_TYPED = 1e12;

/** A quantity with no upper end gets a slider that reaches a few times as far as the script's value. */
const openRange = (value: number, fallback: number): Range => ({
  slider: [0, Number((4 * value).toPrecision(1)) || fallback],
  typed: [0, MAX_TYPED],
});

/** A whole number above 1 is most likely a count, so its slider keeps to whole numbers. */
function varRange(value: number): Range {
  const reach = Number((3 * Math.abs(value)).toPrecision(1)) || 1;
  const step = Number.isInteger(value) && Math.abs(value) > 1 ? 1 : undefined;
  return { slider: [value > 0 ? 0 : -reach, reach], typed: [-MAX_TYPED, MAX_TYPED], step };
}

function numberRange(field: Field, value: number): Range {
  const [min, max] = rangeOf(field);
  const slider = "slider" in field ? field.slider : undefined;
  return max === Infinity ? openRange(value, slider?.[1] ?? 1) : { slider: slider ?? [min, max], typed: [min, max] };
}

const times = ([r, g, b]: Vec3, factor: number): Vec3 => [r * factor, g * factor, b * factor];
const peakOf = (value: Value): number => Math.max(...[value].flat());

/** A colour at no more than full brightness, as a picker or a swatch can show it. */
export const swatchOf = (color: Vec3): string => toHex(times(color, 1 / Math.max(1, peakOf(color))));

/** One value as its inputs see it. `show` is for while a control is held, and `set` for when it is let go. */
interface Binding<Shown> {
  get(): Shown;
  show(value: Shown): void;
  set(value: Shown, word?: string): Promise<void>;
}

interface Inputs {
  /** The first input is to point at, and the second is to type in. */
  elements: [HTMLInputElement, HTMLInputElement];
  refresh(): void;
}

export function controlsFor(subject: () => Subject, field: string): Control[] {
  const { kind, values } = subject();
  const declared = kind === "vars" ? undefined : CONTROL_FIELDS[kind][field];
  const binding = <Shown extends Value>(): Binding<Shown> => ({
    get: () => (heldValue(subject(), field) ?? subject().values[field]) as Shown,
    show: (value) => tryValue(subject(), field, value),
    set: (value, word) => setValue(subject(), field, value, word),
  });
  const row = (label: string, inputs: Inputs): Control => controlRow(subject(), field, label, inputs);
  if (typeof values[field] === "number") {
    return [
      row(
        field,
        numberInputs((value) => (declared ? numberRange(declared, value) : varRange(value)), binding()),
      ),
    ];
  }
  const color = binding<Vec3>();
  const word = (): string | undefined => (heldValue(subject(), field) ? undefined : subject().words?.[field]);
  const rows = [row(field, colorInputs(color, word))];
  if (declared?.type !== "radiance") return rows;
  function withPeak(peak: number): Vec3 {
    const hue = [color.get(), subject().values[field] as Vec3].find((each) => peakOf(each) > 0) ?? [1, 1, 1];
    return times(hue, peak / peakOf(hue));
  }
  const strength: Binding<number> = {
    get: () => peakOf(color.get()),
    show: (peak) => color.show(withPeak(peak)),
    set: (peak) => color.set(withPeak(peak)),
  };
  return [
    ...rows,
    row(
      "strength",
      numberInputs((peak) => openRange(peak, 10), strength),
    ),
  ];
}

function numberInputs(rangeFor: (value: number) => Range, { get, show, set }: Binding<number>): Inputs {
  const [slider, box] = [html("input", { type: "range" }), html("input", { type: "text", inputmode: "decimal" })];
  let range = rangeFor(get());
  const stepOf = ({ slider: [min, max], step }: Range): number =>
    step ?? 10 ** Math.floor(Math.log10((max - min) / 100));
  slider.addEventListener("input", () => show(slider.valueAsNumber));
  slider.addEventListener("change", () => set(slider.valueAsNumber));
  const refreshBox = typedBox(box, {
    text: () => String(Number(get().toPrecision(4))),
    take(text) {
      const [number, [min, max]] = [numberIn(text), range.typed ?? range.slider];
      return number === undefined
        ? void say(`“${text}” is not a number.`, true)
        : set(Math.min(Math.max(number, min), max));
    },
    step: stepOf(range),
  });
  return {
    elements: [slider, box],
    refresh(): void {
      if (get() < range.slider[0] || get() > range.slider[1]) range = rangeFor(get());
      const [min, max] = range.slider;
      Object.assign(slider, { min, max, step: stepOf(range), value: get() });
      slider.style.setProperty("--filled", `${(100 * (get() - min)) / (max - min)}%`);
      refreshBox();
    },
  };
}

/** Reads any colour of CSS, and a hex one without its #. */
function hexOf(text: string): string | undefined {
  const css = /^([\da-f]{3}){1,2}$/i.test(text) ? `#${text}` : text;
  const context = html("canvas", { width: 1, height: 1 }).getContext("2d");
  if (!context || !CSS.supports("color", css) || /^(current|inherit|initial|unset|revert|var)/i.test(css))
    return undefined;
  context.fillStyle = css;
  context.fillRect(0, 0, 1, 1);
  const [alpha, ...levels] = [...context.getImageData(0, 0, 1, 1).data].reverse();
  return alpha === 255
    ? `#${levels
        .reverse()
        .map((level) => level.toString(16).padStart(2, "0"))
        .join("")}`
    : undefined;
}

function colorInputs({ get, show, set }: Binding<Vec3>, word: () => string | undefined): Inputs {
  const [picker, box] = [html("input", { type: "color" }), html("input", { type: "text", spellcheck: "false" })];
  // A colour brighter than white keeps its brightness.
  function colorOf(hex: string): Vec3 {
    const [color, peak] = [fromHex(hex), peakOf(get())];
    return peak > 1 && peakOf(color) > 0 ? times(color, peak / peakOf(color)) : color;
  }
  picker.addEventListener("input", () => show(colorOf(picker.value)));
  picker.addEventListener("change", () => set(colorOf(picker.value)));
  const refreshBox = typedBox(box, {
    text: () => word() ?? swatchOf(get()),
    take(text) {
      const hex = hexOf(text);
      if (!hex) return void say(`“${text}” is not a colour. Try tomato or #ff6347.`, true);
      const isWord = /^[a-z]+$/i.test(text) && CSS.supports("color", text) && peakOf(get()) <= 1;
      return set(colorOf(hex), isWord ? text.toLowerCase() : undefined);
    },
  });
  return {
    elements: [picker, box],
    refresh(): void {
      if (picker.value !== swatchOf(get())) picker.value = swatchOf(get());
      refreshBox();
    },
  };
}

function controlRow(subject: Subject, field: string, label: string, { elements, refresh }: Inputs): Control {
  const isKeyed = subject.keyed.includes(field);
  const mark = isKeyed && html("span", { class: "key-mark", title: "It follows keys or an expression." });
  const name = html("span", { class: "name", title: label }, label);
  if (subject.varied?.includes(field)) {
    return {
      element: html("div", { class: "control" }, name, html("em", {}, "Each copy has its own"), mark),
      refresh(): void {},
    };
  }
  for (const [index, input] of elements.entries()) {
    input.ariaLabel = `${subject.label} ${label}${index === 0 ? "" : " value"}`;
    input.disabled = isKeyed || subject.locked !== undefined;
  }
  return { element: html("div", { class: "control" }, name, ...elements, mark), refresh };
}
