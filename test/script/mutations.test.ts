import { expect, it } from "vitest";
import { tryAssetMutant } from "../../bench/support/asset-mutants.js";
import { tryComputingMutant } from "../../bench/support/computing-mutants.js";
import { tryMutant } from "../../bench/support/mutants.js";

it("gives a scene or a located error for each damaged script and OBJ file", async () => {
  const trials = [];
  for (let seed = 0; seed < 300; seed++) trials.push({ seed, ...(await tryMutant(seed)) });
  const withOutcome = (wanted) => trials.filter(({ outcome }) => outcome === wanted);
  expect(withOutcome("failed").map(({ seed, reason }) => `Seed ${seed}: ${reason}`)).toEqual([]);
  expect(withOutcome("loaded").length).toBeGreaterThan(20);
  expect(withOutcome("refused").length).toBeGreaterThan(100);
});

it("gives a sound mesh or a located error for each damaged STL and PLY file", async () => {
  const trials = [];
  for (let seed = 0; seed < 300; seed++) trials.push({ seed, ...(await tryAssetMutant(seed)) });
  expect(trials.filter(({ outcome }) => outcome === "failed")).toEqual([]);
  expect(new Set(trials.map(({ outcome }) => outcome)).size).toBe(2);
});

it("gives a scene or a located error for each damaged expression and CSV file", async () => {
  const trials = [];
  for (let seed = 0; seed < 150; seed++) trials.push(await tryComputingMutant(seed));
  expect(trials.filter(({ outcome }) => outcome === "failed")).toEqual([]);
  expect(new Set(trials.map(({ outcome }) => outcome))).toEqual(new Set(["loaded", "refused"]));
});
