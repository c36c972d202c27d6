// Gives one scene's pictures in the order that an output needs them. Each is read from the store if it is there, and else
// traced, once however many frames show it.
import { fingerprintOf } from "../base/fingerprint.js";
import type { EntryName } from "../cache/entries.js";
import { packPicture, unpackPicture } from "../cache/packed-picture.js";
import type { SceneRenderer } from "../render/scene-renderer.js";
import type { Picture } from "../scene/picture.js";
import type { EntryStore, Origin } from "./entry-store.js";
import type { PictureSource, TracedPicture } from "./picture-source.js";

export interface ScenePicturesOptions {
  store: EntryStore;
  source: PictureSource;
  linear: boolean;
  signal: AbortSignal;
  /** Hears of each new picture once it is kept. An early one has come before its turn. */
  onTraced(picture: { frame: number; name: EntryName; bytes: number; isEarly: boolean }): Promise<void>;
}

interface Tracing {
  pictures: AsyncGenerator<TracedPicture, void>;
  next: Promise<IteratorResult<TracedPicture, void>>;
  stop: AbortController;
  /** The frames that have not come yet, by their pictures' names. */
  coming: Map<EntryName, number>;
}

export class ScenePictures {
  private readonly revision: number;
  private expected: readonly number[] = [];
  /** The pictures that are expected, in the order that they are last needed, each with the frame that needs it then. */
  private readonly lastUses = new Map<EntryName, number>();
  private tracing?: Tracing;
  private last?: { name: EntryName; picture: Picture };

  constructor(
    private readonly renderer: SceneRenderer,
    private readonly options: ScenePicturesOptions,
  ) {
    this.revision = renderer.manager.revision;
  }

  /** How many pictures have been asked for and have not come. */
  get coming(): number {
    return this.tracing?.coming.size ?? 0;
  }

  nameOf(frame: number, linear = this.options.linear): EntryName {
    const { store } = this.options;
    store.isBypassed ||= this.renderer.manager.revision !== this.revision;
    if (store.isBypassed) return `${frame}.picture`;
    const fingerprint = this.renderer.fingerprint(frame);
    return `${linear ? fingerprintOf([fingerprint, "linear"]) : fingerprint}.picture`;
  }

  /** Where the frame's picture lies, unless it has to be traced. */
  find(frame: number): Promise<Origin | undefined> {
    return this.options.store.find(this.nameOf(frame));
  }

  /** Says which frames will be asked for, in order, so that tracing can run ahead. It replaces what was said before. */
  async expect(frames: readonly number[]): Promise<void> {
    await this.close();
    const { store, source, linear, signal } = this.options;
    const [seen, coming] = [new Set([this.last?.name]), new Map<EntryName, number>()];
    for (const frame of frames) {
      const name = this.nameOf(frame);
      this.lastUses.delete(name);
      this.lastUses.set(name, frame);
      if (!seen.has(name) && !(await store.find(name))) coming.set(name, frame);
      seen.add(name);
    }
    this.expected = frames;
    if (coming.size === 0) return;
    const stop = new AbortController();
    const pictures = source({ frames: [...coming.values()], linear, signal: AbortSignal.any([signal, stop.signal]) });
    this.tracing = { pictures, next: deferRejection(pictures.next()), stop, coming };
  }

  /** Frames that show the same picture in a row share its `pixels`. */
  async get(frame: number): Promise<Picture> {
    for (;;) {
      const name = this.nameOf(frame);
      if (this.last?.name === name) return { ...this.last.picture, frame };
      const picture = this.tracing?.coming.has(name)
        ? await this.traced(name, this.tracing)
        : await this.stored(name, frame);
      if (picture) this.last = { name, picture };
      else await this.expect([frame, ...this.expected.filter((each) => each > frame)]);
    }
  }

  /** The output holds the frames up to this one, so the checkpoint need not keep the pictures that only they show. */
  async dropUpTo(frame: number): Promise<void> {
    for (const [name, lastUse] of this.lastUses) {
      if (lastUse > frame) return;
      this.lastUses.delete(name);
      await this.options.store.unfinished.drop(name);
    }
  }

  async close(): Promise<void> {
    const { tracing } = this;
    this.tracing = undefined;
    // A farm that has given every frame still has to clear its queue.
    if (tracing?.coming.size === 0) await tracing.next.catch(() => {});
    tracing?.stop.abort();
    await tracing?.pictures.return();
  }

  private async stored(name: EntryName, frame: number): Promise<Picture | undefined> {
    const packed = await this.options.store.read(name);
    return packed && unpackPicture(packed, frame);
  }

  /** A farm's pictures may come early. They wait in the store. */
  private async traced(wanted: EntryName, tracing: Tracing): Promise<Picture | undefined> {
    const { store, linear, signal, onTraced } = this.options;
    while (tracing.coming.has(wanted)) {
      signal.throwIfAborted();
      const { done, value } = await tracing.next;
      if (done) throw new Error(`Frame ${tracing.coming.get(wanted)} was never rendered.`);
      // One request is always ahead, so that tracing goes on while this picture is written.
      tracing.next = deferRejection(tracing.pictures.next());
      const { frame, packed } = value;
      const name = this.nameOf(frame);
      // After an edit, the picture that was asked for under its fingerprint has another name.
      if (!tracing.coming.delete(name)) return undefined;
      await store.keep(name, packed);
      await onTraced({ frame, name, bytes: packed.length, isEarly: name !== wanted });
      if (name !== wanted && !linear) continue;
      const picture = value.picture ?? (await unpackPicture(packed, frame));
      if (linear) await store.share(this.nameOf(frame, false), () => packPicture(withoutFloats(picture)));
      if (name === wanted) return picture;
    }
    return undefined;
  }
}

const withoutFloats = ({ frame, width, height, pixels }: Picture): Picture => ({ frame, width, height, pixels });

/** A failure surfaces when the promise is awaited, which may be late or never. */
function deferRejection<Value>(promise: Promise<Value>): Promise<Value> {
  promise.catch(() => {});
  return promise;
}
