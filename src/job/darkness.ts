import type { Picture } from "../scene/picture.js";

const NO_LIGHT =
  "No light reaches the view, so the picture is black. Ready and default lights stand outside the scene: put a light inside a closed room, or give a dark scene `lighting: studio`.";

/** Notices an output that is black from end to end. */
export class DarknessWatch {
  private black = 0;
  private isLit = false;
  private last?: Uint8Array;

  constructor(private readonly frames: number) {}

  see({ pixels }: Picture): void {
    this.isLit ||= pixels !== this.last && !isBlack(pixels);
    this.last = this.isLit ? undefined : pixels;
    if (!this.isLit) this.black++;
  }

  /** A frame that was never drawn, since an earlier render had left it, may well be lit. */
  report(warn: (message: string) => void): void {
    if (this.black === this.frames) warn(NO_LIGHT);
  }
}

/** A picture that is wholly clear shows nothing for light to reach. */
function isBlack(pixels: Uint8Array): boolean {
  let isClear = true;
  for (let i = 0; i < pixels.length; i += 4) {
    if (pixels[i] > 1 || pixels[i + 1] > 1 || pixels[i + 2] > 1) return false;
    isClear &&= pixels[i + 3] === 0;
  }
  return !isClear;
}
