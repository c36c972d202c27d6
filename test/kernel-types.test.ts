import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";

const GIVEN = `
import type { Address } from ${JSON.stringify(resolve("src/base/address.js"))};
import type { RenderArena } from ${JSON.stringify(resolve("src/render/arena.js"))};
import type { AccelArena } from ${JSON.stringify(resolve("src/accel/arena.js"))};
import type * as kernel from ${JSON.stringify(resolve("src/render/kernel-types.js"))};
declare const arena: RenderArena, accel: AccelArena;
declare const mesh: Address<kernel.Mesh>, piece: Address<kernel.Piece>, stillPiece: Address<kernel.StillPiece>;
declare const frame: Address<kernel.Frame>, pose: Address<kernel.ScenePose>;
const { exports, address } = arena;
const [positions, indices] = [arena.copy(new Float32Array(9)), arena.copy(new Uint32Array(3))];
const [fades, lights, drawables] = [exports.newFades(address, 1), exports.newLights(address, 1), exports.newDrawables(address, 1)];`;

/** Each is a call that compiles, and a slip in it that must not. */
const CALLS = [
  ["exports.buildRigidBvh(address, mesh)", "exports.buildRigidBvh(mesh, address)"],
  ["exports.forgetBvh(0)", "exports.forgetBvh(64)"],
  ["exports.newMesh(address, positions, indices, 1)", "exports.newMesh(address, indices, positions, 1)"],
  ["exports.setLightFade(lights, 0, 1)", "exports.setLightFade(fades, 0, 1)"],
  ["exports.setPanoramaLight(lights, 0)", "exports.setPanoramaLight(lights)"],
  ["exports.setPoses(frame, arena.copyAddresses([pose]))", "exports.setPoses(frame, arena.copyAddresses([mesh]))"],
  ["exports.buildDeformingBvh(address, stillPiece)", "exports.setMergedOwner(drawables, 0, 0, piece, 0)"],
  [
    "exports.setFrameTree(0, 1, exports.newLooseOctree(address, 0))",
    "exports.setFrameTree(0, exports.newLooseOctree(address, 0), 1)",
  ],
  ["accel.exports.forgetBvh(mesh)", "accel.exports.abandonFrame(frame)"],
];

test("a swapped or mistaken address does not compile", () => {
  const folder = mkdtempSync(join(tmpdir(), "keyray-types-"));
  const lines = [...GIVEN.split("\n"), ...CALLS.flat()];
  writeFileSync(join(folder, "calls.mts"), lines.join("\n"));
  const config = { extends: resolve("tsconfig.json"), compilerOptions: { types: [] }, include: ["calls.mts"] };
  writeFileSync(join(folder, "tsconfig.json"), JSON.stringify(config));
  const { stdout } = spawnSync(process.execPath, ["node_modules/typescript/bin/tsc", "-p", folder], {
    encoding: "utf8",
  });
  rmSync(folder, { recursive: true });
  const refused = [...stdout.matchAll(/calls\.mts\((\d+),\d+\): error/g)].map(([, line]) => lines[line - 1]);
  expect(refused).toEqual(CALLS.map(([, slip]) => slip));
});

test.each(["kernel", "instrumented"])("the types name just what %s.wasm exports", (build) => {
  const declared = ["base", "accel", "film", "overlay", "render"].flatMap((layer) =>
    readFileSync(`src/${layer}/kernel-types.ts`, "utf8").match(/(?<=^ {2})\w+(?=:)/gm),
  );
  const exported = WebAssembly.Module.exports(new WebAssembly.Module(readFileSync(`dist/${build}.wasm`)));
  const names = exported.filter(({ kind }) => kind !== "memory").map(({ name }) => name);
  expect(declared.sort()).toEqual(names.sort());
});
