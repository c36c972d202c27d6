// The inputs for one number or one colour.
import type { Vec3 } from "../../../math/types.js";
import { type Field, rangeOf } from "../../../scene/field.js";
import { CONTROL_FIELDS } from "../../control-fields.js";
import type { Subject, Value } from "../../protocol.js";
import { fromHex, toHex } from "../../values.js";
import { html } from "../dom.js";
import { editOf, setValue, shownValue } from "../edits.js";
import { icon } from "../icons.js";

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

export function controlsFor(subject: Subject, field: string): Control[] {
  const written = subject.values[field];
  const declared = subject.kind === "vars" ? undefined : CONTROL_FIELDS[subject.kind][field];
  const set = (value: Value): void => setValue(subject, field, value);
  const row = (label: string, inputs: Inputs): Control => controlRow(subject, field, label, inputs);
  if (typeof written === "number") {
    const range = declared ? numberRange(declared, written) : varRange(written);
    return [
      row(
        field,
        numberInputs(range, () => shownValue(subject, field) as number, set),
      ),
    ];
  }
  const get = (): Vec3 => shownValue(subject, field) as Vec3;
  const color = row(field, colorInputs(get, set));
  if (declared?.type !== "radiance") return [color];
  const setPeak = (peak: number): void => {
    const hue = [get(), written].find((each) => peakOf(each) > 0) ?? [1, 1, 1];
    set(times(hue, peak / peakOf(hue)));
  };
  return [
    color,
    row(
      "strength",
      numberInputs(openRange(peakOf(written), 10), () => peakOf(get()), setPeak),
    ),
  ];
}

interface Inputs {
  /** The first input is to point at, and the second is to type in. */
  elements: [HTMLInputElement, HTMLInputElement];
  texts(): [string, string];
}

function numberInputs(
  { slider: [min, max], typed = [min, max], step = 10 ** Math.floor(Math.log10((max - min) / 100)) }: Range,
  get: () => number,
  set: (value: number) => void,
): Inputs {
  const slider = html("input", { type: "range", min, max, step });
  const box = html("input", { type: "number", min: typed[0], max: typed[1], step: "any" });
  slider.addEventListener("input", () => set(slider.valueAsNumber));
  box.addEventListener("change", () => {
    if (box.value !== "") set(Math.min(Math.max(box.valueAsNumber, typed[0]), typed[1]));
  });
  return {
    elements: [slider, box],
    texts(): [string, string] {
      slider.style.setProperty("--filled", `${(100 * (get() - min)) / (max - min)}%`);
      return [String(get()), String(Number(get().toPrecision(4)))];
    },
  };
}

function colorInputs(get: () => Vec3, set: (value: Vec3) => void): Inputs {
  const picker = html("input", { type: "color" });
  const box = html("input", { type: "text", spellcheck: "false", maxlength: 7 });
  // A colour brighter than white keeps its brightness.
  const choose = (hex: string): void => {
    const [color, peak] = [fromHex(hex), peakOf(get())];
    set(peak > 1 && peakOf(color) > 0 ? times(color, peak / peakOf(color)) : color);
  };
  picker.addEventListener("input", () => choose(picker.value));
  box.addEventListener("change", () => {
    const [, digits] = /^#?([\da-f]{6}|[\da-f]{3})$/i.exec(box.value.trim()) ?? [];
    if (digits) choose(`#${digits.length === 3 ? digits.replaceAll(/./g, "$&$&") : digits}`);
  });
  return { elements: [picker, box], texts: () => [swatchOf(get()), swatchOf(get())] };
}

function controlRow(subject: Subject, field: string, label: string, { elements, texts }: Inputs): Control {
  const isKeyed = subject.keyed.includes(field);
  const undo = html("button", { type: "button", title: "Back to the script's value" }, icon("undo"));
  undo.ariaLabel = `Revert ${label}`;
  undo.addEventListener("click", () => setValue(subject, field, subject.values[field]));
  const keyed = html("span", {
    class: "key-mark",
    title: "It follows keys or an expression. Change that in the script.",
  });
  const element = html("div", { class: "control" }, html("span", {}, label), ...elements, isKeyed ? keyed : undo);
  function refresh(): void {
    for (const [index, text] of texts().entries()) if (elements[index].value !== text) elements[index].value = text;
    element.classList.toggle("edited", editOf(subject, field) !== undefined);
  }
  for (const [index, input] of elements.entries()) {
    input.ariaLabel = `${subject.label} ${label}${index === 0 ? "" : " value"}`;
    input.disabled = isKeyed || subject.locked !== undefined;
    // What could not be taken gives way to the value in force.
    input.addEventListener("change", refresh);
  }
  return { element, refresh };
}
