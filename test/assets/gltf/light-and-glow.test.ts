import { join } from "node:path";
import { fileURLToPath } from "node:url";
import fc from "fast-check";
import { expect, it } from "vitest";
import { AnimationManager, exportScene, loadScript, Renderer } from "../../../dist/index.js";
import { combineChannels } from "../../../src/assets/gltf/combine-channels.js";
import { scratchFolder } from "../../support/scratch.js";

const fault = (name) => fileURLToPath(new URL(`../../fixtures/faults/${name}.gltf`, import.meta.url));
const RAW = { size: [8, 8], duration: "2s", lighting: "none", render: { denoise: false, samples: 4 } };
const load = (script) => loadScript(join(scratchFolder({ "a.yaml": JSON.stringify({ ...RAW, ...script }) }), "a.yaml"));

async function middleOf(scene, frame = 0) {
  const renderer = await Renderer.create(scene, { threads: 1 });
  const { linear } = await renderer.frame(frame, { linear: true }).finally(() => renderer.close());
  return [...linear.subarray(4 * 36, 4 * 36 + 3)];
}

it.each([
  ["glow-both", 30, [5, 2.5, 0]],
  ["unlit-emissive", 0, [0.5, 0, 0]],
  ["spot", 0, [0.25, 0.25, 0.25]],
])("%s.gltf follows its extension's formula", async (name, frame, color) => {
  const scene = await load({ nodes: { m: { model: fault(name) } } });
  expect(await middleOf(scene, frame)).toEqual(color.map((value) => expect.closeTo(value, 2)));
});

it.each([
  { type: "point", intensity: 250 },
  { type: "point", intensity: 0.01 },
  { type: "sun", intensity: 40 },
  { type: "spot", intensity: 3, angle: 40, blend: 0.5 },
  { type: "spot", intensity: 3, falloff: 1 },
])("%j comes back from an export as it was", async (light) => {
  const [scene, file] = [await load({ nodes: { lamp: { light } } }), join(scratchFolder(), "out.glb")];
  await exportScene(scene, file);
  const { manager } = await load({ nodes: { m: { model: file } } });
  const { type, ...numbers } = { falloff: 0, ...light };
  const close = Object.entries(numbers).map(([name, value]) => [name, expect.closeTo(value, 3)]);
  expect(manager.lightAt(manager.lights()[0], 0)).toMatchObject({ type, ...Object.fromEntries(close) });
});

it.each([
  ["3.4.50", "point", 136.6, 0.2, 1],
  ["4.2.57", "point", 170_750, 250, 0],
  ["4.2.57", "directional", 2049, 3, 0],
  ["4.2.57", "directional", 3, 3, 0],
  ["3.3.32", "point", 10, 10, 0],
])("from Blender's exporter %s, a %s light of %f is one of %f", async (version, type, intensity, ours, doubts) => {
  const json = {
    asset: { version: "2.0", generator: `Khronos glTF Blender I/O v${version}` },
    extensions: { KHR_lights_punctual: { lights: [{ type, intensity }] } },
    nodes: [{ extensions: { KHR_lights_punctual: { light: 0 } } }],
  };
  const file = join(scratchFolder({ "m.gltf": JSON.stringify(json) }), "m.gltf");
  const { manager, warnings } = await load({ nodes: { m: { model: file } } });
  expect(manager.lightAt(manager.lights()[0], 0).intensity).toBeCloseTo(ours, 6);
  expect(warnings.filter(({ message }) => message.includes("candela"))).toHaveLength(doubts);
});

it("two channels that drive one field play as the product of each one played alone", () => {
  const channel = fc
    .tuple(
      fc.constantFrom("step", "linear", "cubic"),
      fc.uniqueArray(fc.integer({ min: 0, max: 6 }), { minLength: 1, maxLength: 4 }),
      fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 12, maxLength: 12 }),
    )
    .map(([interpolation, times, values]) => ({
      interpolation,
      times: times.sort().map((time) => time / 4),
      values: values.slice(0, times.length * (interpolation === "cubic" ? 3 : 1)),
    }));
  function played(keys, time) {
    const manager = new AnimationManager();
    const node = manager.addNode("a", {});
    const values = [...keys.values].flatMap((x) => [x, 0, 0]);
    manager.setClip(node, { channels: [{ ...keys, values, node, field: "translate" }] });
    return manager.worldMatrix(node, time)[0][3];
  }
  const property = fc.property(channel, channel, fc.integer({ min: 0, max: 80 }), (a, b, tick) => {
    const [both, time] = [combineChannels([a, b], ([[x], [y]]) => [x * y]), tick / 44];
    expect(Math.abs(played(both, time) - played(a, time) * played(b, time))).toBeLessThan(0.1);
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
