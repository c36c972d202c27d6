// Where one render finds and keeps entries: in its own checkpoint, from which nothing is evicted, and in the cache.
import type { Cache } from "../cache/cache.js";
import type { EntryName } from "../cache/entries.js";
import type { UnfinishedRender } from "./unfinished-render.js";

export type Origin = "this render" | "unfinished" | "cache";

export class EntryStore {
  /** It finds and keeps nothing once a program has edited the scene in mid-render, since fingerprints are then stale. */
  isBypassed = false;
  /** After one entry has let it down, it reads the others before it plans on them. */
  private isWary = false;
  private readonly lost = new Set<EntryName>();
  private readonly kept = new Set<EntryName>();

  constructor(
    readonly unfinished: UnfinishedRender,
    private readonly cache?: Cache,
  ) {}

  /** An entry that is found may still be gone or damaged when it is read. It is then not found again. */
  async find(name: EntryName): Promise<Origin | undefined> {
    if (this.isBypassed || this.lost.has(name)) return undefined;
    for (const [origin, holder] of [["unfinished", this.unfinished] as const, ["cache", this.cache] as const]) {
      if (this.isWary ? await holder?.read(name) : holder?.has(name)) {
        return this.kept.has(name) ? "this render" : origin;
      }
    }
    return undefined;
  }

  async read(name: EntryName): Promise<Uint8Array | undefined> {
    if (this.isBypassed) return undefined;
    const unfinished = await this.unfinished.read(name);
    // The render that made it may have been killed before it reached the cache, or have had none.
    if (unfinished && !this.cache?.has(name)) await this.cache?.write(name, unfinished);
    const content = unfinished ?? (await this.cache?.read(name));
    if (content) return content;
    this.lost.add(name);
    this.isWary = true;
    return undefined;
  }

  async keep(name: EntryName, content: Uint8Array): Promise<void> {
    if (this.isBypassed) return;
    this.kept.add(name);
    await this.unfinished.keep(name, content);
    await this.cache?.write(name, content);
    this.lost.delete(name);
  }

  /** For an entry that only a later render can use. */
  async share(name: EntryName, make: () => Promise<Uint8Array>): Promise<void> {
    if (!this.isBypassed) await this.cache?.write(name, await make());
  }
}
