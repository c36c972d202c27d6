// A training takes over an hour, so a random scene that is no valid script must be found here.
import { expect, it } from "vitest";
import { loadScript } from "../../src/index.js";
import { Dice } from "../../train/scenes/dice.js";
import { effects } from "../../train/scenes/effects.js";
import { glintingScript, patternedScript, simpleScript } from "../../train/scenes/simple.js";

it("the rarer things of the denoiser's random scenes load", async () => {
  const kinds = new Set();
  for (let seed = 0; seed < 80; seed++) {
    const nodes = effects(new Dice(seed));
    await loadScript("scene.json", { script: { duration: 1, nodes: { ball: { sphere: {} }, ...nodes } } });
    for (const name of Object.keys(nodes)) kinds.add(name.replace(/\d+$/, ""));
    if (nodes.panel) kinds.add(nodes.panel.keys ? "fading" : "glowing");
  }
  expect([...kinds].sort()).toEqual(["fading", "glowing", "lamp", "panel", "speck", "torch"]);
});

it.each([simpleScript, patternedScript, glintingScript])(
  "the scenes of %o load, where they name no file",
  async (scriptOf) => {
    const scripts = Array.from({ length: 60 }, (_, seed) => scriptOf(seed));
    const bare = scripts.filter((script) => !/\.(obj|png)/.test(JSON.stringify(script)));
    for (const script of bare) await loadScript("scene.json", { script });
    expect(bare.length).toBeGreaterThan(20);
  },
);
