/** The levels of two frames in a row. */
export type Pair = (Uint8Array | Float32Array)[];

export interface Score {
  error: number;
  flicker: number;
}

/** Two independent renders stand for the truth: the product of the differences from each holds none of their noise. */
export function score([early, late]: Pair, [one, other]: Pair[]): Score {
  let [error, flicker] = [0, 0];
  for (let i = 0; i < early.length; i++) {
    const [a, b] = [early[i] - one[0][i], early[i] - other[0][i]];
    const [c, d] = [late[i] - one[1][i], late[i] - other[1][i]];
    error += (a * b + c * d) / 2;
    flicker += (c - a) * (d - b);
  }
  return { error: Math.sqrt(error / early.length), flicker: Math.sqrt(flicker / early.length) };
}
