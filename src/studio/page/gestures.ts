// A press of the pointer becomes a click or a drag, and Escape calls a drag off.

export interface Gesture {
  /** `right` and `down` count from the press. */
  move(event: PointerEvent, right: number, down: number): void;
  end?(event: PointerEvent): void;
  /** It is called in place of `move` and `end` if the pointer stayed where it was. */
  click?(event: PointerEvent): void;
  cancel?(): void;
}

/** A press that moves less than this many pixels is a click. */
const CLICK_SLOP = 3;

let cancelCurrent: (() => void) | undefined;

/** Gives whether there was one to call off. */
export function cancelGesture(): boolean {
  const cancel = cancelCurrent;
  cancel?.();
  return cancel !== undefined;
}

/** Only the main button counts, unless `anyButton`. */
export function onGesture(
  element: HTMLElement,
  begin: (press: PointerEvent) => Gesture | undefined,
  anyButton = false,
): void {
  element.addEventListener("pointerdown", (press) => {
    const gesture = !cancelCurrent && (anyButton || press.button === 0) && begin(press);
    if (!gesture) return;
    const over = new AbortController();
    let isDrag = false;
    function finish(last?: () => void): void {
      over.abort();
      cancelCurrent = undefined;
      last?.();
    }
    const on = (
      name: "pointermove" | "pointerup" | "lostpointercapture",
      listener: (event: PointerEvent) => void,
    ): void =>
      element.addEventListener(name, (event) => event.pointerId === press.pointerId && listener(event), {
        signal: over.signal,
      });
    cancelCurrent = () => finish(gesture.cancel);
    element.setPointerCapture(press.pointerId);
    on("pointermove", (event) => {
      const [right, down] = [event.clientX - press.clientX, event.clientY - press.clientY];
      isDrag ||= Math.hypot(right, down) >= CLICK_SLOP;
      if (isDrag) gesture.move(event, right, down);
    });
    on("pointerup", (event) => finish(() => (isDrag ? gesture.end?.(event) : gesture.click?.(event))));
    on("lostpointercapture", () => finish(gesture.cancel));
  });
}
