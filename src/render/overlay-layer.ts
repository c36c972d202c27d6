import type { Scene } from "../anim/scene-settings.js";
import type { Picture } from "../scene/picture.js";
import { Overlay } from "./overlay.js";
import type { SharedEngine } from "./shared-engine.js";

/** A scene's overlay, if it has one, on a film's clock. It is not drawn again while neither it nor the picture changes. */
export class OverlayLayer {
  private readonly overlay?: Overlay;
  private readonly revision?: number;
  private last?: { beneath: Uint8Array; fingerprint: string; picture: Picture };

  /** `start` is the film's frame at which the scene's clock is 0. */
  constructor(
    private readonly engine: SharedEngine,
    private readonly scene: Scene,
    private readonly start: number,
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
    const picture = await overlay.draw(this.engine.get(), beneath, frame - this.start, signal);
    this.last = { beneath: beneath.pixels, fingerprint, picture };
    return picture;
  }
}
