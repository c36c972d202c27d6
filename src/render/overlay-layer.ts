import { hasOverlay, type Scene } from "../anim/scene-settings.js";
import type { Picture } from "../scene/picture.js";
import type { Engine } from "./engine.js";
import type { Overlay } from "./overlay.js";
import type { SharedEngine } from "./shared-engine.js";

/** A scene that has no overlay loads none of the code that draws one. */
async function loadOverlay(scene: Scene): Promise<Overlay | undefined> {
  return hasOverlay(scene) ? (await import("./overlay.js")).Overlay.of(scene) : undefined;
}

/** A scene's overlay, if it has one, on a film's clock. It is not drawn again while neither it nor the picture changes. */
export class OverlayLayer {
  private overlay?: Overlay;
  private readonly revision?: number;
  private last?: { beneath: Uint8Array; fingerprint: string; picture: Picture };
  /** The memory of its last two pictures, the older first. */
  private rooms: (ArrayBuffer | undefined)[] = [];

  /**
   * `start` is the film's frame at which the scene's clock is 0. If its pictures are `streamed`, each lasts only until the
   * second after it is drawn, which takes its memory. Collecting a large picture costs more than drawing a little on it.
   */
  constructor(
    private readonly engine: SharedEngine,
    private readonly scene: Scene,
    private readonly start: number,
    private readonly streamed = false,
  ) {
    this.revision = scene.overlay?.revision;
  }

  /** This must be awaited before a frame is named or drawn. */
  async load(): Promise<this> {
    this.overlay ??= await loadOverlay(this.scene);
    return this;
  }

  get isEdited(): boolean {
    return this.scene.overlay?.revision !== this.revision;
  }

  fingerprint(frame: number): string {
    return this.overlay?.fingerprint(frame - this.start) ?? "";
  }

  async draw(frame: number, beneath: Picture, signal?: AbortSignal): Promise<Picture> {
    const [overlay, last, fingerprint] = [this.overlay, this.last, this.fingerprint(frame)];
    if (!overlay || fingerprint === "") return beneath;
    if (last?.beneath === beneath.pixels && last.fingerprint === fingerprint) return last.picture;
    const { rooms } = this;
    if (this.streamed) this.rooms = [rooms[1], rooms[0] ?? new ArrayBuffer(beneath.pixels.length)];
    const picture = await overlay.draw(this.engine.get(), beneath, frame - this.start, signal, this.rooms[1]);
    this.last = { beneath: beneath.pixels, fingerprint, picture };
    return picture;
  }
}

/** Draws all that lies over one picture of a scene: its own overlay, and then that of the film which it is part of. */
export async function drawOverlays(
  engine: Engine,
  scene: Scene,
  picture: Picture,
  signal?: AbortSignal,
): Promise<Picture> {
  const { within } = scene;
  const own = (await (await loadOverlay(scene))?.draw(engine, picture, picture.frame, signal)) ?? picture;
  if (!within) return own;
  return (await (await loadOverlay(within.film))?.draw(engine, own, within.first + picture.frame, signal)) ?? own;
}
