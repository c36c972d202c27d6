// The picked node: its numbers, its template, its curves, and the controls of its light or materials.
import type { Vec3 } from "../../../math/types.js";
import type { NodePose } from "../../protocol.js";
import { byId, html, rounded } from "../dom.js";
import { fieldsView } from "../pose/fields.js";
import { state, update, watch } from "../state.js";
import { type Card, card, shapeOf } from "./card.js";
import { type Plot, plot } from "./plot.js";

const MAX_CARDS = 12;
const SHORTCUTS = [
  ["Space", "Play or pause"],
  ["← →", "Step a frame"],
  ["Shift ← →", "Go to a key"],
  ["Home End", "First or last frame"],
  ["1 2 3", "Move, turn or scale"],
  ["K", "Key what the handle drags"],
  ["M", "Drop a cue"],
  ["Ctrl ← →", "Move the selected keys or cue"],
  ["Ctrl C V", "Copy keys to this frame"],
  ["[ ]", "Zoom the timeline"],
  ["W A S D", "Orbit, or with Shift pan"],
  ["+ -", "Zoom the view"],
  ["C", "Back to the script's camera"],
  ["G", "Show or hide guides"],
  ["Esc", "Let go"],
  ["Ctrl Z", "Undo, or with Shift redo"],
  ["Ctrl S", "Save"],
];

const section = (title: string, ...content: HTMLElement[]): HTMLElement =>
  html("section", {}, html("h2", {}, title), ...content);

/** Each part is kept from one load to the next, so that a change does not take the focus from its box. */
export function showInspector(): void {
  const [title, template] = [html("section", { class: "title" }), html("table", { id: "template" })];
  const [curves, looks] = [html("div"), html("section")];
  const hidden = html("span", { class: "badge" }, "hidden");
  // What comes with the curves comes late, so it stands under the fields, which must not move from under the pointer.
  const notes = html("section", { class: "notes" });
  const details = html("div", {}, notes, section("Curves", curves), looks, section("Template", template));
  const [picked, nothing] = [html("div", {}, title, fieldsView(), details), html("div", {}, ...welcome())];
  byId("node-panel").append(picked, nothing);
  let plots: Plot[] = [];
  let made = { shape: "", cards: [] as Card[] };

  watch(["scene", "picked", "track"], () => {
    const { scene, track, paths, picked: path = "" } = state;
    const node = state.picked === undefined ? undefined : scene?.nodes[paths.indexOf(path)];
    [picked.hidden, nothing.hidden, details.hidden] = [!node, node !== undefined, !track];
    if (!scene || !node) return;
    const place = [node.parent >= 0 && path, track?.place].filter(Boolean).join(" · ");
    title.replaceChildren(
      html("h3", {}, html("span", {}, node.name), html("span", { class: "badge" }, node.kind), hidden),
      html("p", { class: "quiet name", title: place }, place),
    );
    if (!track) return;
    notes.replaceChildren(...track.notes.map((note) => html("p", { class: "note" }, note)));
    if (track.owner !== undefined) notes.append(ownerNote(track.owner));
    notes.hidden = !notes.hasChildNodes();
    plots = track.curves.map((curve) => plot(curve, track));
    curves.replaceChildren(...plots.map(({ element }) => element));
    if (plots.length === 0) curves.append(html("p", { class: "hint" }, "It stays where it is."));
    const subjects = scene.subjects
      .filter(({ kind, name }) =>
        kind === "light"
          ? name === path
          : node.kind !== "light" && kind === "material" && track.materials.includes(name),
      )
      .slice(0, MAX_CARDS);
    if (made.shape !== shapeOf(subjects)) {
      const cards = subjects.map((subject) =>
        card(
          subject,
          subjects.length === 1,
          () => state.track?.materialValues[state.track.materials.indexOf(subject.name)],
        ),
      );
      made = { shape: shapeOf(subjects), cards };
      looks.replaceChildren(html("h2", {}, subjects[0]?.kind), ...cards.map(({ element }) => element));
    }
    looks.hidden = subjects.length === 0;
  });
  watch(["scene", "track", "frame"], () => {
    for (const each of plots) each.showTime(state.frame / (state.scene?.rate ?? 1));
  });
  watch(["pose"], () => {
    hidden.hidden = state.pose?.isVisible ?? true;
    if (state.pose) template.replaceChildren(...templateRows(state.pose.template));
  });
  watch(["scene", "track", "edits"], () => {
    for (const each of made.cards) each.refresh();
  });
}

function ownerNote(owner: string): HTMLElement {
  const button = html("button", { type: "button" }, `Pick “${owner}”`);
  button.addEventListener("click", () => update({ picked: owner }));
  const why = `“${owner}” makes it, so the script has no line by which to move it alone. `;
  return html("p", { class: "note" }, why, button);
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
  const advice = html("p", { class: "hint" });
  watch(["scene"], () => {
    advice.textContent = state.scene?.scenes
      ? "This is the whole film. Double-click a scene on the timeline, to pose its nodes and to retime its keys."
      : "Click something in the picture, or a node in the tree, to pose it and to see its curves.";
  });
  return [html("section", {}, advice), html("section", {}, html("h2", {}, "Keyboard"), html("dl", {}, ...entries))];
}
