// This file hashes everything that affects a tile of the overlay. A tile whose hash is unchanged is not redrawn.
import { exists } from "../../base/kernel/arrays";
import { ContourList } from "./contours";
import { Mark } from "./drawing";

/** Returns the tile's hash. It is never 0, which stands for a tile that has not been drawn. */
export function hashOf(tile: ContourList): u64 {
  let hash: u64 = 1;
  for (let i = 0; i < tile.count; i++) {
    const contour = tile.contours.at(i);
    if (i === 0 || tile.contours.at(i - 1).mark !== contour.mark) hash = withMark(hash, contour.mark);
    hash = withWord(hash, contour.end);
  }
  for (let i = 0; i < tile.pointCount; i++) hash = withVector(hash, tile.points.get(i));
  return hash | 1;
}

function withMark(before: u64, mark: Mark): u64 {
  let hash = withVector(before, f32x4(mark.from, mark.to, <f32>mark.kind, 0));
  for (let piece = mark.ramp; exists(piece); piece = piece.next) {
    hash = withWord(withVector(withVector(hash, piece.start), piece.end), reinterpret<u32>(piece.to));
  }
  if (!exists(mark.image)) return hash;
  for (let i = 0; i < 3; i++) hash = withVector(hash, mark.pointAt(mark.outline.pointCount + i));
  return withWord(hash, mark.image.serial);
}

function withVector(hash: u64, vector: v128): u64 {
  return withWord(withWord(hash, i64x2.extract_lane(vector, 0)), i64x2.extract_lane(vector, 1));
}

/** Mixes a word into the hash, with the mixing function of SplitMix64. */
function withWord(hash: u64, word: u64): u64 {
  let mixed = hash ^ word;
  mixed = (mixed ^ (mixed >> 30)) * (((<u64>0xbf58476d) << 32) | 0x1ce4e5b9);
  mixed = (mixed ^ (mixed >> 27)) * (((<u64>0x94d049bb) << 32) | 0x133111eb);
  return mixed ^ (mixed >> 31);
}
