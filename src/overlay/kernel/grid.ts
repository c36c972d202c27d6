// The overlay is drawn in tiles, and a row of tiles is a band. A tile's values are stored column by column, so that one
// vector holds four rows, and a running sum along the rows is a plain vector addition.

export const TILE_WIDTH = 32;
export const TILE_HEIGHT = 16;
export const TILE_PIXELS = TILE_WIDTH * TILE_HEIGHT;
/** A quad is four vertically adjacent pixels, one in each lane of a vector. A column of a tile has this many quads. */
export const COLUMN_QUADS = TILE_HEIGHT / 4;
export const TILE_QUADS = TILE_WIDTH * COLUMN_QUADS;

/**
 * An extent is a rectangle within a tile. `left` and `right` count pixels, and `top` and `bottom` count quads (four
 * rows of pixels each). `right` and `bottom` are one past the last.
 */
@unmanaged
export class Extent {
  left: i32;
  right: i32;
  top: i32;
  bottom: i32;

  clear(): void {
    this.left = TILE_WIDTH;
    this.top = COLUMN_QUADS;
    this.right = 0;
    this.bottom = 0;
  }

  include(other: Extent): void {
    this.left = min(this.left, other.left);
    this.top = min(this.top, other.top);
    this.right = max(this.right, other.right);
    this.bottom = max(this.bottom, other.bottom);
  }
}
