// The kernel keeps its own copy of every texture. So that a large one is not in memory twice, ours waits on the disk.
import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Image } from "../../scene/material.js";
import { lazyImage } from "../../scene/texels.js";

const MAX_TEXELS_IN_MEMORY = 2048 * 2048;

const openFiles = new FinalizationRegistry<number>((descriptor) => closeSync(descriptor));

/** The same image. A large one's texels move to a temporary file with no name, which ends with it or the process. */
export function spilled(image: Image): Image {
  const { width, height } = image;
  const descriptor = width * height > MAX_TEXELS_IN_MEMORY ? writeNameless(image.data) : undefined;
  if (descriptor === undefined) return image;
  const read = readerOf(descriptor);
  openFiles.register(read, descriptor);
  return lazyImage(width, height, read);
}

/** Made apart from `spilled`, so that it holds on to nothing of the image. */
function readerOf(descriptor: number): (into: Uint8Array, offset: number) => void {
  return (into, offset) => {
    for (let done = 0; done < into.length; ) {
      const count = readSync(descriptor, into, done, into.length - done, offset + done);
      if (count === 0) throw new Error("A texture's temporary file has been cut short.");
      done += count;
    }
  };
}

/** Nothing if the temporary folder is full or read-only, and then memory has to do. */
function writeNameless(bytes: Uint8Array): number | undefined {
  const path = join(tmpdir(), `keyray-${randomUUID()}.texels`);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "wx+", 0o600);
    unlinkSync(path);
    writeFileSync(descriptor, bytes);
    return descriptor;
  } catch {
    if (descriptor !== undefined) closeSync(descriptor);
    return undefined;
  }
}
