// The named colour maps. Straight lines between these stops stay within one level in 255 of Matplotlib's tables.
// viridis and magma are from the BIDS colormap project (CC0), turbo is Google's (Copyright 2019 Google LLC, Apache
// License 2.0), coolwarm is Sandia's diverging map, and terrain is Matplotlib's.
import type { Value } from "../values.js";

export interface Stops {
  places: readonly number[];
  /** Red, green and blue: each has an sRGB level for each place. */
  channels: readonly (readonly Value[])[];
}

/** The stops are evenly spaced from 0 to 1 unless `places` are given. */
export const stopsOf = (colors: readonly (readonly Value[])[], places?: readonly number[]): Stops => ({
  places: places ?? colors.map((_, i) => i / (colors.length - 1 || 1)),
  channels: [0, 1, 2].map((channel) => colors.map((color) => color[channel])),
});

/** A map is read from its text when it is first used. */
function mapOf(text: string, places?: readonly number[]): () => Stops {
  let stops: Stops | undefined;
  const levelsOf = (hex: string): number[] => [0, 2, 4].map((at) => Number.parseInt(hex.slice(at, at + 2), 16) / 255);
  return () => {
    stops ??= stopsOf(text.trim().split(/\s+/).map(levelsOf), places);
    return stops;
  };
}

export const COLOR_MAPS: ReadonlyMap<string, () => Stops> = new Map(
  Object.entries({
    viridis: mapOf(`
    440154 46085c 471063 481769 481d6f 482475 472a7a 46307e 453781 433d84 414287 3f4889 3d4e8a
    3a538b 38598c 355e8d 33638d 31688e 2e6d8e 2c718e 2a768e 297b8e 27808e 25848e 23898e 218e8d
    20928c 1f978b 1e9c89 1fa188 21a585 24aa83 28ae80 2eb37c 35b779 3dbc74 46c06f 50c46a 5ac864
    65cb5e 70cf57 7cd250 89d548 95d840 a2da37 b0dd2f bddf26 cae11f d8e219 e5e419 f1e51d fde725`),
    magma: mapOf(`
    000004 02020b 050416 090720 0e0b2b 140e36 1a1042 21114e 29115a 311165 390f6e 420f75 4a1079
    52137c 5a167e 621980 6a1c81 721f81 792282 812581 892881 912b81 992d80 a1307e aa337d b2357b
    ba3878 c23b75 ca3e72 d2426f d9466b e04c67 e75263 ec5860 f1605d f4695c f7725c f97b5d fb8560
    fc8e64 fd9869 fea16e feaa74 feb47b febd82 fec68a fecf92 fed89a fde2a3 fdebac fcf4b6 fcfdbf`),
    turbo: mapOf(`
    30123b 36215f 3b2f80 3f3e9c 424bb5 4559cb 4666dd 4773eb 4680f6 458cfd 4099ff 38a5fb 2fb2f4
    27bee9 1fc9dd 1ad4d0 18ddc2 1ae4b6 22ebaa 2ff19b 3ff68a 52fa7a 65fd69 79fe59 8bff4b 9cfe40
    a9fb39 b7f735 c3f134 d0ea34 dbe236 e5d938 eecf3a f5c53a faba39 fdae35 fea130 fe932a fc8423
    f9751d f46617 ef5811 e84b0c e14109 d83706 ce2d04 c32503 b71d02 a91601 9b0f01 8b0902 7a0403`),
    coolwarm: mapOf(`
    3b4cc0 445acc 4d68d7 5775e1 6282ea 6c8ef1 779af7 82a5fb 8db0fe 98b9ff a3c2ff aec9fd b8d0f9
    c2d5f4 ccd9ee d5dbe6 dddddd e5d8d1 ecd3c5 f1ccb9 f5c4ad f7bba0 f7b194 f7a687 f49a7b f18d6f
    ec7f63 e57058 de604d d55042 cb3e38 c0282f b40426`),
    terrain: mapOf("333399 0099ff 00cc66 ffff99 805c54 ffffff", [0, 0.15, 0.25, 0.5, 0.75, 1]),
  }),
);
