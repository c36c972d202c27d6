// The node tree. Only the rows in view are elements, so its size does not matter.
import { byId, html } from "../dom.js";
import { icon } from "../icons.js";
import { state, update, watch } from "../state.js";

const ROW = 24;
const INDENT = 12;
/** A larger scene starts with its branches closed. */
const MAX_OPEN = 60;

interface Row {
  index: number;
  depth: number;
  isBranch: boolean;
}

/** What the user has opened or closed, by path, so that it outlasts a reload of the script. */
const chosen = new Map<string, boolean>();
let rows: Row[] = [];

const filterText = (): string => byId<HTMLInputElement>("node-filter").value.trim().toLowerCase();
/** What a model or a text has made starts out of sight. */
const startsOpen = (index: number): boolean =>
  state.paths.length <= MAX_OPEN && (state.scene?.nodes[index].isMade || !state.scene?.nodes[index + 1]?.isMade);
const isOpen = (index: number): boolean => filterText() !== "" || (chosen.get(state.paths[index]) ?? startsOpen(index));

export function showTree(): void {
  const tree = byId("tree");
  watch(["scene"], list);
  watch(["picked"], reveal);
  byId("node-filter").addEventListener("input", list);
  tree.addEventListener("scroll", draw);
  tree.addEventListener("keydown", navigate);
  new ResizeObserver(draw).observe(tree);
}

function list(): void {
  const nodes = state.scene?.nodes ?? [];
  const text = filterText();
  const isShown = state.paths.map((path) => path.toLowerCase().includes(text));
  const children = new Map<number, number[]>();
  // The loop runs backwards, so that each match has shown its parents by the time they are reached.
  for (let index = nodes.length - 1; index >= 0; index--) {
    if (!isShown[index]) continue;
    const { parent } = nodes[index];
    if (parent >= 0) isShown[parent] = true;
    if (!children.has(parent)) children.set(parent, []);
    children.get(parent)?.push(index);
  }
  rows = [];
  const waiting = (children.get(-1) ?? []).map((index) => ({ index, depth: 0 }));
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const below = children.get(next.index);
    rows.push({ ...next, isBranch: below !== undefined });
    if (below && isOpen(next.index)) for (const index of below) waiting.push({ index, depth: next.depth + 1 });
  }
  byId("node-count").textContent = nodes.length > 0 ? nodes.length.toLocaleString("en") : "";
  byId("tree-rows").style.height = `${rows.length * ROW}px`;
  draw();
}

function draw(): void {
  const tree = byId("tree");
  const first = Math.floor(tree.scrollTop / ROW);
  const inView = rows.slice(first, first + Math.ceil(tree.clientHeight / ROW) + 1);
  byId("tree-rows").style.paddingTop = `${first * ROW}px`;
  byId("tree-rows").replaceChildren(...inView.map(rowElement));
  const why = state.scene?.scenes ? "Each scene has its own nodes." : filterText() && "No node has that name.";
  if (rows.length === 0 && why) byId("tree-rows").append(html("p", { class: "hint" }, why));
}

function rowElement({ index, depth, isBranch }: Row): HTMLElement {
  const { name = "", kind = "group", moves = false } = state.scene?.nodes[index] ?? {};
  const path = state.paths[index];
  const twisty = html("span", { class: "twisty" }, isBranch && icon("chevron"));
  const attributes = {
    role: "treeitem",
    id: `node-${index}`,
    title: path,
    "aria-label": name,
    "aria-level": depth + 1,
    "aria-selected": String(path === state.picked),
    "aria-expanded": isBranch ? String(isOpen(index)) : undefined,
  };
  const mark = moves && html("span", { class: "key-mark", title: "It has keys or an expression of time" });
  const element = html("div", attributes, twisty, icon(kind), html("span", { class: "name" }, name), mark);
  element.style.paddingLeft = `${4 + Math.min(depth, 12) * INDENT}px`;
  element.addEventListener("click", ({ target }) => {
    if (isBranch && twisty.contains(target as Node)) setOpen(index, !isOpen(index));
    else update({ picked: path });
  });
  return element;
}

function setOpen(index: number, open: boolean): void {
  chosen.set(state.paths[index], open);
  list();
}

function reveal(): void {
  const tree = byId("tree");
  const index = state.picked === undefined ? -1 : state.paths.indexOf(state.picked);
  const parentOf = (child: number): number => state.scene?.nodes[child]?.parent ?? -1;
  for (let above = parentOf(index); above >= 0; above = parentOf(above)) chosen.set(state.paths[above], true);
  list();
  tree.setAttribute("aria-activedescendant", index < 0 ? "" : `node-${index}`);
  const top = ROW * rows.findIndex((row) => row.index === index);
  if (top >= 0) tree.scrollTop = Math.min(top - 2 * ROW, Math.max(tree.scrollTop, top + 3 * ROW - tree.clientHeight));
  draw();
}

/** Left and right are the timeline's everywhere, so Enter opens and closes. */
function navigate(event: KeyboardEvent): void {
  const at = rows.findIndex(({ index }) => state.paths[index] === state.picked);
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const next = step && rows[at + step];
  if (next) update({ picked: state.paths[next.index] });
  if (event.key === "Enter" && rows[at]?.isBranch) setOpen(rows[at].index, !isOpen(rows[at].index));
  if (step) event.preventDefault();
}
