// The pointer and the keyboard in the dope sheet.
import type { SheetRow } from "../../protocol.js";
import { byId, sentence } from "../dom.js";
import { type Gesture, onGesture } from "../gestures.js";
import { say, seek, state, update, watch } from "../state.js";
import { copyKeys, moveKeys, select, selected } from "./actions.js";
import { GRIP_GAP, ROW, selectionBox, showMarquee } from "./draw.js";
import { type Retime, type Selection, scaling, selectWhere, shifting } from "./keys.js";
import { pixelsPerSecond, pointerX, rate, snapped, xOf } from "./time-axis.js";

/** The pointer hits a key or a grip from this many pixels away. */
const [KEY_REACH, GRIP_REACH] = [7, 4];

/** The key that the arrow keys go on from. */
let cursor: { row: string; index: number } | undefined;

const rows = (): SheetRow[] => state.sheet?.rows ?? [];

const pointerY = ({ clientY }: MouseEvent): number => clientY - byId("sheet-rows").getBoundingClientRect().top;

export function listenToSheet(): void {
  const canvas = byId("sheet-keys");
  onGesture(canvas, (press) => keyGesture(press) ?? gripGesture(press) ?? marqueeGesture(press));
  canvas.addEventListener("pointermove", (event) => {
    if (event.buttons === 0) canvas.style.cursor = keyUnder(event) ? "grab" : gripUnder(event) ? "col-resize" : "";
  });
  canvas.addEventListener("dblclick", (event) => {
    const under = keyUnder(event);
    if (under) seek(under.row.keys[under.index].time * rate());
  });
  byId("sheet-labels").addEventListener("click", ({ target, shiftKey }) => {
    const row = rows()[Number((target as Element).closest<HTMLElement>("[data-row]")?.dataset.row)];
    if (!row) return;
    select(
      joined(
        shiftKey,
        selectWhere([row], () => true),
      ),
    );
    update({ picked: row.node ?? state.picked });
  });
  byId("sheet").addEventListener("keydown", navigate);
  watch(["picked"], () => {
    const isInRow = rows().some(({ id, node }) => node === state.picked && state.selection.has(id));
    if (state.picked !== undefined && !isInRow) reveal(rows().findIndex(({ node }) => node === state.picked));
  });
}

function joined(adds: boolean, added: Selection, to = state.selection): Selection {
  if (!adds) return added;
  return new Map([
    ...to,
    ...Array.from(added, ([id, indices]) => [id, new Set([...(to.get(id) ?? []), ...indices])] as const),
  ]);
}

function keyUnder(event: MouseEvent): { row: SheetRow; index: number } | undefined {
  const [row, x] = [rows()[Math.floor(pointerY(event) / ROW)], pointerX(event)];
  let [index, nearest] = [-1, KEY_REACH];
  for (const [each, { time }] of row?.keys.entries() ?? []) {
    const distance = Math.abs(xOf(time) - x);
    if (distance <= nearest) [index, nearest] = [each, distance];
  }
  return index < 0 ? undefined : { row, index };
}

function gripUnder(event: MouseEvent): { held: number; pivot: number } | undefined {
  const [box, x, y] = [selectionBox(), pointerX(event), pointerY(event)];
  if (!box || y < box.top || y > box.bottom) return undefined;
  if (Math.abs(x - xOf(box.first) + GRIP_GAP) <= GRIP_REACH) return { held: box.first, pivot: box.last };
  return Math.abs(x - xOf(box.last) - GRIP_GAP) <= GRIP_REACH ? { held: box.last, pivot: box.first } : undefined;
}

/** `held` is the time that follows the pointer. With Alt, copies go and the keys stay. */
function retimeGesture(held: number, retimeTo: (goal: number) => Retime): Gesture {
  const keys = selected();
  const lock = keys.find(({ key }) => key.locked)?.key.locked;
  // A key that hangs on a cue takes that cue along, so it must not snap back to it.
  const cues = state.scene?.cues.filter(({ name }) => !keys.some(({ key }) => key.cue === name));
  let moving: typeof state.moving;
  return {
    move(event, right): void {
      if (lock && !event.altKey) say(`That cannot be moved. ${sentence(lock)}`, true);
      else moving = { retime: retimeTo(snapped(held + right / pixelsPerSecond(), event, cues)), isCopy: event.altKey };
      update({ moving });
    },
    end(): void {
      const { retime, isCopy } = moving ?? {};
      if (retime) void (isCopy ? copyKeys(retime) : moveKeys(() => retime));
    },
    cancel: () => update({ moving: undefined }),
  };
}

