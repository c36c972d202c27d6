import { expect } from "vitest";

/** A bare sky changes from top to bottom, so only contrast along a row shows that there is a subject. */
export function expectSubject({ pixels, width, height }) {
  const contrasts = Array.from({ length: height }, (_, y) => {
    const reds = Array.from({ length: width }, (_, x) => pixels[4 * (y * width + x)]);
    return Math.max(...reds) - Math.min(...reds);
  });
  expect(contrasts.filter((contrast) => contrast > 80).length).toBeGreaterThan(height / 4);
}
