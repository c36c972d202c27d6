// What stands and moves in a random scene.
import { ASSET_COUNT } from "./assets.js";
import type { Dice, Triple } from "./dice.js";

export type Fields = Record<string, unknown>;

/** Motion is keyed over this many frames. */
export const SPAN = 8;

export const going = (from: Fields, to: Fields): Fields[] => [
  { at: 0, ...from },
  { at: `${SPAN}f`, ...to },
];

export const asset = (dice: Dice, ending: string): string => `${Math.floor(dice.between(0, ASSET_COUNT))}.${ending}`;

/** `tiling` is about how many times a texture should fit across it. */
export function opaque(dice: Dice, tiling = 1): Fields {
  const finish = { roughness: dice.between(0.12, 0.7), specular: dice.pick(0, 0, 1, 1, 1) };
  if (dice.chance(0.08))
    return { color: dice.color(), ...finish, ...dice.pick<Fields>({ clearcoat: 1 }, { sheen: dice.color() }) };
  if (dice.chance(0.12))
    return { color: dice.color(), ...finish, normalTexture: { image: asset(dice, "normals.png"), repeat: tiling } };
  if (dice.chance(0.65)) return { color: dice.color(), ...finish };
  const repeat = Math.ceil(tiling * dice.scale(0.7, 6));
  const pattern = dice.chance(0.45) ? { checker: [dice.color(), dice.color()] } : { image: asset(dice, "png") };
  return { color: [1, 1, 1], texture: { ...pattern, repeat }, ...finish };
}

export function material(dice: Dice): Fields {
  const kind = dice.between();
  const pale = dice.color().map((value) => 0.4 + 0.6 * value);
  if (kind < 0.14) return { color: pale, metallic: 1, roughness: 0.5 * dice.between() ** 2 };
  if (kind < 0.23) return { color: dice.pick([1, 1, 1], pale), transmission: 1, roughness: dice.pick(0, 0, 0, 0.2) };
  if (kind < 0.25) return { ...opaque(dice), opacity: dice.between(0.2, 0.8) };
  if (kind < 0.26) return { color: dice.color(), unlit: true };
  if (kind > 0.29) return opaque(dice);
  const strength = dice.scale(0.5, 30);
  return { emission: dice.color().map((value) => value * strength) };
}

export function shape(dice: Dice, size: number): Fields {
  const lumpy = { model: { file: asset(dice, "obj"), smooth: dice.pick(0, 180) }, scale: size };
  return dice.pick<Fields>(
    lumpy,
    lumpy,
    lumpy,
    { sphere: { radius: size / 2 } },
    { sphere: { radius: size / 2 } },
    { box: { size: dice.triple(() => size * dice.scale(0.1, 1.6)) } },
    { box: { size: dice.triple(() => size * dice.scale(0.3, 1.6)) } },
    { cylinder: { radius: size * dice.scale(0.05, 0.5), height: size * dice.between(0.3, 2) } },
    { cylinder: { radius: dice.scale(0.003, 0.04), height: dice.between(1, 3) } },
    { torus: { radius: size / 2, tube: size * dice.between(0.03, 0.2) } },
    {
      text: {
        string: dice.pick("keyray", "Wg", "8%"),
        size,
        weight: dice.pick(200, 800),
        ...dice.pick<Fields>({}, { depth: 0.2 * size }, { depth: 0.2 * size, bevel: 0.02 * size }),
      },
    },
    { box: { size, round: 0.15 * size } },
    { capsule: { radius: size * dice.scale(0.1, 0.4), height: size * dice.between(1, 2.5) } },
    { cone: { radius: size / 2, height: size } },
  );
}

/** From a few large things to a crowd of small ones, and the places where they start. */
export function things(dice: Dice, isCrowd: boolean, isUnlit: boolean): { nodes: Fields; places: Triple[] } {
  const count = Math.ceil(isCrowd ? dice.scale(40, 160) : dice.scale(3, 60));
  const [busy, pace] = [isCrowd ? 1 : dice.pick(0, 0.15, 0.5, 1, 1), dice.scale(0.15, 1.5)];
  const lit = (): Fields => (isCrowd && dice.chance(0.7) ? opaque(dice) : material(dice));
  const palette = Array.from({ length: dice.pick(2, 3, 6, 20) }, () =>
    isUnlit ? { color: dice.color(), unlit: true } : lit(),
  );
  if (!isCrowd && !isUnlit && dice.chance(0.12)) palette[0] = { transmission: 1, color: [1, 1, 1], roughness: 0 };
  const places: Triple[] = [];
  const nodes: Fields = {};
  for (let i = 0; i < count; i++) {
    const size = dice.between(0.5, 1.8) * Math.min(1, 3.2 / Math.sqrt(count));
    const height = size / 2 + dice.pick(0, dice.between(0, 0.6), dice.between(0, 2));
    const translate: Triple = [dice.between(-2, 2), height, dice.between(-2, 2)];
    const start = { translate, rotate: dice.pick<Triple>([0, dice.between(0, 90), 0], dice.near([0, 0, 0], 90)) };
    const end = {
      translate: dice.near(translate, pace * dice.pick(0, 0.3, 1, 2)),
      rotate: dice.near(start.rotate, pace * dice.pick(0, 0, 60, 60, 120, 120, 400, 400, 6000)),
    };
    const node: Fields = { ...shape(dice, size), material: dice.pick(...palette) };
    if (dice.chance(0.025)) node.keys = [0, 1].map((i) => ({ at: `${3 + i}f`, visible: dice.chance(0.5) }));
    nodes[`thing${i}`] = { ...node, ...(dice.chance(busy) ? { keys: going(start, end) } : start) };
    places.push(translate);
  }
  return { nodes, places };
}

/** Blades that turn so fast that they veil what is behind them, in a colour that may be just as bright. */
export function rotor(dice: Dice, translate: Triple): Fields {
  const size: Triple = [dice.between(1, 3), dice.scale(0.04, 0.4), 0.03];
  const turn = dice.scale(1500, 12_000);
  const blades = (angle: number): Fields => ({ box: { size }, rotate: [0, 0, angle] });
  return {
    translate,
    material: { color: dice.triple(() => 0.95 * dice.between() ** 1.5) },
    keys: going({ rotate: [0, 0, 0] }, { rotate: [0, 0, turn] }),
    children: { first: blades(0), ...(dice.chance(0.5) && { second: blades(90) }) },
  };
}
