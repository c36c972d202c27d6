/** Hands out each name once: the second `arm` is `arm_2`. */
export class UniqueNames {
  private readonly taken: Set<string>;
  private readonly lastSuffix = new Map<string, number>();

  constructor(taken: Iterable<string> = []) {
    this.taken = new Set(taken);
  }

  claim(wanted: string): string {
    let name = wanted;
    let suffix = this.lastSuffix.get(wanted) ?? 1;
    while (this.taken.has(name)) name = `${wanted}_${++suffix}`;
    this.lastSuffix.set(wanted, suffix);
    this.taken.add(name);
    return name;
  }
}

/** A name from a file, as a node may have it. */
export function nodeName(name: string): string {
  return name
    .normalize()
    .trim()
    .replace(/[/\p{Cc}]/gu, "_");
}
