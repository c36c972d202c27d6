// Ways to an image's texels that do not need all of them in memory at once.
import type { Image } from "./material.js";

/** Fills `into` with an image's bytes from `offset` on. */
type ReadTexels = (into: Uint8Array, offset: number) => void;

const BAND_BYTES = 1 << 22;

const readers = new WeakMap<Image, ReadTexels>();
const linearVersions = new WeakMap<Image, Image>();

/** An image whose `data` is read only when someone asks for it. From then on it is like any other. */
export function lazyImage(width: number, height: number, read: ReadTexels): Image {
  let data: Uint8Array | undefined;
  const image: Image = {
    width,
    height,
    get data(): Uint8Array {
      if (data) return data;
      const all = new Uint8Array(4 * width * height);
      read(all, 0);
      image.data = all;
      return all;
    },
    set data(value: Uint8Array) {
      data = value;
      readers.delete(image);
    },
  };
  readers.set(image, read);
  return image;
}

export const isLazyImage = (value: object): value is Image => readers.has(value as Image);

export function byteLengthOf(image: Image): number {
  return readers.has(image) ? 4 * image.width * image.height : image.data.length;
}

/** The image's RGBA bytes, some whole rows at a time. Each band lasts only until the next is asked for. */
export function* bandsOf(image: Image): Generator<Uint8Array> {
  const [rowBytes, length] = [4 * image.width, byteLengthOf(image)];
  const bandBytes = rowBytes * Math.ceil(BAND_BYTES / rowBytes);
  const read = readers.get(image);
  const buffer = read && new Uint8Array(bandBytes);
  for (let offset = 0; offset < length; offset += bandBytes) {
    const band = buffer?.subarray(0, length - offset) ?? image.data.subarray(offset, offset + bandBytes);
    read?.(band, offset);
    yield band;
  }
}

export function isOpaque(image: Image): boolean {
  for (const band of bandsOf(image)) for (let i = 3; i < band.length; i += 4) if (band[i] < 255) return false;
  return true;
}

/** For a file that says what its values are, so that its codes depend on whether it is used as a colour map. */
export function setLinearVersion(image: Image, linear: Image): void {
  linearVersions.set(image, linear);
}

/** The image as a map that is not of colour should read it. */
export const linearVersionOf = (image: Image): Image => linearVersions.get(image) ?? image;
