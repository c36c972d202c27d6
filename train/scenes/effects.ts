// These are the rarer things in a random scene, each of which a denoiser gets wrong unless it has seen it.
import type { Dice, Triple } from "./dice.js";
import { type Fields, going } from "./things.js";

/** Specks are stars, sparks, glinting beads or confetti. Far behind the focus, they become bokeh. */
function specks(dice: Dice): Fields {
  const [size, pace, depth] = [dice.scale(0.004, 0.08), dice.pick(0, dice.scale(0.05, 3)), dice.pick(0, 0, -2, -12)];
  const kind = dice.pick("glowing", "glowing", "polished", "paper");
  const nodes: Fields = {};
  for (let i = 0, count = dice.scale(10, 200); i < count; i++) {
    const translate = dice.near([0, 1.8, depth], 1.8);
    const rotate = dice.near([0, 0, 0], 90);
    const looks = {
      glowing: { sphere: { radius: size }, material: { emission: dice.color().map((value) => (0.3 * value) / size) } },
      polished: { sphere: { radius: 2 * size }, material: { metallic: 1, roughness: dice.between(0.03, 0.2) } },
      paper: { plane: { size: 3 * size }, material: { color: dice.color() } },
    };
    const end = { translate: dice.near(translate, pace), rotate: dice.near(rotate, 200 * pace) };
    nodes[`speck${i}`] = { ...looks[kind as keyof typeof looks], keys: going({ translate, rotate }, end) };
  }
  return nodes;
}

/** Many weak lamps stand low among the things, and in some scenes they all move. */
function lamps(dice: Dice): Fields {
  const [count, pace] = [Math.ceil(dice.scale(4, 60)), dice.pick(0, dice.scale(0.3, 4))];
  const nodes: Fields = {};
  for (let i = 0; i < count; i++) {
    const translate: Triple = [dice.between(-2.5, 2.5), dice.between(0.3, 2.5), dice.between(-2.5, 2.5)];
    nodes[`lamp${i}`] = {
      light: { type: "point", color: dice.color(), intensity: 12 / count, radius: dice.between(0, 0.15) },
      keys: going({ translate }, { translate: dice.near(translate, pace) }),
    };
  }
  return nodes;
}

/** One strong lamp passes low among the things, so that all their shadows and glints move. */
function torch(dice: Dice): Fields {
  const translate: Triple = [dice.between(-2, 2), dice.between(0.5, 2), dice.between(-1.5, 2.5)];
  const light = { type: "point", intensity: dice.scale(3, 20), radius: dice.scale(0.02, 0.3) };
  return { torch: { light, keys: going({ translate }, { translate: dice.near(translate, dice.scale(0.15, 1.5)) }) } };
}

/** A panel fades in or out. Its colour may change from frame to frame too, as a screen's does, with nothing moving. */
function panel(dice: Dice): Fields {
  const glow = (): Fields => ({ emission: dice.color() });
  const size: Triple = [dice.between(0.5, 2.5), dice.between(0.5, 2), 0.05];
  const node = { box: { size }, translate: dice.near([0, 1.2, 0.5], 1) };
  const color = dice.color();
  if (dice.chance(0.5)) return { panel: { ...node, material: { color, keys: going(glow(), glow()) } } };
  const keys = going({ opacity: dice.between() }, { opacity: dice.pick(0, 1) });
  return { panel: { ...node, material: { color }, keys } };
}

export function effects(dice: Dice): Fields {
  return {
    ...(dice.chance(0.15) && specks(dice)),
    ...(dice.chance(0.12) && lamps(dice)),
    ...(dice.chance(0.15) && panel(dice)),
    ...(dice.chance(0.12) && torch(dice)),
  };
}
