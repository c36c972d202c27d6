// A random script. Its picture is as a small part of a larger one would be.
import { Dice, type Triple } from "./dice.js";
import { effects } from "./effects.js";
import { asset, type Fields, going, opaque, rotor, SPAN, things } from "./things.js";

export function randomScript(seed: number): Fields {
  const dice = new Dice(1000 + seed);
  const isCrowd = dice.chance(0.3);
  const isUnlit = dice.chance(0.06);
  const { nodes, places } = things(dice, isCrowd, isUnlit);
  const isRoom = !isCrowd && !isUnlit && dice.chance(0.2);
  const lighting = !isRoom && dice.chance(0.3) ? dice.pick("studio", "studio", "daylight", "sunset") : undefined;
  const sky = dice.between() ** 2;
  const tinted = (): Triple => dice.triple((channel) => sky * dice.between(0.4 + 0.15 * channel, 0.8));
  const background = dice.pick<unknown>(
    tinted(),
    tinted(),
    { sky: tinted(), ground: dice.color() },
    { image: asset(dice, "hdr") },
  );
  return {
    duration: `${SPAN}f`,
    shutter: dice.pick(180, 180, 180, 180, 0, 360),
    ...(lighting ? { lighting } : { background: isRoom ? [0, 0, 0] : background }),
    render: { bounces: dice.pick(0, 1, 1, 3, 3, 3, 3, 4, 6), noise: 0, seed },
    nodes: {
      ...nodes,
      ...(!isUnlit && walls(dice, isRoom)),
      ...(!lighting && lights(dice, isRoom)),
      crane: camera(dice, places, isCrowd),
      ...(dice.chance(0.2) && { rotor: rotor(dice, dice.near([0, 1.4, 2], 0.6)) }),
      ...effects(dice),
    },
  };
}

function walls(dice: Dice, isRoom: boolean): Fields {
  const wall = (size: Triple, translate: Triple): Fields => ({ box: { size }, translate, material: opaque(dice, 4) });
  const mirror = { color: dice.color(), metallic: 1, roughness: dice.pick(0, dice.between(0, 0.3)) };
  const floor = { plane: { size: 40 }, material: dice.chance(0.1) ? mirror : opaque(dice, 14) };
  return {
    ...((isRoom || dice.chance(0.85)) && { floor }),
    ...((isRoom || dice.chance(0.35)) && { back: wall([30, 9, 0.1], [0, 4, -2.8]) }),
    ...(isRoom && {
      left: wall([0.1, 9, 7], [-2.8, 4, 0]),
      right: wall([0.1, 9, 7], [2.8, 4, 0]),
      roof: wall([7, 0.1, 7], [0, 3.6, 0]),
    }),
  };
}

function lights(dice: Dice, isRoom: boolean): Fields {
  const count = dice.pick(1, 1, 1, 2, 3);
  const nodes: Fields = {};
  for (let i = 0; i < count; i++) {
    const [size, power] = [dice.scale(0.5, 2.5), (dice.scale(0.35, 1.6) * (isRoom ? 0.5 : 1)) / Math.sqrt(count)];
    const reach = isRoom ? 1.5 : 3.5;
    const translate: Triple = [
      dice.between(-reach, reach),
      isRoom ? 3.3 : dice.between(2.5, 5),
      dice.between(-reach, reach),
    ];
    const color = dice.triple((channel) => dice.between(0.75 - 0.1 * channel, 1));
    if (isRoom && dice.chance(0.5)) {
      const material = { color: [0, 0, 0], emission: color.map((value) => (value * 30 * power) / size ** 2) };
      nodes[`light${i}`] = { plane: { size }, translate: [translate[0], 3.54, translate[2]], material };
      continue;
    }
    const sun = { type: "sun", intensity: 2.8 * power, angle: dice.scale(0.5, 15) };
    const area = { type: "area", size, intensity: (50 * power) / size ** 2 };
    const point = { type: "point", intensity: 35 * power, radius: dice.pick(0, dice.between(0, 0.4)) };
    const spot = { ...point, type: "spot", angle: dice.between(30, 100) };
    const light = dice.pick<Fields & { intensity: number }>(
      isRoom ? area : sun,
      isRoom ? point : sun,
      area,
      area,
      point,
      spot,
    );
    const way = going(
      { translate },
      { translate: dice.chance(0.15) ? dice.near(translate, dice.scale(0.2, 2)) : translate },
    );
    nodes[`light${i}`] = {
      light: { ...light, color },
      lookAt: [0, 0, 0],
      keys: [...way, ...dimming(dice, light.intensity)],
    };
  }
  return nodes;
}

/** Most lights are steady. Some fade, and some flash for one frame. */
export function dimming(dice: Dice, intensity: number): Fields[] {
  const other = { light: { intensity: intensity * dice.pick(dice.scale(0.2, 4), dice.scale(0.75, 1.4)) } };
  const kind = dice.between();
  if (kind < 0.06) return going({ light: { intensity } }, other);
  if (kind > 0.16) return [];
  const flash = dice.pick(2, 3, 3, 4, 4, 5);
  return [0, flash, flash + 1].map((at) => ({
    at: `${at}f`,
    ease: "step",
    ...(at === flash ? other : { light: { intensity } }),
  }));
}

function camera(dice: Dice, places: Triple[], isCrowd: boolean): Fields {
  const translate: Triple = [dice.between(-2.5, 2.5), dice.between(0.6, isCrowd ? 6 : 3.3), dice.between(5, 8)];
  const lookAt = dice.chance(0.6) ? dice.near(dice.pick(...places), 0.4) : dice.near([0, 1, 0], 1.5);
  const fov = isCrowd ? dice.scale(7, 24) : dice.scale(3.5, 18);
  const [pace, orbit] = dice.chance(0.5) ? [0, 0] : [dice.scale(0.02, 0.6), dice.pick(0, dice.between(-14, 14))];
  const lens = { fov, aperture: dice.pick(0, 0, dice.between(0, 0.2)), focus: dice.between(5, 9) };
  const end = { translate: dice.near(translate, pace), lookAt: dice.near(lookAt, (pace * fov) / 20) };
  return {
    keys: going({ rotate: [0, -orbit / 2, 0] }, { rotate: [0, orbit / 2, 0] }),
    children: { eye: { camera: lens, keys: going({ translate, lookAt }, end) } },
  };
}
