// The meshes, textures and panoramas that random scenes use.
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { encodePng } from "../../src/video/png.js";
import { Dice } from "./dice.js";

export const ASSET_COUNT = 16;

export async function writeAssets(folder: string): Promise<void> {
  for (let i = 0; i < ASSET_COUNT; i++) {
    const dice = new Dice(i);
    await writeFile(join(folder, `${i}.obj`), lumpyMesh(dice));
    await writeFile(join(folder, `${i}.png`), await texture(dice));
    await writeFile(join(folder, `${i}.normals.png`), await normalMap(dice));
    await writeFile(join(folder, `${i}.hdr`), panorama(dice));
  }
}

/** A sum of waves from about -1 to 1, with lengths from 1 down to 1 over `finest`. */
function waves(dice: Dice, finest: number, falloff: number): (x: number, y: number, z: number) => number {
  const terms = Array.from({ length: 24 }, () => {
    const rate = dice.scale(1, finest);
    return { steps: dice.near([0, 0, 0], 6 * rate), phase: dice.between(0, 7), size: rate ** -falloff };
  });
  const total = Math.hypot(...terms.map(({ size }) => size));
  return (x, y, z) =>
    terms.reduce((sum, { steps: [a, b, c], phase, size }) => sum + size * Math.sin(a * x + b * y + c * z + phase), 0) /
    total;
}

function lumpyMesh(dice: Dice): string {
  const rings = dice.pick(12, 40, 64, 120);
  const [lump, depth] = [waves(dice, dice.scale(1.5, 4 + rings / 5), 1.2), dice.between(0.15, 0.5)];
  const lines: string[] = [];
  for (let ring = 0; ring <= rings; ring++) {
    for (let step = 0; step <= rings; step++) {
      const [up, round] = [(Math.PI * ring) / rings, (2 * Math.PI * step) / rings];
      const [x, y, z] = [Math.sin(up) * Math.sin(round), -Math.cos(up), Math.sin(up) * Math.cos(round)];
      const radius = 0.45 * Math.exp(depth * lump(0.6 * x, 0.6 * y, 0.6 * z));
      lines.push(`v ${radius * x} ${radius * y} ${radius * z}`, `vt ${step / rings} ${ring / rings}`);
      const last = ring * (rings + 1) + step + 1;
      const corners = [last - rings - 2, last - rings - 1, last, last - 1];
      if (ring > 0 && step > 0) lines.push(`f ${corners.map((corner) => `${corner}/${corner}`).join(" ")}`);
    }
  }
  return lines.join("\n");
}

function texture(dice: Dice): Promise<Uint8Array> {
  const side = 256;
  const patterns = [0, 1, 2].map(() => waves(dice, dice.scale(4, 60), dice.between(0, 1)));
  const sharpness = patterns.map(() => dice.pick(1, 1, 30));
  const colors = [0, 1, 2, 3].map(() => dice.color());
  const pixels = new Uint8Array(4 * side * side).fill(255);
  for (let i = 0; i < side * side; i++) {
    let color = colors[3];
    for (const [layer, pattern] of patterns.entries()) {
      const level = (pattern((i % side) / side, i / side / side, 0) - 0.3 * layer) * sharpness[layer];
      const cover = Math.max(0, Math.min(1, 0.5 + level));
      color = dice.triple((channel) => color[channel] + cover * (colors[layer][channel] - color[channel]));
    }
    pixels.set(
      color.map((value) => 255 * Math.sqrt(value)),
      4 * i,
    );
  }
  return encodePng({ frame: 0, width: side, height: side, pixels }, false);
}

function normalMap(dice: Dice): Promise<Uint8Array> {
  const side = 256;
  const [bumps, steepness] = [waves(dice, dice.scale(8, 40), 0), dice.between(0.08, 0.4)];
  const pixels = new Uint8Array(4 * side * side).fill(255);
  for (let i = 0; i < side * side; i++) {
    const [x, y] = [0, 1].map((layer) => steepness * bumps((i % side) / side, i / side / side, layer));
    pixels.set(
      [x, y, 1].map((value) => 127.5 * (1 + value / Math.hypot(x, y, 1))),
      4 * i,
    );
  }
  return encodePng({ frame: 0, width: side, height: side, pixels }, false);
}

/** Clouds, with a few bright patches, as a Radiance file. */
function panorama(dice: Dice): Uint8Array {
  const [width, height] = [256, 128];
  const [clouds, sky] = [waves(dice, 12, 0.7), dice.color()];
  const patches = Array.from({ length: dice.pick(1, 2, 4) }, () => ({
    x: dice.between(0, width),
    y: dice.between(15, 55),
    reach: dice.scale(1.5, 14),
  }));
  const pixels = new Uint8Array(4 * width * height);
  for (let i = 0; i < width * height; i++) {
    const [x, y] = [i % width, Math.floor(i / width)];
    const inside = patches.filter((patch) => Math.max(Math.abs(x - patch.x), Math.abs(y - patch.y)) < patch.reach);
    const glare = inside.reduce((sum, { reach }) => sum + 1200 / (patches.length * reach ** 2), 0);
    const light = sky.map((value) => (0.1 + 0.4 * value) * Math.exp(clouds(x / width, y / height, 0)) + glare);
    const exponent = Math.floor(Math.log2(Math.max(...light))) + 1;
    pixels.set([...light.map((value) => (256 * value) / 2 ** exponent), exponent + 128], 4 * i);
  }
  return Buffer.concat([Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y ${height} +X ${width}\n`), pixels]);
}
