import { readFileSync } from "node:fs";
import { expect, it } from "vitest";

/** The built modules that loading these loads, without those that are imported on demand. */
function loadedBy(...entries) {
  const found = new Set(entries.map((entry) => new URL(`../../dist/${entry}`, import.meta.url).href));
  for (const url of found) {
    for (const [, path] of readFileSync(new URL(url), "utf8").matchAll(/^(?:import|export) .* from "(\.[^"]+)";$/gm)) {
      found.add(new URL(path, url).href);
    }
  }
  return [...found].map((url) => url.split("/dist/").at(-1));
}

it("loads none of the overlay's code until a scene has one", () => {
  const isOverlay = (path) => /(^|\/)overlay(\/|\.js|-view)/.test(path);
  const loaded = loadedBy("index.js", "script/index.js", "job/render-clip.js");
  expect(loaded).toContain("render/shown-scenes.js");
  expect(loaded.filter(isOverlay)).toEqual([]);
  expect(loadedBy("render/overlay.js").filter(isOverlay)).toContain("overlay/compositor.js");
});
