// The pointer in the picture: a click picks, a drag of a handle poses, and any other drag moves the free camera.
import type { Vec2 } from "../../../math/types.js";
import type { Tool } from "../../protocol.js";
import { callApi } from "../client.js";
import { byId, nameButton, onClick, rounded, sentence } from "../dom.js";
import { change } from "../editing.js";
import { cameraDrag, moveView } from "../free-camera.js";
import { type Gesture, onGesture } from "../gestures.js";
import { icon } from "../icons.js";
import { say, state, update, watch } from "../state.js";
import { startDrag } from "./handle-drag.js";
import { screenOf } from "./handles.js";

export const TOOLS: Record<Tool, string> = { move: "Move", turn: "Turn", scale: "Scale" };

export function listenToPicture(): void {
  const frame = byId("frame");
  onGesture(
    frame,
    (press) => ({ move: cameraDrag(), ...handleGesture(press), click: press.button === 0 ? pick : undefined }),
    true,
  );
  // The arrow keys move the camera only for those who have come to the picture by the keyboard.
  frame.addEventListener("mousedown", (event) => {
    event.preventDefault();
    (document.activeElement as HTMLElement | null)?.blur();
  });
  byId("viewport").addEventListener(
    "click",
    ({ target, currentTarget }) => target === currentTarget && update({ picked: undefined }),
  );
  for (const [index, tool] of (Object.keys(TOOLS) as Tool[]).entries()) {
    nameButton(byId(`tool-${tool}`), icon(tool), TOOLS[tool], String(index + 1));
    onClick(`tool-${tool}`, () => update({ tool }));
    watch(["tool"], () => byId(`tool-${tool}`).setAttribute("aria-pressed", String(state.tool === tool)));
  }
  watch(["posed"], () => {
    const { posed } = state;
    byId("reading").hidden = !posed;
    if (posed)
      byId("reading").textContent =
        `${posed.node} · ${posed.field}  ${posed.value.map((each) => rounded(each, 4)).join(", ")}`;
  });
}

function pixelOf({ clientX, clientY }: PointerEvent): Vec2 {
  const { left, top } = byId("frame").getBoundingClientRect();
  return [clientX - left, clientY - top];
}

/** A model or a text is picked whole at first, since that is what the script can move. Another click goes into it. */
async function pick(event: PointerEvent): Promise<void> {
  const { clientWidth, clientHeight } = byId("frame");
  const [x, y] = pixelOf(event).map((at, axis) => Math.min(Math.max(at / (axis ? clientHeight : clientWidth), 0), 1));
  const hit = await callApi("pick", { frame: state.frame, view: state.view, x, y }).catch(() => null);
  const nodes = state.scene?.nodes ?? [];
  let index = hit === null ? -1 : state.paths.indexOf(hit);
  while (nodes[index]?.isMade) index = nodes[index].parent;
  const owner = state.paths[index];
  update({ picked: owner === state.picked ? (hit ?? undefined) : owner });
}

function handleGesture(press: PointerEvent): Gesture | undefined {
  const { pose, tool, frame, scene } = state;
  const name = (press.target as Element).closest<SVGElement>("[data-grip]")?.dataset.grip;
  const handle = pose?.handles[tool];
  if (!pose || !handle || name === undefined || press.button !== 0 || press.shiftKey) return undefined;
  const grip = name === "middle" ? name : Number(name);
  const lock = grip === "middle" ? handle.locks.every(Boolean) && handle.locks[0] : handle.locks[grip];
  if (lock) return { move: () => say(`It cannot be dragged. ${sentence(lock)}`, true) };
  const drag = startDrag(tool, handle, grip, screenOf(pose), pixelOf(press));
  const at = { node: handle.node, field: handle.field, frame };
  let [value, isOver] = [handle.value, false];
  let held: Promise<void> | undefined;
  function holdView(): Promise<void> {
    if (scene?.hasCamera || state.view || pose?.isFlat) return Promise.resolve();
    say("The script has no camera, and the default one follows what moves. So the view is now held still.");
    return moveView((view) => view);
  }
  return {
    async move(event): Promise<void> {
      const before = value;
      value = drag(pixelOf(event), event.ctrlKey || event.metaKey);
      if (`${value}` === `${before}`) return;
      held ??= holdView();
      await held;
      if (!isOver) update({ posed: { ...at, value } });
    },
    async end(): Promise<void> {
      isOver = true;
      const { posed } = state;
      if (`${value}` !== `${handle.value}`) await change(() => ({ type: "pose", ...at, value }));
      if (state.posed === posed) update({ posed: undefined });
    },
    cancel(): void {
      isOver = true;
      update({ posed: undefined });
    },
  };
}
