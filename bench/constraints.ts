// Posing and cutting constrained nodes, beside the same nodes with plain keys.
import { AnimationManager, type NodeSpec, type Vec3 } from "../src/anim/index.js";
import { race } from "./support/race.js";
import { seededRandom } from "./support/random.js";
import { printTable } from "./support/report.js";

const COUNT = 100;
const random = seededRandom(1);
const point = (): Vec3 => [2 * random() - 1, 1 + random(), 2 * random() - 1];
const keys = (field: "translate" | "rotate"): NodeSpec => ({
  keys: [0, 2, 4, 6].map((at) => ({ at, ease: "spline", [field]: point() })),
});

/** `joints` nodes, one under another, and then the end. */
function limb(joints: number, end: NodeSpec): NodeSpec {
  const translate: Vec3 = [0, 2.4 / joints, 0];
  let spec: NodeSpec = { translate, ...end };
  for (let i = joints - 1; i >= 0; i--)
    spec = { ...(i > 0 && { translate }), ...keys("rotate"), children: { [i + 1 < joints ? "joint" : "end"]: spec } };
  return spec;
}

const CASES: Record<string, (goal: number) => NodeSpec> = {
  "Two keyed joints": () => limb(2, {}),
  "Two joints, with ik and a pole": (goal) => limb(2, { ik: { target: goal, pole: [0, 0, 5] } }),
  "Five joints, with ik": (goal) => limb(5, { ik: { target: goal, joints: 5 } }),
  "A path, with face": () => ({
    path: { through: Array.from({ length: 6 }, point), face: "+z" },
    keys: [0, 1].map((along) => ({ at: 6 * along, along })),
    children: { end: {} },
  }),
  "follow, with a lag": (goal) => ({ follow: { node: goal, lag: 0.2 }, children: { end: {} } }),
  attach: (goal) => ({ keys: [{ at: 0.1, attach: goal }], children: { end: {} } }),
};

export async function run(): Promise<void> {
  const options = { box: { min: [-0.2, -0.2, -0.2], max: [0.2, 0.2, 0.2] }, tolerance: 2e-3 } as const;
  const managers = Object.values(CASES).map((make) => {
    const manager = new AnimationManager();
    for (let i = 0; i < COUNT; i++) manager.addNode(`n${i}`, make(manager.addNode(`goal${i}`, keys("translate"))));
    return manager;
  });
  const posing = race(
    managers.map((manager) => {
      const out = manager.worldAffines(0);
      return (time) => manager.worldAffines(time, out);
    }),
  );
  const cutting = race(
    managers.map((manager) => {
      const ends = manager.nodes().filter((node) => manager.path(node).endsWith("/end"));
      return (time) => manager.motion(ends[Math.round(24 * time) % COUNT], time, time + 1 / 48, options);
    }),
  );
  printTable(
    [`${COUNT} of`, "ms to pose all", "Ratio", "ms to cut one over a shutter"],
    Object.keys(CASES).map((name, i) => [name, posing[i], posing[i] / posing[0], cutting[i]]),
  );
}
