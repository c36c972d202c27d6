// Boxes that are typed in. What is being typed outlasts a reload of the script, Enter takes it, and Escape drops it.

interface BoxOptions {
  /** The value in force. */
  text(): string;
  take(text: string): Promise<unknown> | undefined;
  /** With this, ↑ and ↓ change the number, and ten times as fast with Shift. */
  step?: number;
}

const boxes = new WeakMap<object, { isTyped(): boolean; take(): void; drop(): void }>();

/** Returns a function that shows the value in force. */
export function typedBox(input: HTMLInputElement, { text, take, step }: BoxOptions): () => void {
  let [isTyped, waiting] = [false, 0];
  function refresh(): void {
    if (isTyped || waiting > 0 || input.value === text()) return;
    const isAllSelected =
      input === document.activeElement && input.selectionEnd === input.value.length && !input.selectionStart;
    input.value = text();
    if (isAllSelected) input.select();
  }
  async function takeTyped(): Promise<void> {
    if (!isTyped) return;
    isTyped = false;
    waiting++;
    await take(input.value.trim());
    waiting--;
    refresh();
  }
  input.addEventListener("input", () => {
    isTyped = true;
  });
  for (const name of ["change", "blur"]) input.addEventListener(name, takeTyped);
  input.addEventListener("keydown", (event) => {
    const way = { ArrowUp: 1, ArrowDown: -1 }[event.key];
    if (way && step && !input.readOnly) {
      event.preventDefault();
      input.value = String(
        Number(((numberIn(input.value) ?? 0) + way * step * (event.shiftKey ? 10 : 1)).toPrecision(12)),
      );
      isTyped = true;
    }
    if ((way && step) || event.key === "Enter") void takeTyped();
  });
  function drop(): void {
    isTyped = false;
    refresh();
  }
  boxes.set(input, { isTyped: () => isTyped, take: takeTyped, drop });
  return refresh;
}

/** A decimal comma and a typeset minus are read too. */
export function numberIn(text: string): number | undefined {
  const number = Number(text.replace(",", ".").replace("−", "-").replace(/°$/, ""));
  return text.trim() !== "" && Number.isFinite(number) ? number : undefined;
}

const focused = (): ReturnType<typeof boxes.get> => boxes.get(document.activeElement ?? document);

export const isTyping = (): boolean => focused()?.isTyped() ?? false;

/** Takes what is being typed, and leaves the focus where it is. */
export const takeTyping = (): void => focused()?.take();

/** Drops what has been typed. If nothing has, the focus leaves the box, so that the page's own keys work again. */
export function escapeFrom(input: HTMLInputElement): void {
  if (isTyping()) focused()?.drop();
  else if (input.type === "search" && input.value !== "") {
    input.value = "";
    input.dispatchEvent(new Event("input"));
  } else input.blur();
}
