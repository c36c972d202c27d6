// This byte stream lists the surfaces that each camera ray hit, for consecutive pixels. It is part of the file format
// of a baked shot, which docs/late-binding.md defines.

import { Values } from "../../../base/kernel/arrays";

/**
 * A ray's list of surfaces ends with one of these bytes. `NOTHING_BEHIND` says that the ray then leaves the scene.
 * `UNKNOWN_BEHIND` says that it was traced no further, so more surfaces may lie behind.
 */
export const NOTHING_BEHIND = 0;
export const UNKNOWN_BEHIND = 1;
/** In the stream, this byte is followed by the numbers of the instance and the primitive that a ray hit. */
const NEW_SURFACE = 2;
/** The byte `FIRST_KNOWN + i` repeats the i-th surface, from 0, that was written with `NEW_SURFACE` in this pixel. */
const FIRST_KNOWN = 3;
export const MAX_KNOWN = 256 - FIRST_KNOWN;

/** A key names a surface by its instance's number, in the high 32 bits, and its primitive's, in the low. */
export type SurfaceKey = i64;

export function surfaceKey(instance: i32, primitive: i32): SurfaceKey {
  return ((<i64>instance) << 32) | <i64>(<u32>primitive);
}

export function instanceOf(key: SurfaceKey): u32 {
  return <u32>(key >> 32);
}

export function primitiveOf(key: SurfaceKey): u32 {
  return <u32>key;
}

/** This writes or reads the list of surfaces that each camera ray hit, ray after ray and pixel after pixel. */
@unmanaged
export class StoredRayStream {
  bytes: Values<u8>;
  at: i32;
  /** Reading stops at this byte, and gives `NOTHING_BEHIND` from there on. */
  end: i32;
  known: Values<SurfaceKey>;
  private knownCount: i32;
  /** This is the surface that `read` last found. */
  surface: SurfaceKey;

  startPixel(): void {
    this.knownCount = 0;
  }

  writeSurface(key: SurfaceKey): void {
    for (let i = 0; i < this.knownCount; i++) {
      if (this.known.get(i) !== key) continue;
      this.writeByte(FIRST_KNOWN + i);
      return;
    }
    this.writeByte(NEW_SURFACE);
    this.writeNumber(instanceOf(key));
    this.writeNumber(primitiveOf(key));
    this.remember(key);
  }

  writeByte(byte: i32): void {
    this.bytes.set(this.at++, <u8>byte);
  }

  /** Reads one code: `NOTHING_BEHIND`, `UNKNOWN_BEHIND`, or a greater one for a surface, which is left in `surface`. */
  read(): i32 {
    const code = this.readByte();
    if (code >= FIRST_KNOWN) this.surface = this.known.get(code - FIRST_KNOWN);
    if (code !== NEW_SURFACE) return code;
    const instance = this.readNumber();
    this.surface = surfaceKey(instance, this.readNumber());
    this.remember(this.surface);
    return code;
  }

  private remember(key: SurfaceKey): void {
    if (this.knownCount < MAX_KNOWN) this.known.set(this.knownCount++, key);
  }

  /** Writes a number seven bits to a byte, lowest first. A byte's top bit says that more follow. */
  private writeNumber(value: u32): void {
    for (; value >= 128; value >>= 7) this.writeByte(value | 128);
    this.writeByte(value);
  }

  private readNumber(): i32 {
    let value = 0;
    for (let shift = 0, byte = 128; byte >= 128; shift += 7) {
      byte = this.readByte();
      value |= (byte & 127) << shift;
    }
    return value;
  }

  private readByte(): i32 {
    return this.at < this.end ? this.bytes.get(this.at++) : NOTHING_BEHIND;
  }
}
