/** How far a chord from sample `first` can go, up to `last`. It doubles until a chord fails, then halves. */
export function longestChord(first: number, last: number, fits: (first: number, end: number) => boolean): number {
  let good = first + 1;
  let bad = last + 1;
  while (bad - good > 1) {
    const tried = bad > last ? Math.min(last, 2 * good - first) : (good + bad) >> 1;
    if (fits(first, tried)) good = tried;
    else bad = tried;
  }
  return good;
}
