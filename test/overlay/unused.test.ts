import { expect, it } from "vitest";
import { loadedBy } from "../support/loaded-by.js";

it("loads none of the overlay's code until a scene has one", () => {
  const isOverlay = (path) => /(^|\/)overlay(\/|\.js|-view)/.test(path);
  const loaded = loadedBy("index.js", "script/index.js", "job/render-clip.js");
  expect(loaded).toContain("render/shown-scenes.js");
  expect(loaded.filter(isOverlay)).toEqual([]);
  expect(loadedBy("render/overlay.js").filter(isOverlay)).toContain("overlay/compositor.js");
});
