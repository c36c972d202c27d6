import type { Subject } from "../../protocol.js";
import { html } from "../dom.js";
import { heldValue, subjectOf } from "../editing.js";
import { icon } from "../icons.js";
import { type Control, controlsFor, swatchOf } from "./controls.js";

export type Card = Control;

/** What the user has opened or closed, so that it outlasts a reload of the script. */
const chosen = new Map<string, boolean>();

/** Cards are made again only when this changes, so that a control keeps the focus while its values do. */
export const shapeOf = (subjects: readonly Subject[]): string =>
  JSON.stringify(subjects.map(({ values, words, ...rest }) => [rest, Object.keys(values)]));

/**
 * A light's or a material's controls, under a heading that folds them. They are made when first shown. `own` gives the
 * values of one node, where copies differ.
 */
export function card(first: Subject, startsOpen: boolean, own?: () => Subject["values"] | undefined): Card {
  const key = `${first.kind} ${first.name}`;
  const swatch = html("span", { class: "swatch" });
  const summary = html(
    "summary",
    {},
    icon("chevron"),
    first.kind !== "world" && first.kind !== "vars" && swatch,
    html("span", { class: "name", title: first.label }, first.label),
    html("span", { class: "quiet" }, first.detail),
  );
  const element = html("details", { class: "card" }, summary);
  let subject = first;
  let controls: Control[] = [];

  function refresh(): void {
    subject = subjectOf(first) ?? subject;
    const values = own?.();
    if (values) {
      const varied = Object.fromEntries(subject.varied?.map((field) => [field, values[field]]) ?? []);
      subject = { ...subject, values: { ...subject.values, ...varied }, varied: [] };
    }
    if (element.open && controls.length === 0) {
      controls = Object.keys(subject.values).flatMap((field) => controlsFor(() => subject, field));
      if (subject.locked) element.append(html("p", { class: "hint" }, subject.locked));
      element.append(...controls.map((control) => control.element));
    }
    const color = heldValue(subject, "color") ?? subject.values.color;
    const isVaried = subject.varied?.includes("color") ?? false;
    swatch.classList.toggle("varied", isVaried);
    swatch.style.background = typeof color === "object" && !isVaried ? swatchOf(color) : "";
    for (const control of controls) control.refresh();
  }
  summary.addEventListener("click", () => chosen.set(key, !element.open));
  element.addEventListener("toggle", refresh);
  element.open = chosen.get(key) ?? startsOpen;
  refresh();
  return { element, refresh };
}
