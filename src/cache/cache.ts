// What finished renders leave for later ones. Any number of processes may share it with no lock, and no fault in it is an error.
import { chmodSync, readdirSync, rmSync, statfsSync, statSync, utimesSync } from "node:fs";
import { join, resolve } from "node:path";
import { systemReason } from "../base/file-errors.js";
import { makeFolder } from "../video/output-files.js";
import { Entries, type EntryName, PRIVATE } from "./entries.js";
import { bytesOf, evictionOrder, type HeldEntry, type Room, victimsOf } from "./eviction.js";
import { cacheLimit } from "./location.js";

/** Another version of the entries' format gets another folder, so that none is misread. */
const FOLDER = "frames-v1";
/** Listing more than this many would slow every render. */
const MAX_ENTRIES = 50_000;
/** The cache leaves free this share of its disk, up to so many bytes. */
const RESERVE = { share: 0.1, bytes: 5e9 };
/** A render lists the folder again when it has written this share of the limit, to learn what others have. */
const LISTING_SHARE = 1 / 16;
/** A partial file that is this old was left by a render that was killed. */
const ABANDONED_MS = 10 * 60_000;

export interface CacheUsage {
  bytes: number;
  pictures: number;
  segments: number;
}

export class Cache {
  readonly folder: string;
  private readonly entries: Entries;
  private readonly isOurs: boolean;
  private held?: { entries: Map<string, HeldEntry>; bytes: number; room: Room; written: number };
  private since = Date.now();
  private hasWarned = false;

  constructor(
    folder: string,
    private readonly warn: (message: string) => void = () => {},
    readonly limit = cacheLimit(),
  ) {
    this.folder = resolve(folder);
    this.entries = new Entries(join(this.folder, FOLDER));
    this.isOurs = this.makePrivate();
  }

  /** Begins a new piece of work, for which the entries that earlier work used may make way. */
  startAfresh(): void {
    this.startNext();
    this.held = undefined;
  }

  /** As `startAfresh`, for one of a series. It does not list the folder again, which takes longer as the series fills it. */
  startNext(): void {
    this.since = Date.now();
  }

  /** Whether there is such an entry. It then counts as in use, and does not make way for this render's others. */
  has(name: EntryName): boolean {
    if (!this.isOurs || !this.entries.has(name)) return false;
    const [now, known] = [new Date(), this.held?.entries.get(name)];
    if (known) known.usedAt = now.getTime();
    attempt(() => utimesSync(this.entries.pathOf(name), now, now));
    return true;
  }

  /** Gives nothing for an entry that is absent or damaged. */
  async read(name: EntryName): Promise<Uint8Array | undefined> {
    if (!this.has(name)) return undefined;
    const content = await this.entries.read(name);
    if (!content) await this.entries.remove(name);
    return content;
  }

  /** Keeps the entry if room can be made for it. */
  async write(name: EntryName, content: Uint8Array): Promise<void> {
    if (!this.isOurs || this.limit === 0) return;
    try {
      await makeFolder(this.entries.folder, PRIVATE.folder);
      if (!(await this.makeRoom({ name, bytes: content.length + 32, usedAt: Date.now() }))) return;
      await this.entries.write(name, content);
      this.has(name); // A file system's own clock may lag behind `since`.
    } catch (error) {
      this.warnOnce(`it cannot be written: ${systemReason(error)}`);
    }
  }

  /** Brings the cache within its limit, which other renders may have passed unseen. */
  async trim(): Promise<void> {
    this.held = undefined;
    if (this.isOurs) await this.makeRoom();
  }

  usage(): CacheUsage {
    const held = this.list();
    const count = (ending: string): number => held.filter(({ name }) => name.endsWith(ending)).length;
    return { bytes: bytesOf(held), pictures: count(".picture"), segments: count(".segment") };
  }

  /** Removes the entries, and nothing else that the folder may hold. */
  clear(): void {
    rmSync(this.entries.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  private async makeRoom(newcomer?: HeldEntry): Promise<boolean> {
    if (!this.held || this.held.written > LISTING_SHARE * this.held.room.bytes) {
      const listed = this.list();
      const [entries, bytes] = [new Map(listed.map((entry) => [entry.name, entry])), bytesOf(listed)];
      this.held = { entries, bytes, room: this.roomFor(bytes), written: 0 };
    }
    const { held } = this;
    const { entries, room } = held;
    const wanted = { bytes: held.bytes + (newcomer?.bytes ?? 0), entries: entries.size + (newcomer ? 1 : 0) };
    const victims =
      victimsOf(wanted, [], room) ??
      victimsOf(wanted, evictionOrder([...entries.values()], room, this.since, newcomer?.name), room);
    if (!victims) return false;
    for (const { name } of victims) entries.delete(name);
    if (newcomer) entries.set(newcomer.name, newcomer);
    held.bytes = wanted.bytes - bytesOf(victims);
    held.written += newcomer?.bytes ?? 0;
    for (const { name } of victims) await this.entries.remove(name);
    return true;
  }

  private roomFor(held: number): Room {
    const disk = attempt(() => statfsSync(this.entries.folder));
    // Some file systems report no size at all.
    if (!disk?.blocks) return { bytes: this.limit, entries: MAX_ENTRIES };
    const reserve = Math.min(RESERVE.share * disk.blocks * disk.bsize, RESERVE.bytes);
    const onDisk = Math.max(0, held + disk.bavail * disk.bsize - reserve);
    return { bytes: Math.min(this.limit, onDisk), entries: MAX_ENTRIES };
  }

  /** It also clears away the partial files of renders that were killed. */
  private list(): HeldEntry[] {
    return (attempt(() => readdirSync(this.entries.folder)) ?? []).flatMap((name) => {
      const status = attempt(() => statSync(this.entries.pathOf(name)));
      if (!status) return [];
      if (name.endsWith(".partial") && Date.now() - status.mtimeMs > ABANDONED_MS) {
        attempt(() => rmSync(this.entries.pathOf(name)));
        return [];
      }
      return { name, bytes: status.size, usedAt: Math.round(status.mtimeMs) };
    });
  }

  /** A folder that CI has unpacked may have lost its mode. One that is another user's could hold any frames at all. */
  private makePrivate(): boolean {
    const [status, user] = [attempt(() => statSync(this.entries.folder)), process.getuid?.()];
    if (!status || user === undefined) return true;
    if (status.uid !== user && user !== 0) {
      this.warnOnce("it belongs to another user");
      return false;
    }
    if (status.mode & 0o077) attempt(() => chmodSync(this.entries.folder, status.mode & PRIVATE.folder));
    return true;
  }

  private warnOnce(reason: string): void {
    if (!this.hasWarned) this.warn(`The cache at ${this.folder} keeps nothing new, since ${reason}.`);
    this.hasWarned = true;
  }
}

/** Another process may take any file away at any moment. */
function attempt<Result>(work: () => Result): Result | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
