// A random script with little in it, as a lesson or a title has. It is quick to trace, so it can be given many samples,
// and its noise is faint, so any blur or ghost that the denoiser leaves stands out.
import { Dice, type Triple } from "./dice.js";
import { dimming } from "./script.js";
import { asset, type Fields, going, material, opaque, SPAN, shape } from "./things.js";

export function simpleScript(seed: number): Fields & { nodes: Fields } {
  const dice = new Dice(1000 + seed);
  const things = Array.from({ length: dice.pick(0, 1, 1, 2, 3, 6) }, (_, i) => [`thing${i}`, thing(dice)]);
  const sky = dice.pick(0, dice.between(0, 0.5), dice.between(0, 0.5));
  return {
    duration: `${SPAN}f`,
    shutter: dice.pick(180, 180, 180, 0),
    background: [sky, sky, sky],
    render: { bounces: dice.pick(0, 1, 1, 2), noise: 0, seed },
    nodes: { eye: camera(dice), lamp: lamp(dice), floor: floor(dice), ...Object.fromEntries(things) },
  };
}

/** A bold pattern that is about as fine as the pixels looks like noise, and only its guides show that it is none. */
export function patternedScript(seed: number): Fields {
  const [script, dice] = [simpleScript(seed), new Dice(-1000 - seed)];
  const fov = dice.scale(20, 50);
  const repeat = Math.ceil(dice.scale(1600, 9000) / fov);
  const dark = dice.pick(dice.color(), [1, 1, 1]).map((value) => value * dice.between(0.3, 0.4));
  const pale = dark.map((value) => 1 - 0.3 * (1 - value));
  const texture = dice.chance(0.8)
    ? { checker: [dark.map((value) => value * dice.pick(0.1, 1)), pale], repeat }
    : { image: asset(dice, "png"), repeat: Math.ceil(repeat / 6) };
  const floor = { plane: { size: 30 }, material: { color: [1, 1, 1], specular: dice.pick(0, 0, 1), texture } };
  const eye = { ...camera(dice), camera: { fov } };
  return { ...script, render: { bounces: dice.pick(0, 1), noise: 0, seed }, nodes: { ...script.nodes, eye, floor } };
}

/** Metal beads in the dark have nearly all their light in glints, which look like fireflies and must be kept. */
export function glintingScript(seed: number): Fields {
  const [script, dice] = [simpleScript(seed), new Dice(-1000 - seed)];
  const pace = dice.pick(0, 0, dice.scale(0.05, 1));
  const beads = Array.from({ length: dice.scale(4, 30) }, (_, i) => {
    const translate = dice.near([0, 0.4, 0], 1.3);
    const metal = {
      color: dice.color().map((value) => 0.5 + value / 2),
      metallic: 1,
      roughness: dice.between(0.1, 0.35),
    };
    const keys = going({ translate }, { translate: dice.near(translate, pace) });
    return [`bead${i}`, { sphere: { radius: dice.scale(0.08, 0.45) }, material: metal, keys }];
  });
  const sky = dice.pick(0, 0, dice.scale(0.003, 0.1));
  const { eye, lamp } = script.nodes;
  return { ...script, background: [sky, sky, sky], nodes: { eye, lamp, ...Object.fromEntries(beads) } };
}

/** Half of the floors have a pattern, which may be finer than the pixels. */
function floor(dice: Dice): Fields {
  const plain = { color: dice.color(), specular: dice.pick(0, 0, 1) };
  const repeat = Math.ceil(dice.scale(8, 160));
  const texture = dice.chance(0.6)
    ? { checker: [dice.color(), dice.color()], repeat }
    : { image: asset(dice, "png"), repeat: Math.ceil(repeat / 6) };
  return { plane: { size: 30 }, material: dice.chance(0.5) ? plain : { ...plain, color: [1, 1, 1], texture } };
}

function thing(dice: Dice): Fields {
  const size = dice.scale(0.3, 1.6);
  const translate: Triple = [dice.between(-1.2, 1.2), size / 2, dice.between(-1.2, 1.2)];
  const bead = { sphere: { radius: size / 2 }, material: { metallic: 1, roughness: dice.between(0.1, 0.35) } };
  const looks = dice.chance(0.2) ? bead : { ...shape(dice, size), material: dice.pick(opaque, material)(dice) };
  const isShown = dice.chance(0.5);
  const switching = [0, dice.pick(2, 3, 4, 5)].map((at) => ({ at: `${at}f`, visible: at > 0 !== isShown }));
  const moving = going({ translate }, { translate: dice.near(translate, dice.scale(0.1, 3)) });
  return { ...looks, ...dice.pick<Fields>({ translate }, { translate, keys: switching }, { keys: moving }) };
}

function lamp(dice: Dice): Fields {
  const translate: Triple = [dice.between(-3, 3), dice.between(2, 5), dice.between(-2, 3)];
  const [size, power] = [dice.scale(0.5, 3), dice.scale(0.5, 1.5)];
  const light = dice.pick<Fields & { intensity: number }>(
    { type: "area", size, intensity: (35 * power) / size ** 2 },
    { type: "sun", intensity: 2.5 * power, angle: dice.scale(0.5, 10) },
    { type: "point", intensity: 25 * power, radius: dice.between(0, 0.3) },
  );
  const end = { translate: dice.chance(0.2) ? dice.near(translate, dice.scale(0.2, 4)) : translate };
  return { light, lookAt: [0, 0, 0], keys: [...going({ translate }, end), ...dimming(dice, light.intensity)] };
}

function camera(dice: Dice): Fields {
  const start = { translate: dice.near([0, 2.6, 5], 1.5), lookAt: dice.near([0, 0.3, 0], 0.4) };
  const pace = dice.pick(0, dice.scale(0.05, 1.5), dice.scale(0.05, 1.5));
  const end = { translate: dice.near(start.translate, pace), lookAt: dice.near(start.lookAt, dice.pick(0, pace)) };
  return { camera: { fov: dice.scale(12, 50) }, keys: going(start, end) };
}
