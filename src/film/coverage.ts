// The exact share of each pixel that polygons cover. Each edge adds its signed area to the cells that it crosses, and a
// running sum along the row does the rest, as in FreeType's and stb_truetype's rasterizers.

export class Coverage {
  private readonly cells: Float32Array;

  constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    this.cells = new Float32Array((width + 2) * height);
  }

  /** Points are x, y, x, y, ... Outlines all run one way, and holes the other. */
  addPolygon(points: readonly number[], scale: number, left: number, top: number): void {
    for (let i = 0, last = points.length - 2; i < points.length; last = i, i += 2) {
      this.addEdge(
        left + scale * points[last],
        top + scale * points[last + 1],
        left + scale * points[i],
        top + scale * points[i + 1],
      );
    }
  }

  /** Calls `visit` for each pixel that is covered at all. */
  each(visit: (pixel: number, share: number) => void): void {
    const { width, height, cells } = this;
    for (let y = 0; y < height; y++) {
      let sum = 0;
      for (let x = 0; x < width; x++) {
        sum += cells[y * (width + 2) + x];
        const share = Math.abs(sum);
        if (share > 1e-4) visit(y * width + x, share > 1 - 1e-4 ? 1 : share);
      }
    }
  }

  private addEdge(x0: number, y0: number, x1: number, y1: number): void {
    if (y0 === y1) return;
    const [high, low] = [Math.max(Math.min(y0, y1), 0), Math.min(Math.max(y0, y1), this.height)];
    const xAt = (y: number): number => x0 + ((x1 - x0) * (y - y0)) / (y1 - y0);
    for (let row = Math.floor(high); row < low; row++) {
      const [from, to] = [Math.max(row, high), Math.min(row + 1, low)];
      const [left, right] = [Math.min(xAt(from), xAt(to)), Math.max(xAt(from), xAt(to))];
      const drop = y1 > y0 ? to - from : from - to;
      const partOf = (start: number, end: number): number =>
        right > left ? (drop * (end - start)) / (right - left) : drop;
      const at = row * (this.width + 2);
      // What lies left of the picture counts for the whole row.
      if (left < 0) this.cells[at] += partOf(left, Math.min(right, 0));
      for (let x = Math.max(Math.floor(left), 0); x <= right && x < this.width; x++) {
        const [start, end] = [Math.max(x, left), Math.min(x + 1, right)];
        const middle = (start + end) / 2 - x;
        this.cells[at + x] += partOf(start, end) * (1 - middle);
        this.cells[at + x + 1] += partOf(start, end) * middle;
      }
    }
  }
}
