import { Vector3 } from "three";
import { describe, expect, it } from "vitest";
import { sceneOf } from "../render/support.js";
import { exported, inThree } from "./support.js";

describe.each([
  [40, 16],
  [12, 30],
])("a camera for a picture of %i by %i", (width, height) => {
  const exportEye = (eye) => exported(sceneOf({ eye }, { size: [width, height] }));

  // Both cameras see a height of 4 at a depth of 2, and pixels are square.
  it.each([{ fov: 90 }, { ortho: 4 }])("has the picture's corner at its own in three.js, with %j", async (camera) => {
    const played = await inThree(await exportEye({ camera }));
    played.seek(0);
    const seen = new Vector3((2 * width) / height, 2, -2).project(played.scene.getObjectByProperty("isCamera", true));
    expect([seen.x, seen.y]).toEqual([expect.closeTo(1, 5), expect.closeTo(1, 5)]);
  });
});
