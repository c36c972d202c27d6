import type { Scene } from "../anim/scene-settings.js";
import type { Picture } from "../scene/picture.js";
import { Overlay } from "./overlay.js";
import type { SharedEngine } from "./shared-engine.js";

/** A scene's overlay, if it has one, on a film's clock. It is not drawn again while neither it nor the picture changes. */
export class OverlayLayer {
  private readonly overlay?: Overlay;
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
    this.overlay = Overlay.of(scene);
    this.revision = scene.overlay?.revision;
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
