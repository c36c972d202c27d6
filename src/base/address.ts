// Typed places in the kernel's memory. The types cost nothing as the program runs: an address is a number.
import type { Points, Values } from "./kernel-types.js";

declare const target: unique symbol;

/** Where a `Target` lies in the kernel's memory. Zero stands for nothing. */
export type Address<Target = unknown> = 0 | (number & { readonly [target]: Target });

export type NumberArray = Float32Array | Float64Array | Int32Array | Uint32Array | Uint16Array | Uint8Array;

/** The kernel's arrays that a typed array can stand for. */
export type ArrayOf<View extends NumberArray> = View extends Float32Array
  ? Values<"f32"> & Values<"v128"> & Points
  : View extends Float64Array
    ? Values<"f64">
    : View extends Int32Array
      ? Values<"i32">
      : View extends Uint32Array
        ? Values<"u32"> & Values<"i32"> & Values<"usize">
        : View extends Uint16Array
          ? Values<"u16">
          : Values<"u8"> & Values<"bool">;

/** The one way to make an address of a number, or of another type's address. Nothing checks it, so use it sparingly. */
export function uncheckedAddress<Target>(place: number): Address<Target> {
  return place as Address<Target>;
}

/** The address of a typed array that lies in the kernel's memory. */
export function addressOf<View extends NumberArray>(view: View): Address<ArrayOf<View>> {
  return uncheckedAddress(view.byteOffset);
}
