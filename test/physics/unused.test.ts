import { expect, it } from "vitest";
import { loadedBy } from "../support/loaded-by.js";

it.each([
  ["physics/simulate.js", /^physics\/(?!bodies)/],
  ["assets/fbx/read-fbx.js", /^assets\/fbx\//],
  ["assets/mocap/read-mocap.js", /^assets\/mocap\//],
  ["assets/retarget.js", /^assets\/(retarget|character\/.*humanoid)/],
])("%s and its helpers are loaded only on demand", (entry, pattern) => {
  expect(loadedBy("index.js", "script/index.js", "job/render-clip.js").filter((path) => pattern.test(path))).toEqual(
    [],
  );
  expect(loadedBy(entry).filter((path) => pattern.test(path)).length).toBeGreaterThan(1);
});
