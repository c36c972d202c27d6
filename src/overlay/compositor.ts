// Draws display lists over pictures, on an engine's threads. It keeps its last results, so that only the tiles that change
// are drawn again. What it keeps is known by content, and never changes a byte.
import { type Address, addressOf, uncheckedAddress } from "../base/address.js";
import { filling } from "../base/arena.js";
import type { Image } from "../scene/material.js";
import type { Picture } from "../scene/picture.js";
import type { OverlayArena } from "./arena.js";
import type { DisplayList } from "./display-list.js";
import type * as kernel from "./kernel-types.js";
import { uploadDrawing } from "./upload.js";

export interface Threads {
  readonly arena: OverlayArena;
  readonly threadCount: number;
  run(task: "drawOverlayBands", job: Address<kernel.OverlayJob>): Promise<void>;
}

interface Canvas {
  arena: OverlayArena;
  address: Address<kernel.Canvas>;
  width: number;
  beneath: Uint8Array;
  result: Uint8Array;
  /** The pixels of which `beneath` is a copy. */
  source?: Uint8Array;
}

/** With two, one overlay can be drawn over another, and each still finds its own last frame. */
const CANVASES = 2;
/** An image leaves the kernel's memory when this many drawings in a row have not shown it. */
const IMAGE_LIFE = 8;

export class Compositor {
  /** The one that was used last comes last. */
  private readonly canvases: Canvas[] = [];
  private readonly images = new Map<
    Image,
    { arena: OverlayArena; address: Address<kernel.OverlayImage>; used: number }
  >();
  private drawings = 0;
  private imageSerial = 0;
  private latest: Promise<unknown> = Promise.resolve();

  constructor(private readonly threads: Threads) {}

  /** Gives a new array, in `room` if that is given. Calls may overlap, and take their turns. */
  draw(list: DisplayList, picture: Picture, signal?: AbortSignal, room?: ArrayBuffer): Promise<Uint8Array> {
    const pixels = this.latest.then(async () => {
      const result = await this.drawNow(list, picture, signal);
      const copy = new Uint8Array(room ?? new ArrayBuffer(result.length));
      copy.set(result);
      return copy;
    });
    this.latest = pixels.catch(() => {});
    return pixels;
  }

  private async drawNow(list: DisplayList, picture: Picture, signal?: AbortSignal): Promise<Uint8Array> {
    signal?.throwIfAborted();
    const { threads } = this;
    const canvas = this.canvasFor(picture);
    const arena = threads.arena.child();
    this.drawings++;
    const job = filling(arena, () => {
      const drawing = uploadDrawing(arena, list, [picture.width, picture.height], (image) => this.addressOf(image));
      return arena.exports.newOverlayJob(arena.address, drawing, canvas.address, threads.threadCount);
    });
    const abandon = (): void => arena.exports.abandonOverlay(job);
    signal?.addEventListener("abort", abandon);
    try {
      await threads.run("drawOverlayBands", job);
      signal?.throwIfAborted();
      return canvas.result;
    } finally {
      signal?.removeEventListener("abort", abandon);
      arena.release();
      for (const [image, held] of this.images) {
        if (this.drawings - held.used >= IMAGE_LIFE && this.images.delete(image)) held.arena.release();
      }
    }
  }

  private canvasFor({ pixels, width, height }: Picture): Canvas {
    const { canvases } = this;
    const same = canvases.findIndex(({ source }) => source === pixels);
    const [taken] = same >= 0 || canvases.length === CANVASES ? canvases.splice(Math.max(same, 0), 1) : [];
    const fits = taken?.width === width && taken.beneath.length === pixels.length;
    if (!fits) taken?.arena.release();
    const canvas = fits ? taken : newCanvas(this.threads.arena.child(), width, height);
    canvases.push(canvas);
    if (canvas.source !== pixels) {
      canvas.source = pixels;
      canvas.beneath.set(pixels);
      canvas.arena.exports.forgetTiles(canvas.address);
    }
    return canvas;
  }

  private addressOf(image: Image): Address<kernel.OverlayImage> {
    let held = this.images.get(image);
    if (!held) {
      const arena = this.threads.arena.child();
      const { data, width, height } = image;
      const address = filling(arena, () =>
        arena.exports.newOverlayImage(arena.address, arena.copyBytes(data), width, height, this.imageSerial++),
      );
      held = { arena, address, used: 0 };
      this.images.set(image, held);
    }
    held.used = this.drawings;
    return held.address;
  }
}

function newCanvas(arena: OverlayArena, width: number, height: number): Canvas {
  return filling(arena, () => {
    const [beneath, result] = [0, 1].map(() => arena.allocate(Uint8Array, 4 * width * height));
    const asPixels = (bytes: Uint8Array): Address<kernel.Values<"u32">> => uncheckedAddress(addressOf(bytes));
    const address = arena.exports.newCanvas(arena.address, width, height, asPixels(beneath), asPixels(result));
    return { arena, address, width, beneath, result };
  });
}
