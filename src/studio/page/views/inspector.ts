// The picked node: its template, its curves, and the controls of its light or materials.
import type { Vec3 } from "../../../math/types.js";
import type { NodePose } from "../../protocol.js";
import { byId, html, rounded } from "../dom.js";
import { state, watch } from "../state.js";
import { type Card, card } from "./card.js";
import { type Plot, plot } from "./plot.js";

const MAX_CARDS = 12;
const SHORTCUTS = [
  ["Space", "Play or pause"],
  ["← →", "Step a frame"],
  ["Shift ← →", "Go to a key"],
  ["Home End", "First or last frame"],
  ["Esc", "Pick nothing"],
  ["C", "Back to the script's camera"],
  ["G", "Show or hide guides"],
  ["Ctrl S", "Save the controls"],
];

export function showInspector(): void {
  const panel = byId("node-panel");
  const template = html("table", { id: "template" });
  const hidden = html("span", { class: "badge" }, "hidden");
  let plots: Plot[] = [];
  let cards: Card[] = [];

  watch(["scene", "picked", "track"], () => {
    const { scene, picked, track, paths } = state;
    if (!scene || picked === undefined) return panel.replaceChildren(...welcome());
    if (!track) return;
    const node = scene.nodes[paths.indexOf(picked)];
    const subjects = scene.subjects.filter(({ kind, name }) =>
      kind === "light"
        ? name === picked
        : node.kind !== "light" && kind === "material" && track.materials.includes(name),
    );
    plots = track.curves.map((curve) => plot(curve, track));
    cards = subjects.slice(0, MAX_CARDS).map((subject) => card(subject, subjects.length === 1));
    const section = (title: string, ...content: HTMLElement[]): HTMLElement =>
      html("section", {}, html("h2", {}, title), ...content);
    const still = html("p", { class: "hint" }, "Nothing about it changes.");
    panel.replaceChildren(
      html(
        "section",
        { class: "title" },
        html("h3", {}, html("span", {}, node.name), html("span", { class: "badge" }, node.kind), hidden),
        html("p", { class: "quiet" }, [node.parent >= 0 && picked, track.place].filter(Boolean).join(" · ")),
      ),
      section("Template", template),
      section("Curves", ...(plots.length > 0 ? plots.map(({ element }) => element) : [still])),
      cards.length > 0 ? section(subjects[0].kind, ...cards.map(({ element }) => element)) : "",
    );
  });
  watch(["scene", "track", "frame"], () => {
    for (const each of plots) each.showTime(state.frame / (state.scene?.rate ?? 1));
  });
  watch(["pose"], () => {
    hidden.hidden = state.pose?.isVisible ?? true;
    if (state.pose) template.replaceChildren(...templateRows(state.pose.template));
  });
  watch(["edits"], () => {
    for (const each of cards) each.refresh();
  });
}

function templateRows({ translation, rotation, mirror, scale, scaleAxes }: NodePose["template"]): HTMLElement[] {
  function row(name: string, values: Vec3 | null, neutral: number, unit = ""): HTMLElement {
    const cell = (value: number, axis: number): HTMLElement => {
      const text = rounded(value, unit ? 1 : 3);
      return html("td", { class: `axis-${axis}${text === String(neutral) ? " quiet" : ""}` }, text + unit);
    };
    const cells = values?.map(cell) ?? [html("td", { colspan: 3, class: "quiet" }, "none")];
    return html("tr", {}, html("th", { scope: "row" }, name), ...cells);
  }
  // An even scale has no axes to speak of, whatever rounding says.
  const isEven = new Set(scale.map((value) => rounded(value))).size === 1;
  return [
    row("translation", translation, 0),
    row("rotation", rotation, 0, "°"),
    row("mirror", mirror, 0),
    row("scale", scale, 1),
    row("scale axes", isEven ? [0, 0, 0] : scaleAxes, 0, "°"),
  ];
}

function welcome(): HTMLElement[] {
  const keysOf = (keys: string): HTMLElement[] => keys.split(" ").map((key) => html("kbd", {}, key));
  const entries = SHORTCUTS.flatMap(([keys, does]) => [html("dt", {}, ...keysOf(keys)), html("dd", {}, does)]);
  const advice = "Click something in the picture, or a node in the tree, to see its template, its curves and its path.";
  return [
    html("section", {}, html("p", { class: "hint" }, advice)),
    html("section", {}, html("h2", {}, "Keyboard"), html("dl", {}, ...entries)),
  ];
}
