import { expect, test } from "vitest";
import { instantiateProbe } from "../support/kernel-probe.js";

const { exports: probe, memory } = await instantiateProbe("test/render/kernel/lobe-probe.ts");
const arena = probe.newArena();
const answer = new Float32Array(memory.buffer, probe.allocate(arena, 16), 4);

const [BINS, STEPS, SAMPLES] = [12, 720, 100_000];
const binOf = (polar, around) =>
  Math.min(Math.floor((BINS * polar) / Math.PI), BINS - 1) * BINS +
  Math.floor(BINS * ((around / (2 * Math.PI) + 1) % 1));

const radicalInverse = (i, base) => (i === 0 ? 0 : ((i % base) + radicalInverse(Math.floor(i / base), base)) / base);

/** The share of the pdf in each bin of the sphere, by the midpoint rule. */
function integrated(lobe) {
  const shares = new Float64Array(BINS * BINS);
  for (let row = 0; row < STEPS; row++) {
    const polar = (Math.PI * (row + 0.5)) / STEPS;
    const [sine, cosine] = [Math.sin(polar), Math.cos(polar)];
    for (let column = 0; column < STEPS; column++) {
      const around = (2 * Math.PI * (column + 0.5)) / STEPS;
      const pdf = probe.pdfToward(lobe, sine * Math.cos(around), sine * Math.sin(around), cosine);
      shares[binOf(polar, around)] += (pdf * sine * 2 * Math.PI ** 2) / STEPS ** 2;
    }
  }
  return shares;
}

/** The share of the samples in each bin, and how far the pdfs that they come with are from those evaluated. */
function sampled(lobe) {
  const shares = new Float64Array(BINS * BINS);
  let mismatch = 0;
  for (let i = 1; i <= SAMPLES; i++) {
    probe.sample(lobe, radicalInverse(i, 2), radicalInverse(i, 3), radicalInverse(i, 5), answer.byteOffset);
    const [x, y, z, pdf] = answer;
    if (!(pdf > 0)) continue;
    shares[binOf(Math.atan2(Math.hypot(x, y), z), Math.atan2(y, x))] += 1 / SAMPLES;
    mismatch += Math.abs(probe.pdfToward(lobe, x, y, z) / pdf - 1) / SAMPLES;
  }
  return { shares, mismatch };
}

test.each([
  ["diffuse", "DIFFUSE", {}],
  ["sheen", "SHEEN", {}],
  ["clearcoat and metal", "SPECULAR", { alpha: 0.1 }],
  ["rough clearcoat and metal", "SPECULAR", { alpha: 0.8 }],
  ["glass", "GLASS", {}],
  ["glass from inside", "GLASS", { eta: 1 / 1.5 }],
  ["ice in water", "GLASS", { eta: 0.9, alpha: 0.6 }],
  ["a thin wall", "GLASS", { isThin: true }],
  ["iridescent glass", "GLASS", { film: 1 }],
])("%s is sampled as its pdf says", (_, kind, { alpha = 0.3, eta = 1.5, isThin = false, film = 0 }) => {
  for (const cosine of [0.9, 0.25]) {
    const lobe = probe.newLobe(arena, probe[kind].value, alpha, cosine, eta, isThin, film);
    const [{ shares, mismatch }, expected] = [sampled(lobe), integrated(lobe)];
    expect(expected.reduce((sum, share) => sum + share)).toBeGreaterThan(0.5);
    expect(shares.reduce((sum, share, bin) => sum + Math.abs(share - expected[bin]), 0)).toBeLessThan(0.01);
    expect(mismatch).toBeLessThan(0.001);
  }
});
