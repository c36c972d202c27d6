import type { Picture } from "../../scene/picture.js";

/** Makes a picture smaller. Each new pixel is the mean of the old ones that it covers, weighed by their alpha. */
export function shrink({ frame, pixels, ...from }: Picture, [width, height]: readonly [number, number]): Picture {
  const small = new Uint8Array(4 * width * height);
  const edge = (at: number, length: number, old: number): number => Math.floor((at * old) / length);
  for (let y = 0, to = 0; y < height; y++) {
    const [top, bottom] = [edge(y, height, from.height), edge(y + 1, height, from.height)];
    for (let x = 0; x < width; x++, to += 4) {
      const left = edge(x, width, from.width);
      const right = edge(x + 1, width, from.width);
      let red = 0;
      let green = 0;
      let blue = 0;
      let alpha = 0;
      for (let row = top; row < bottom; row++) {
        for (let at = 4 * (row * from.width + left); at < 4 * (row * from.width + right); at += 4) {
          const weight = pixels[at + 3];
          red += weight * pixels[at];
          green += weight * pixels[at + 1];
          blue += weight * pixels[at + 2];
          alpha += weight;
        }
      }
      if (alpha === 0) continue;
      small[to] = red / alpha + 0.5;
      small[to + 1] = green / alpha + 0.5;
      small[to + 2] = blue / alpha + 0.5;
      small[to + 3] = alpha / ((bottom - top) * (right - left)) + 0.5;
    }
  }
  return { frame, width, height, pixels: small };
}
