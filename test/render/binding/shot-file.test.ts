import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { InputError } from "../../../src/base/errors.js";
import { bake, loadScript, relight, shotFromBytes, shotToBytes } from "../../../src/index.js";
import { distance, expectRendered, render, stillLife } from "./support.js";

const small = () => stillLife({ size: [23, 13], samples: 2, denoise: true });
const shot = await bake(small(), { threads: 1 });
const bytes = Buffer.from(await shotToBytes(shot));

test("a stored shot gives the same pictures, and the bytes do not depend on the threads", async () => {
  const read = await shotFromBytes(bytes);
  expect(read).toEqual({ frame: 0, width: 23, height: 13 });
  const scene = small();
  scene.manager.setMaterial("ring", { color: [0, 1, 0] });
  expect(await relight(read, scene, { linear: true, threads: 2 })).toEqual(
    await relight(shot, scene, { linear: true, threads: 1 }),
  );
  expect(bytes.equals(await shotToBytes(await bake(small(), { threads: 2 })))).toBe(true);
  expect(bytes.equals(await shotToBytes(read))).toBe(true);
});

async function refusalOf(damaged) {
  const error = await shotFromBytes(damaged, { file: "a.shot" }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  return error.message;
}

test("a shot that is cut off anywhere says so", async () => {
  expect(await refusalOf(new Uint8Array())).toMatch(/^a\.shot: The shot is empty/);
  for (const length of [1, 8, 23, 24, 100, bytes.length >> 1, bytes.length - 32, bytes.length - 1]) {
    expect(await refusalOf(bytes.subarray(0, length))).toMatch(/^a\.shot: The shot is cut off/);
  }
});

test("a changed byte anywhere is noticed", async () => {
  for (let at = 24; at < bytes.length; at += 997) {
    expect(await refusalOf(bytes.map((byte, i) => (i === at ? byte ^ 4 : byte)))).toMatch(/damaged/);
  }
  expect(await refusalOf(Buffer.concat([bytes, Buffer.from("\n")]))).toMatch(/damaged/);
  const misfit = Buffer.from(bytes);
  misfit.writeUInt32LE(misfit.readUInt32LE(12) + 1, 12);
  misfit.set(createHash("sha256").update(misfit.subarray(0, -32)).digest(), misfit.length - 32);
  expect(await refusalOf(misfit)).toMatch(/do not fit together/);
});

test("other files and later versions are refused by name", async () => {
  expect(await refusalOf(Buffer.from("nodes: {}\n"))).toMatch(/not a shot/);
  const later = Buffer.from(bytes);
  later.writeUInt32LE(3, 8);
  expect(await refusalOf(later)).toMatch(/is version 3, and this keyray reads up to version 2/);
});

test("bad arguments are refused", async () => {
  await expect(bake(small(), { frame: 1 })).rejects.toThrow(/no frame 1/);
  await expect(bake(small(), { threads: 0 })).rejects.toThrow(/threads must be/);
  await expect(bake(small(), { threads: 1, signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough");
  await expect(relight({ ...shot }, small())).rejects.toThrow(/must come from bake/);
});

// Never bake this fixture again: it stands for the shots that users keep.
describe("the version 1 fixture", async () => {
  const path = (name) => fileURLToPath(new URL(`../../fixtures/shot-v1/${name}`, import.meta.url));
  const old = await shotFromBytes(readFileSync(path("scene.shot")));

  test.each([
    [["nodes.sun.light.color=orange", "materials.ember.emission=[0,2,4]"], []],
    [["nodes.sun.translate=[-3,3,1]"], ['Traced the light "sun".']],
    [["materials.tile.opacity=0.3", "materials.ball.color=teal"], []],
  ])("follows %j", async (set, notes) => {
    const scene = await loadScript(path("scene.yaml"), { set });
    const relit = await relight(old, scene, { linear: true, threads: 1 });
    expect(relit.notes).toEqual(notes);
    await expectRendered(relit.picture, { ...scene, settings: { ...scene.settings, denoise: false } });
  });
});

// Nor these, which are of the same script with `--set render.samples=4`, and have guides.
test.each(["shot-v2", "shot-1bb5a91"])("the version 2 fixture %s is denoised as a new bake is", async (folder) => {
  const path = (name) => fileURLToPath(new URL(`../../fixtures/${name}`, import.meta.url));
  const stored = await shotFromBytes(readFileSync(path(`${folder}/scene.shot`)));
  const script = (...set) => loadScript(path("shot-v1/scene.yaml"), { set });
  const fresh = await bake(await script("render.samples=4"), { threads: 1 });
  for (const edit of ["nodes.sun.light.color=orange", "materials.ball.color=teal"]) {
    const truth = await render(await script(edit, "render.denoise=false", "render.samples=1024"), 1);
    const relit = async (shot) =>
      (await relight(shot, await script(edit), { linear: true, exact: true, threads: 1 })).picture;
    expect(distance(await relit(stored), truth)).toBeLessThan(1.3 * distance(await relit(fresh), truth));
  }
});
