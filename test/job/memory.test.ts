import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { bake, loadScript, relight, renderClip, renderFrame, shotToBytes } from "../../dist/index.js";
import { tinyFilm } from "../support/keyray.js";
import { scratchFolder } from "../support/scratch.js";

it("one call after another uses the same kernel memory, and no result depends on what it held", async () => {
  const made = [];
  const { Memory } = WebAssembly;
  const spy = vi.spyOn(WebAssembly, "Memory").mockImplementation(function keep(pages) {
    made.push(new Memory(pages));
    return made.at(-1);
  });
  onTestFinished(() => spy.mockRestore());
  const folder = scratchFolder(tinyFilm());
  const [scene, options] = [await loadScript(join(folder, "film.yaml")), { threads: 1, linear: true }];
  const scribble = () => new Uint8Array(made[0].buffer).fill(0xa5);

  const picture = await renderFrame(scene, options);
  const shot = await bake(scene, options);
  const shotBytes = await shotToBytes(shot);
  const relit = await relight(shot, scene, options);
  await renderClip(scene, join(folder, "%d.png"), options);
  scribble();
  expect(await renderFrame(scene, options)).toEqual(picture);
  scribble();
  expect(await relight(shot, scene, options)).toEqual(relit);
  scribble();
  expect(await shotToBytes(await bake(scene, options))).toEqual(shotBytes);
  expect(made).toHaveLength(1);
});
