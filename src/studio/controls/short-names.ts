/** Returns each path's shortest tail that none of the others ends with. */
export function shortNames(paths: readonly string[]): string[] {
  const tails = paths.map((path) => path.split("/").map((_, first, steps) => steps.slice(first).join("/")));
  const counts = new Map<string, number>();
  for (const tail of tails.flat()) counts.set(tail, (counts.get(tail) ?? 0) + 1);
  return tails.map((own) => own.findLast((tail) => counts.get(tail) === 1) ?? own[0]);
}
