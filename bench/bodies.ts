// What a run of 200 dominoes costs from its script to its keys, beside Rapier alone. Rapier is given the same world with the
// same settings, and is only stepped: nothing is read from it.
import { asKeyed } from "../dist/anim/free-motion.js";
import { type AnimationManager, loadScript } from "../dist/index.js";
import { Description } from "../dist/physics/describe.js";
import { RigidBodyType } from "../dist/physics/rapier.js";
import { advance } from "../dist/physics/run.js";
import { buildWorld } from "../dist/physics/world.js";
import { memoryFiles } from "./support/memory-files.js";
import { median, printTable } from "./support/report.js";

const [COUNT, DURATION, ROUNDS] = [200, 10, 3];

/** Each round has its own friction, so that no result is remembered from the last. */
const scriptFor = (friction: number): string => `
duration: ${DURATION}
nodes:
  floor: {plane: {size: 20}, body: {fixed: true, friction: ${friction}}}
  domino:
    each: {i: ${COUNT}}
    box: {size: [0.007, 0.05, 0.025]}
    translate: [= 0.03 * i - 3, 0.025, 0]
    body: {velocity: "= [i == 0 ? 0.3 : 0, 0, 0]", spin: "= [0, 0, i == 0 ? -700 : 0]"}
`;

const dominoesOf = (manager: AnimationManager): number[] => manager.children("domino");

/** Returns how many have fallen. */
function rapierAlone(setup: Description["setup"]): number {
  const { world, bodies } = buildWorld(setup);
  for (const body of bodies.slice(1)) body.setBodyType(RigidBodyType.Dynamic, true);
  bodies[1].setLinvel({ x: 0.3, y: 0, z: 0 }, true);
  bodies[1].setAngvel({ x: 0, y: 0, z: (-700 * Math.PI) / 180 }, true);
  for (let step = setup.firstStep; step < setup.endStep; step++) advance(world);
  const fallen = bodies.slice(1).filter((body) => body.translation().y < 0.02).length;
  world.free();
  return fallen;
}

async function timed<Result>(times: number[], work: () => Result | Promise<Result>): Promise<Result> {
  const start = process.cpuUsage();
  const result = await work();
  const { user, system } = process.cpuUsage(start);
  times.push((user + system) / 1e6);
  return result;
}

export async function run(): Promise<void> {
  const [ours, alone, again]: number[][] = [[], [], []];
  let [fallen, fallenAlone, keys] = [0, 0, 0];
  // They take turns. The first round, in which the WebAssembly is still being compiled, is left out.
  for (let round = 0; round <= ROUNDS; round++) {
    const friction = 0.5 + round / 1000;
    const files = memoryFiles({ "s.yaml": scriptFor(friction) });
    async function load(): Promise<AnimationManager> {
      const { manager } = await loadScript("s.yaml", { files });
      manager.worldAffines(DURATION);
      return manager;
    }
    const manager = await timed(ours, load);
    await timed(again, load);
    const dominoes = dominoesOf(manager);
    fallen = dominoes.filter((node) => manager.worldAffine(node, DURATION)[7] < 0.02).length;
    keys = dominoes.reduce((sum, node) => sum + manager.keyTimes(node).length, 0);
    const bodies = new Map<number, object>(dominoes.map((node) => [node, {}]));
    const physics = { gravity: [0, -9.81, 0] as const, rate: 240, duration: DURATION };
    const all = new Map([[manager.find("floor"), { fixed: true, friction }], ...bodies]);
    const { setup } = new Description(asKeyed(manager), all, physics, () => {});
    fallenAlone = await timed(alone, () => rapierAlone(setup));
  }
  const [load, rapier, remembered] = [ours, alone, again].map((times) => median(times.slice(1)));
  printTable(
    ["200 dominoes for ten seconds", "CPU seconds", "Ratio", "Fallen", "Keys for each"],
    [
      ["Rapier alone", rapier, 1, fallenAlone, ""],
      ["From the script to a pose", load, load / rapier, fallen, keys / COUNT],
      ["The same again", remembered, remembered / rapier, fallen, keys / COUNT],
    ],
  );
}
