// The list of all lights and materials, and the tabs that it shares with the picked node.
import type { SubjectKind } from "../../changes.js";
import { byId, html } from "../dom.js";
import { state, watch } from "../state.js";
import { type Card, card, shapeOf } from "./card.js";

const TITLES: [SubjectKind, string][] = [
  ["vars", "Vars"],
  ["world", "World"],
  ["light", "Lights"],
  ["material", "Materials"],
];
const MAX_LISTED = 100;
const MAX_OPEN_LIGHTS = 3;

export function showSubjectList(): void {
  const filter = byId<HTMLInputElement>("subjects-filter");
  let cards: Card[] = [];
  let shape: string | undefined;

  function list(): void {
    const text = filter.value.trim().toLowerCase();
    const found = state.scene?.subjects.filter(({ label }) => label.toLowerCase().includes(text)) ?? [];
    if (shape === text + shapeOf(found)) return;
    shape = text + shapeOf(found);
    cards = [];
    const sections = TITLES.flatMap(([kind, title]) => {
      const subjects = found.filter((subject) => subject.kind === kind);
      const isOpen = subjects.length <= (kind === "light" ? MAX_OPEN_LIGHTS : 1);
      const own = subjects.slice(0, MAX_LISTED).map((subject) => card(subject, isOpen));
      cards.push(...own);
      const left = subjects.length - own.length;
      const more = left > 0 && html("p", { class: "hint" }, `And ${left.toLocaleString("en")} more. Find one by name.`);
      const elements = own.map(({ element }) => element);
      return own.length > 0 ? html("section", {}, html("h2", {}, title), ...elements, more) : [];
    });
    const nothing = html("section", {}, html("p", { class: "hint" }, "No light or material has that name."));
    byId("subjects").replaceChildren(...(sections.length === 0 && text ? [nothing] : sections));
  }
  filter.addEventListener("input", list);
  watch(["scene"], list);
  watch(["scene", "edits"], () => {
    for (const each of cards) each.refresh();
  });
}

export function showTabs(): void {
  const tabs = ["node", "subjects"];
  function choose(chosen: string): void {
    for (const tab of tabs) {
      byId(`${tab}-tab`).ariaSelected = String(tab === chosen);
      byId(`${tab}-panel`).hidden = tab !== chosen;
    }
  }
  for (const tab of tabs) byId(`${tab}-tab`).addEventListener("click", () => choose(tab));
  choose("node");
  watch(["picked"], () => {
    if (state.picked !== undefined) choose("node");
  });
}
