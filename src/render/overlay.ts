// What is drawn flat over a scene's finished pictures: its overlay's nodes, and then its captions.

import { hasOverlay, resolveSettings, type Scene } from "../anim/scene-settings.js";
import { fingerprintOf } from "../base/fingerprint.js";
import { Captions } from "../overlay/captions.js";
import { Compositor } from "../overlay/compositor.js";
import { abridged, type DisplayList } from "../overlay/display-list.js";
import { OverlayNodes } from "../overlay/nodes.js";
import { videoFramesIn, withVideoFrames } from "../overlay/video-frames.js";
import type { Picture } from "../scene/picture.js";
import { overlaySize } from "../scene/picture-frame.js";
import type { Settings } from "../scene/settings.js";
import { frameTime, shutterInterval } from "../scene/timing.js";
import { prefetchAll } from "../scene/video.js";
import type { Engine } from "./engine.js";
import { overlayViewOf } from "./overlay-view.js";

/** All overlays on an engine share its compositor, whose memory lasts as long as the engine. */
const compositors = new WeakMap<Engine, Compositor>();

export class Overlay {
  /** What it draws from, and the size and the revisions that this was made for. */
  private sources?: { key: string; nodes?: OverlayNodes; captions: Captions };
  /** A frame is often drawn just after its fingerprint is taken. */
  private last?: { key: string; list: DisplayList };

  /** Gives undefined for a scene that has nothing to draw over its pictures. It needs no kernel and no threads. */
  static of(scene: Scene): Overlay | undefined {
    return hasOverlay(scene) ? new Overlay(scene, resolveSettings(scene)) : undefined;
  }

  private constructor(
    private readonly scene: Scene,
    private readonly settings: Settings,
  ) {}

  /** A digest of exactly what is drawn over a frame, whatever its number. It is "" if nothing is drawn. */
  fingerprint(frame: number): string {
    const { size } = this.settings;
    const list = this.displayList(frame, size);
    return list.length === 0 ? "" : fingerprintOf([size, abridged(list)]);
  }

  /**
   * Gives the picture with that frame's overlay on it, at the picture's own size. `picture.pixels` stays as it is, and must
   * never be edited: while it is the same array, only the tiles that have changed are drawn. Calls may overlap.
   * `room` is memory for the new pixels.
   */
  async draw(
    engine: Engine,
    picture: Picture,
    frame: number,
    signal?: AbortSignal,
    room?: ArrayBuffer,
  ): Promise<Picture> {
    const list = this.displayList(frame, [picture.width, picture.height]);
    if (list.length === 0) return picture;
    await prefetchAll(videoFramesIn(list));
    const compositor = compositors.get(engine) ?? new Compositor(engine);
    compositors.set(engine, compositor);
    return { ...picture, pixels: await compositor.draw(list, picture, signal, room) };
  }

  /** It follows edits to either manager. */
  private displayList(frame: number, size: Settings["size"]): DisplayList {
    const { scene, settings } = this;
    const key = `${size} ${scene.manager.revision} ${scene.overlay?.revision}`;
    if (this.sources?.key !== key) {
      const view = overlayViewOf({ ...scene, settings });
      const nodes = view && new OverlayNodes(view, overlaySize(settings.size), size);
      this.sources = { key, nodes, captions: new Captions(settings.captions ?? [], size) };
    }
    const { nodes, captions } = this.sources;
    if (this.last?.key !== `${key} ${frame}`) {
      const list = [
        ...withVideoFrames(nodes?.during(shutterInterval(frame, settings)) ?? [], frameTime(frame, settings.fps)),
        ...captions.at(frameTime(frame, settings.fps)),
      ];
      this.last = { key: `${key} ${frame}`, list };
    }
    return this.last.list;
  }
}
