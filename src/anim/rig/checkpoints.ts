/** Shallower transforms are as quickly worked out from the root. */
export const DEEP = 32;
const NEAR_SPACING = 4;
const FAR_SPACING = 128;
/** In one generation. Two are kept. */
const MOST_ANSWERS = 32_768;

interface Link {
  readonly depth: number;
}

export const isCheckpoint = ({ depth }: Link): boolean => depth >= DEEP && depth % NEAR_SPACING === 0;

/**
 * Recent answers of some of a deep chain's links, each to a question of two numbers. The links below start from these and
 * not from the root, so that asking every link the same question costs time in proportion to their count.
 */
export class Checkpoints<Answer> {
  private young = new Map<Link, Map<number, Map<number, Answer>>>();
  private old: typeof this.young = new Map();
  private count = 0;

  get(link: Link, first: number, second: number): Answer | undefined {
    return this.young.get(link)?.get(first)?.get(second) ?? this.old.get(link)?.get(first)?.get(second);
  }

  /** Few are kept on the way to the link that was asked, or one long walk would push out everything else. */
  wants(link: Link, asked: Link): boolean {
    return isCheckpoint(link) && (asked.depth - link.depth < NEAR_SPACING || link.depth % FAR_SPACING === 0);
  }

  keep(link: Link, first: number, second: number, answer: Answer): void {
    if (++this.count > MOST_ANSWERS) [this.old, this.young, this.count] = [this.young, new Map(), 0];
    const ofLink = this.young.get(link) ?? new Map<number, Map<number, Answer>>();
    this.young.set(link, ofLink.set(first, (ofLink.get(first) ?? new Map<number, Answer>()).set(second, answer)));
  }
}
