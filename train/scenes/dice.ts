export type Triple = [number, number, number];

/** Seeded random choices, so that a scene's number names it for good. */
export class Dice {
  private state: number;

  constructor(seed: number) {
    this.state = Math.imul(seed + 1, 0x9e3779b1);
  }

  /** Mulberry32. */
  between(low = 0, high = 1): number {
    this.state = (this.state + 0x6d2b79f5) | 0;
    let bits = Math.imul(this.state ^ (this.state >>> 15), this.state | 1);
    bits ^= bits + Math.imul(bits ^ (bits >>> 7), bits | 61);
    return low + ((high - low) * ((bits ^ (bits >>> 14)) >>> 0)) / 2 ** 32;
  }

  /** Each doubling is as likely as any other. */
  scale(low: number, high: number): number {
    return low * (high / low) ** this.between();
  }

  chance(probability: number): boolean {
    return this.between() < probability;
  }

  pick<Item>(...items: Item[]): Item {
    return items[Math.floor(this.between(0, items.length))];
  }

  triple(each: (axis: number) => number): Triple {
    return [each(0), each(1), each(2)];
  }

  near(point: Triple, reach: number): Triple {
    return this.triple((axis) => point[axis] + this.between(-reach, reach));
  }

  color(): Triple {
    const [grey, tint] = [this.between(0.03, 0.9), this.between()];
    return this.triple(() => grey * (1 - tint) + tint * 0.9 * this.between() ** 2);
  }
}
