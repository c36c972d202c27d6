// This file finds which of an image's channels need a summed-area table. A channel that is constant (flat), or the same
// as red, needs none.

import { Arena, create } from "../../../base/kernel/arena";
import { Bitmap, Encoding } from "./bitmap";

const CHANNELS = 4;
const GREEN = 1;
const BLUE = 2;
const ALPHA = 3;
/** These byte indices make a swizzle read lane 0. Adding `NEXT_LANE_BYTES` moves it on by one lane. */
const FIRST_LANE_BYTES = 0x03020100;
const NEXT_LANE_BYTES = 0x04040404;

@unmanaged
export class Channels {
  /**
   * These swizzles go from RGBA to the channels that the table stores, and back. A constant channel comes back as 0.
   */
  packing: v128 = i32x4.splat(0);
  unpacking: v128 = i32x4.splat(0);
  /** This mask is set in the lanes of the flat channels, which have one value all over the image. */
  flat: v128 = i32x4.splat(0);
  stored: i32 = 0;

  pack(rgba: v128): v128 {
    return i8x16.swizzle(rgba, this.packing);
  }

  unpack(packed: v128): v128 {
    return i8x16.swizzle(packed, this.unpacking);
  }
}

export function findChannels(arena: Arena, bitmap: Bitmap): Channels {
  const first = bitmap.texel(0, 0);
  let unlikeFirst: u32 = 0;
  let unlikeRed: u32 = 0;
  for (let y = 0; y < bitmap.height; y++) {
    for (let x = 0; x < bitmap.width; x++) {
      const texel = bitmap.texel(x, y);
      unlikeFirst |= texel ^ first;
      unlikeRed |= texel ^ ((texel & 0xff) * 0x01010101);
    }
  }
  // Where alpha varies, even a constant colour varies once it is weighted by alpha, so no channel counts as constant.
  if (bitmap.encoding === Encoding.SrgbAlpha && byteOf(unlikeFirst, ALPHA) !== 0) unlikeFirst = u32.MAX_VALUE;

  const channels = create<Channels>(arena);
  channels.unpacking = i32x4.splat(-1);
  for (let channel = 0; channel < CHANNELS; channel++) {
    if (byteOf(unlikeFirst, channel) === 0) {
      channels.flat = withLane(channels.flat, channel, -1);
    } else if ((channel === GREEN || channel === BLUE) && byteOf(unlikeRed, channel) === 0) {
      channels.unpacking = withLane(channels.unpacking, channel, laneBytes(0));
    } else {
      channels.packing = withLane(channels.packing, channels.stored, laneBytes(channel));
      channels.unpacking = withLane(channels.unpacking, channel, laneBytes(channels.stored));
      channels.stored++;
    }
  }
  return channels;
}

function byteOf(texel: u32, channel: i32): u32 {
  return (texel >> (8 * channel)) & 0xff;
}

function laneBytes(lane: i32): i32 {
  return FIRST_LANE_BYTES + lane * NEXT_LANE_BYTES;
}

function withLane(lanes: v128, lane: i32, value: i32): v128 {
  return v128.bitselect(i32x4.splat(value), lanes, i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(lane)));
}
