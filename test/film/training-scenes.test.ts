// A training takes hours, so a random scene that is no valid script must be found here.
import { expect, it } from "vitest";
import { loadScript } from "../../src/index.js";
import { Dice } from "../../train/scenes/dice.js";
import { effects } from "../../train/scenes/effects.js";

it("the rarer things of the denoiser's random scenes load", async () => {
  const kinds = new Set();
  for (let seed = 0; seed < 80; seed++) {
    const nodes = effects(new Dice(seed));
    await loadScript("scene.json", { script: { duration: 1, nodes: { ball: { sphere: {} }, ...nodes } } });
    for (const name of Object.keys(nodes)) kinds.add(name.replace(/\d+$/, ""));
    if (nodes.panel) kinds.add(nodes.panel.keys ? "fading" : "glowing");
  }
  expect([...kinds].sort()).toEqual(["fading", "glowing", "lamp", "panel", "speck"]);
});
