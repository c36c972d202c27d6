import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { load } from "./support.js";

const files = { "card.gltf": readFileSync(new URL("../fixtures/script-v1/variants.gltf", import.meta.url)) };
const place = (...nodes) => load(`nodes:\n${nodes.map((node, i) => `  n${i}: ${node}`).join("\n")}`, { files });
const worn = ({ manager }, node, time = 0) => manager.materialAt(manager.geometry(`${node}/face`).materials[0], time);

test("a variant is picked by its name or its index, for one placement", async () => {
  const scene = await place(
    "{model: card.gltf}",
    ...["Night", 1, "Day"].map((variant) => `{model: {file: card.gltf, variant: ${variant}}}`),
  );
  expect([0, 1, 2, 3].map((i) => worn(scene, `n${i}`).color[2])).toEqual([1, 0.5, 0.5, 1]);
});

test("changes keep the other fields, and their keys follow the node's delay", async () => {
  const keys = "[{at: 0, roughness: 0}, {at: 2, roughness: 1}]";
  const scene = await place(
    `{delay: 1, model: {file: card.gltf, materials: {light: {color: red, keys: ${keys}}}}}`,
    "{model: card.gltf}",
  );
  expect(worn(scene, "n0", 2)).toMatchObject({ color: [1, 0, 0], roughness: 0.5, metallic: 1 });
  expect(worn(scene, "n1", 2)).toMatchObject({ color: [1, 1, 1], roughness: 1 });
  expect(scene.settings.duration).toBe(3);
});

test.each([
  ["materials: {ligth: {}}", /:2:\d+: card.gltf has no material "ligth". Did you mean "light"\?/],
  ["materials: {paint: {}}", /It has "light", "dark"\./],
  ["variant: Dusk", /:2:\d+: card.gltf has no variant "Dusk". It has "Day", "Night"\./],
  ["variant: 2", /has no variant "2"/],
])("%s is refused with advice", async (field, message) => {
  await expect(place(`{model: {file: card.gltf, ${field}}}`)).rejects.toThrow(message);
});