function keyGesture(press: PointerEvent): Gesture | undefined {
  const under = keyUnder(press);
  if (!under) return undefined;
  const { row, index } = under;
  const alone: Selection = new Map([[row.id, new Set([index])]]);
  const wasSelected = state.selection.get(row.id)?.has(index) ?? false;
  cursor = { row: row.id, index };
  if (!wasSelected) select(joined(press.shiftKey, alone));
  update({ picked: row.node ?? state.picked });
  const [times, held] = [selected().map(({ from }) => from), row.keys[index].time];
  return {
    ...retimeGesture(held, (goal) => shifting(times, held, goal)),
    click({ shiftKey }): void {
      const isOther = (_: unknown, { id }: SheetRow, each: number): boolean =>
        state.selection.get(id)?.has(each) === true && (id !== row.id || each !== index);
      if (wasSelected) select(shiftKey ? selectWhere(rows(), isOther) : alone);
    },
  };
}

function gripGesture(press: PointerEvent): Gesture | undefined {
  const grip = gripUnder(press);
  return grip && retimeGesture(grip.held, (goal) => scaling(grip.pivot, grip.held, goal, rate()));
}

function marqueeGesture(press: PointerEvent): Gesture {
  const [x, y, before] = [pointerX(press), pointerY(press), state.selection];
  return {
    move(event): void {
      const [[left, right], [top, bottom]] = [
        [x, pointerX(event)],
        [y, pointerY(event)],
      ].map((ends) => ends.sort((a, b) => a - b));
      const crossed = rows().slice(Math.max(0, Math.floor(top / ROW)), Math.max(0, Math.floor(bottom / ROW) + 1));
      select(
        joined(
          press.shiftKey,
          selectWhere(crossed, ({ time }) => xOf(time) >= left && xOf(time) <= right),
          before,
        ),
      );
      showMarquee({ left, right, top, bottom });
    },
    end: () => showMarquee(),
    cancel(): void {
      select(before);
      showMarquee();
    },
    click: () => select(press.shiftKey ? before : new Map()),
  };
}

function reveal(row: number): void {
  const sheet = byId("sheet");
  if (row >= 0) sheet.scrollTop = Math.min(row * ROW, Math.max(sheet.scrollTop, (row + 1) * ROW - sheet.clientHeight));
}

/** The arrow keys go from key to key and take the playhead along. With Shift they add to the selection. */
function navigate(event: KeyboardEvent): void {
  const [across, down] = [
    { ArrowLeft: -1, ArrowRight: 1 }[event.key] ?? 0,
    { ArrowUp: -1, ArrowDown: 1 }[event.key] ?? 0,
  ];
  if ((!across && !down) || event.ctrlKey || event.metaKey || event.altKey || rows().length === 0) return;
  event.preventDefault();
  const from = rows().findIndex(({ id }) => id === cursor?.row && state.selection.get(id)?.has(cursor.index));
  const start = Math.max(
    0,
    rows().findIndex(({ node }) => node === state.picked),
  );
  const place = from < 0 ? start : Math.min(Math.max(from + down, 0), rows().length - 1);
  const { id, keys, node } = rows()[place];
  const order = [...keys.keys()].sort((a, b) => keys[a].time - keys[b].time);
  const gap = (index: number): number => Math.abs(keys[index].time - state.frame / rate());
  const index =
    from >= 0 && cursor && across
      ? (order[order.indexOf(cursor.index) + across] ?? cursor.index)
      : order.reduce((best, each) => (gap(each) < gap(best) ? each : best));
  cursor = { row: id, index };
  select(joined(event.shiftKey, new Map([[id, new Set([index])]])));
  update({ picked: node ?? state.picked });
  seek(keys[index].time * rate());
  reveal(place);
}
