// This tests every ray against every object. It is the oracle that the other accelerators are tested against.

import { Piece } from "./instance";
import { enterPiece, intersectPrimitive, primitiveCount } from "./primitive";
import { Ray, wantsAny } from "./ray";
import { World } from "./world";

export function traceExhaustively<Search>(world: World, ray: Ray): bool {
  let found = false;
  for (let i = 0; i < world.still.count && !(found && wantsAny<Search>()); i++) {
    if (testAll<Search>(ray, world.still.pieces.get(i), true)) found = true;
  }
  for (let i = 0; i < world.moverCount && !(found && wantsAny<Search>()); i++) {
    if (testAll<Search>(ray, world.movers.get(i).at(ray.frame).at(ray.time), false)) found = true;
  }
  return found;
}

function testAll<Search>(ray: Ray, piece: Piece, isStill: bool): bool {
  if (!enterPiece(ray, piece, isStill)) return false;
  let found = false;
  for (let primitive = 0; primitive < primitiveCount(piece.instance); primitive++) {
    if (intersectPrimitive<Search>(ray, piece, primitive)) found = true;
  }
  return found;
}
