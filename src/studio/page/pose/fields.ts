// The picked node's numbers, each to be typed, and for each field a switch for its key at this frame.
import type { NodeFieldName } from "../../changes.js";
import type { NodeField } from "../../protocol.js";
import { numberIn, typedBox } from "../boxes.js";
import { html, nameButton, rounded, sentence } from "../dom.js";
import { change } from "../editing.js";
import { icon } from "../icons.js";
import { say, state, watch } from "../state.js";

const STEPS: Partial<Record<NodeFieldName, number>> = { rotate: 1, "camera.fov": 1, "light.intensity": 1 };

const fieldNamed = (name: NodeFieldName): NodeField | undefined =>
  state.pose?.fields.find(({ field }) => field === name);

export function switchKey(node: string, field: NodeFieldName, current: () => NodeField | undefined): Promise<boolean> {
  const { frame } = state;
  return change(() => ({ type: current()?.keys === "here" ? "removeKey" : "addKey", node, field, frame }));
}

/** Acts on the field that the present tool drags. */
export function switchToolsKey(): void {
  const { pose, tool } = state;
  const handle = pose?.handles[tool];
  if (handle) void switchKey(handle.node, handle.field, () => state.pose?.handles[tool]);
}

/** Its rows are made again only for another node or other fields, so that the focus stays in a box. */
export function fieldsView(): HTMLElement {
  const [rows, reasons] = [html("div", { id: "fields" }), html("p", { class: "hint" })];
  const element = html("section", {}, html("h2", {}, "Pose"), rows, reasons);
  let made = { shape: "", refreshers: [] as (() => void)[] };
  watch(["pose", "posed"], () => {
    const { pose, picked = "" } = state;
    const fields = pose?.fields ?? [];
    const shape = JSON.stringify([picked, fields.map(({ field, value }) => [field, value.length])]);
    if (shape !== made.shape) {
      made = { shape, refreshers: [] };
      rows.replaceChildren(...fields.map((field) => row(picked, field, made.refreshers)));
    }
    for (const refresh of made.refreshers) refresh();
    const locks = new Set(fields.flatMap(({ locks: own }) => own.filter((lock) => lock !== null)));
    reasons.textContent = [...locks].map(sentence).join(" ");
    element.hidden = fields.length === 0;
  });
  return element;
}

function row(node: string, first: NodeField, refreshers: (() => void)[]): HTMLElement {
  const { field } = first;
  const now = (): NodeField => (state.picked === node && fieldNamed(field)) || first;
  const boxes = first.value.map((_, index) => {
    const isSingle = first.value.length === 1;
    const label = isSingle ? field : `${field} ${"xyz"[index]}`;
    const box = html("input", {
      class: isSingle ? "wide" : `axis-${index}`,
      inputmode: "decimal",
      "aria-label": label,
    });
    const shown = (): number[] =>
      (state.posed?.node === node && state.posed.field === field ? state.posed : now()).value;
    const refresh = typedBox(box, {
      text: () => rounded(shown()[index] ?? 0),
      take(text) {
        const [number, { frame }, before] = [numberIn(text), state, now()];
        if (number === undefined) return void say(`“${text}” is not a number.`, true);
        // The other numbers may have been changed while this waited for its turn.
        const others = (): number[] => (state.picked === node && state.frame === frame ? now() : before).value;
        return change(
          () => ({ type: "pose", node, field, frame, value: others().with(index, number) }),
          `${node} ${label} ${frame}`,
        );
      },
      step: STEPS[field] ?? 0.1,
    });
    refreshers.push(() => {
      const lock = now().locks[index];
      Object.assign(box, { readOnly: Boolean(lock), title: lock ? sentence(lock) : "" });
      refresh();
    });
    return box;
  });
  const key = html("button", { type: "button", class: "key-switch" });
  nameButton(key, icon("key"), `Key ${field}`);
  key.addEventListener("click", () => switchKey(node, field, now));
  refreshers.push(() => {
    const { keys, locks } = now();
    key.dataset.keys = keys;
    key.ariaPressed = String(keys === "here");
    key.title = { none: "Make its first key", elsewhere: "Add a key at this frame", here: "Remove this key" }[keys];
    key.disabled = locks.some(Boolean);
  });
  return html(
    "div",
    { class: "field" },
    html("span", { class: "name field-name", title: field }, field.replace(/^(camera|light)\./, "")),
    ...boxes,
    key,
  );
}
