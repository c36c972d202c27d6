// Flat films for the overlay's benchmark.
import { seededRandom } from "./random.js";

const [ORANGE, TEAL] = ["#ff9f43", "#2ec4b6"];
const fadeAt = (start: number): string => `= smoothstep(${start}, ${start + 1}, t)`;
const TURN = "clamp((t - 6) / 4, 0, 1)";

/** bench/peers/lesson.py is the same film. */
export const lesson = (closing: string): object => ({
  ...{ duration: 16, fps: 30, size: "1080p", background: "#101820" },
  overlay: {
    title: { text: { string: "A circle makes a wave", size: 0.75 }, translate: [0, 3.2, 0], opacity: fadeAt(0) },
    chart: {
      opacity: fadeAt(3),
      children: {
        ring: { torus: { radius: 1.5, tube: 0.02 }, rotate: [90, 0, 0], translate: [-4, 0, 0] },
        axis: { rectangle: { size: [8, 0.04] }, translate: [2, 0, 0] },
        marks: { each: { i: 5 }, text: { string: "= fixed(90 * i, 0)", size: 0.3 }, translate: ["= 2 * i - 2", -2, 0] },
      },
    },
    arm: {
      ...{ color: ORANGE, visible: "= t >= 6", translate: [-4, 0, 0], rotate: [0, 0, `= 360 * ${TURN}`] },
      children: {
        line: { rectangle: { size: [1.5, 0.04] }, translate: [0.75, 0, 0] },
        dot: { circle: { radius: 0.1 }, translate: [1.5, 0, 0] },
      },
    },
    wave: {
      color: TEAL,
      tube: {
        ...{ radius: 0.02, draw: `= ${TURN}` },
        through: Array.from({ length: 17 }, (_, i) => [i / 2 - 2, 1.5 * Math.sin((i * Math.PI) / 8), 0]),
      },
    },
    closing: { text: { string: closing, size: 0.53 }, color: ORANGE, translate: [0, -3.1, 0], opacity: fadeAt(12) },
  },
});

const WORDS = ["vector", "slope", "area", "limit", "angle", "matrix", "prime", "orbit"];

/** Every second node is a word, and the others are shapes. Each sways on a path of its own, at about a unit a second, and turns. */
export function crowd(count: number, scale = 1): object {
  const random = seededRandom(1);
  const sway = (reach: number): string =>
    `= ${reach * (2 * random() - 1)} + sin(${0.5 + random()} * t + ${6 * random()})`;
  const shapes = [{ circle: { radius: 0.15 } }, { rectangle: { size: [0.5, 0.25] } }];
  const nodes = Array.from({ length: count }, (_, i) => ({
    ...(i % 2 === 0 ? { text: { string: WORDS[(i >> 1) % WORDS.length], size: 0.3 } } : shapes[(i >> 1) % 2]),
    color: `hsl(${Math.round(360 * random())} 70% 65%)`,
    scale,
    translate: [sway(6), sway(3), 0],
    rotate: [0, 0, `= ${60 * random() - 30} * t`],
  }));
  const overlay = Object.fromEntries(nodes.map((node, i) => [`n${i}`, node]));
  return { duration: 10, fps: 30, size: "1080p", background: "#101820", overlay };
}
