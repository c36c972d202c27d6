// The overlay is drawn in tiles, and a row of tiles is a band.

export const TILE_WIDTH = 32;
export const TILE_HEIGHT = 16;
