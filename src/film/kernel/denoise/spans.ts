import { Arena, create } from "../../../base/kernel/arena";
import { Grid, newGrid } from "./grid";

/**
 * This divides each row of an image into spans of adjacent pixels. In a span, either all the pixels are plain (of one
 * colour, with no noise), or none is.
 */
@unmanaged
export class Spans {
  /**
   * For each cell (a square of pixels), this holds the column of cells just past the end of the span that contains it.
   * The number is negated if the span is of one colour.
   */
  ends: Grid;
  /** A cell is 2 ^ this many pixels wide. */
  shift: i32;

  /** Records that the cells from `first` up to `end`, in row `y` of cells, form one span. */
  set(first: i32, end: i32, y: i32, isPlain: bool): void {
    for (let x = first; x < end; x++) store<i32>(this.ends.at(x, y), isPlain ? -end : end);
  }

  /** Resizes to `width` by `height` cells, and makes each whole row one span that is not plain. */
  reset(width: i32, height: i32): void {
    this.ends.resize(width, height);
    for (let y = 0; y < height; y++) this.set(0, width, y, false);
  }

  isPlain(x: i32, y: i32): bool {
    return this.signedEnd(x, y) < 0;
  }

  endOf(x: i32, y: i32): i32 {
    return abs(this.signedEnd(x, y)) << this.shift;
  }

  /** Returns a view of the same spans for an image of higher resolution, in which a cell is 2 ^ `shift` pixels wide. */
  enlarged(arena: Arena, shift: i32): Spans {
    const spans = create<Spans>(arena);
    spans.ends = this.ends;
    spans.shift = shift;
    return spans;
  }

  private signedEnd(x: i32, y: i32): i32 {
    return load<i32>(this.ends.at(x >> this.shift, y >> this.shift));
  }
}

/** Makes the spans for an image of `width` × `height` cells. `reset` must be called before they are used. */
export function newSpans(arena: Arena, width: i32, height: i32): Spans {
  const spans = create<Spans>(arena);
  spans.ends = newGrid(arena, width, height, sizeof<i32>());
  return spans;
}

/**
 * Calls `fill` for each span of row `y`, from its `first` pixel up to its `end`. For a span of one colour, `fill` is
 * given only the middle pixel, which `repeat` then copies along the span. Both may write up to three pixels past their
 * `end`, because the next span to the right is filled afterwards.
 */
export function fillRow<Job>(
  job: Job,
  spans: Spans,
  y: i32,
  fill: (job: Job, first: i32, end: i32, y: i32) => void,
  repeat: (job: Job, first: i32, end: i32, y: i32) => void,
): void {
  for (let first = 0; first < spans.ends.width << spans.shift; first = spans.endOf(first, y)) {
    const end = spans.endOf(first, y);
    if (spans.isPlain(first, y)) {
      fill(job, (first + end) >> 1, ((first + end) >> 1) + 1, y);
      repeat(job, first, end, y);
    } else {
      fill(job, first, end, y);
    }
  }
}
