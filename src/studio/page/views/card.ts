import type { Subject } from "../../protocol.js";
import { html } from "../dom.js";
import { editOf, shownValue } from "../edits.js";
import { icon } from "../icons.js";
import { type Control, controlsFor, swatchOf } from "./controls.js";

export type Card = Control;

/** What the user has opened or closed, so that it outlasts a reload of the script. */
const chosen = new Map<string, boolean>();

/** A light's or a material's controls, under a heading that folds them. They are made when first shown. */
export function card(subject: Subject, startsOpen: boolean): Card {
  const key = `${subject.kind} ${subject.name}`;
  const fields = Object.keys(subject.values);
  const swatch = html("span", { class: "swatch" });
  const summary = html(
    "summary",
    {},
    icon("chevron"),
    subject.kind !== "world" && subject.kind !== "vars" && swatch,
    html("span", { class: "name", title: subject.label }, subject.label),
    html("span", { class: "quiet" }, subject.detail),
  );
  const element = html("details", { class: "card" }, summary);
  let controls: Control[] = [];

  function refresh(): void {
    if (element.open && controls.length === 0) {
      controls = fields.flatMap((field) => controlsFor(subject, field));
      if (subject.locked) element.append(html("p", { class: "hint" }, subject.locked));
      element.append(...controls.map((control) => control.element));
    }
    const color = shownValue(subject, "color");
    if (typeof color === "object") swatch.style.background = swatchOf(color);
    element.classList.toggle(
      "edited",
      fields.some((field) => editOf(subject, field)),
    );
    for (const control of controls) control.refresh();
  }
  summary.addEventListener("click", () => chosen.set(key, !element.open));
  element.addEventListener("toggle", refresh);
  element.open = chosen.get(key) ?? startsOpen;
  refresh();
  return { element, refresh };
}
