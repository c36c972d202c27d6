// The kernel keeps its own copy of every texture. So that a large one is not in memory twice, ours waits on the disk.
import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Sharp } from "sharp";
import type { Image } from "../../scene/material.js";
import { lazyImage } from "../../scene/texels.js";

const MAX_TEXELS_IN_MEMORY = 2048 * 2048;
/** A file in libvips's own format is this header, and then the bare texels. */
const VIPS_HEADER_BYTES = 64;

const openFiles = new FinalizationRegistry<number>((descriptor) => closeSync(descriptor));

/**
 * Returns the same image. A large one's texels move to a temporary file with no name, which ends with it or the
 * process.
 */
export async function spilled(image: Image): Promise<Image> {
  return (await writeTemporary(image, 0, (path) => writeFileSync(path, image.data))) ?? image;
}

/** Decodes a large image straight into such a file, so that it never is in memory whole. It skips a small one. */
export function decodeSpilled(rgba: Sharp, size: Size): Promise<Image | undefined> {
  return writeTemporary(size, VIPS_HEADER_BYTES, (path) => rgba.toFile(path));
}

type Size = Pick<Image, "width" | "height">;

/**
 * Writes texels to a temporary file. It returns nothing if that fails, as in a full or read-only folder, and then
 * memory has to do.
 */
async function writeTemporary(
  { width, height }: Size,
  start: number,
  write: (path: string) => unknown,
): Promise<Image | undefined> {
  if (width * height <= MAX_TEXELS_IN_MEMORY) return undefined;
  const path = join(tmpdir(), `keyray-${randomUUID()}.v`);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "wx+", 0o600);
    await write(path);
    if (fstatSync(descriptor).size < start + 4 * width * height) throw new Error("The file is short.");
    rmSync(path);
    const read = readerOf(descriptor, start);
    openFiles.register(read, descriptor);
    return lazyImage(width, height, read);
  } catch {
    if (descriptor === undefined) return undefined;
    closeSync(descriptor);
    rmSync(path, { force: true });
    return undefined;
  }
}

/** The reader is made in a function of its own, so that its closure holds on to nothing of the image. */
function readerOf(descriptor: number, start: number): (into: Uint8Array, offset: number) => void {
  return (into, offset) => {
    for (let done = 0; done < into.length; ) {
      const count = readSync(descriptor, into, done, into.length - done, start + offset + done);
      if (count === 0) throw new Error("A texture's temporary file has been cut short.");
      done += count;
    }
  };
}
