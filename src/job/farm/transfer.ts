// Files go through Redis in chunks, and only when a worker asks because its cache lacks them.
import { resolve } from "node:path";
import type { FileSource } from "../../base/files.js";
import { digest } from "../digest.js";
import type { Provenance } from "../provenance.js";
import type { FarmStore } from "./farm-store.js";
import type { FileCache } from "./file-cache.js";
import type { SentFile } from "./messages.js";
import { poll } from "./waiting.js";

const CHUNK_BYTES = 4 << 20;
const POLL_MS = 25;

/** Forward slashes mean the same on every system. */
export const portable = (path: string): string => path.replaceAll("\\", "/");

function chunkNames(file: SentFile): string[] {
  return Array.from({ length: Math.ceil(file.size / CHUNK_BYTES) }, (_, index) => `${file.digest}.${index}`);
}

/** Reads the scene's files into memory, so that a late worker can have them though the user has edited them since. */
export async function packFiles(
  provenance: Provenance,
): Promise<{ files: SentFile[]; chunks: Map<string, Uint8Array> }> {
  const files: SentFile[] = [];
  const chunks = new Map<string, Uint8Array>();
  for (const [path, { named, content }] of provenance.files) {
    const bytes = await provenance.source.read(named);
    if (digest(bytes) !== content) throw new Error(`${named} changed after it was loaded. Start the render again.`);
    const file = { path: portable(path), digest: content, size: bytes.length };
    files.push(file);
    for (const [index, name] of chunkNames(file).entries()) {
      chunks.set(name, bytes.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES));
    }
  }
  return { files, chunks };
}

interface FetchOptions {
  store: FarmStore;
  cache: FileCache;
  signal: AbortSignal;
  warn(message: string): void;
}

/** A source that holds the sent files and nothing else. No path in it ever reaches the disk. */
export async function fetchFiles(files: readonly SentFile[], options: FetchOptions): Promise<FileSource> {
  const { store, cache, warn } = options;
  const sent = new Map<string, Uint8Array>();
  const missing: SentFile[] = [];
  for (const file of files) {
    const cached = await cache.get(file.digest);
    if (cached) sent.set(resolve(file.path), cached);
    else missing.push(file);
  }
  for (const file of missing) await store.requestChunks(chunkNames(file));
  for (const file of missing) {
    const bytes = await download(file, options);
    await cache.put(bytes).catch((error) => warn(`A file was not cached. ${error.message}`));
    sent.set(resolve(file.path), bytes);
  }
  return {
    async read(path: string): Promise<Uint8Array> {
      const bytes = sent.get(resolve(portable(path)));
      if (!bytes) throw Object.assign(new Error(`${path} was not sent with the render.`), { code: "ENOENT" });
      return bytes;
    },
  };
}

async function download(file: SentFile, { store, signal }: FetchOptions): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  for (const name of chunkNames(file)) {
    // It keeps asking, since a Redis that restarts may forget that it did.
    const ask = async (): Promise<Uint8Array | null> =>
      (await store.chunk(name)) ?? store.requestChunks([name]).then(() => null);
    chunks.push(await poll(ask, POLL_MS, signal));
  }
  const bytes = Buffer.concat(chunks);
  if (digest(bytes) !== file.digest) throw new Error(`${file.path} arrived damaged.`);
  return bytes;
}
