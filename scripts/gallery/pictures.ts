// The kinds of picture that stand for an example.
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Picture, renderClip, renderFrame, type Settings } from "keyray";
import sharp, { type Sharp } from "sharp";
import { loadExample, POSTER_FRAMES } from "./examples.js";

const SIZE: [number, number] = [640, 360];

function image({ pixels, width, height }: Picture): Sharp {
  return sharp(pixels, { raw: { width, height, channels: 4 } });
}

/** A lone frame is cleaner for its cost with more samples than with its neighbours. */
export async function poster(file: string): Promise<Sharp> {
  const scene = await loadExample(file, { size: SIZE, samples: 8, denoiseRadius: 0 });
  return image(await renderFrame(scene, { frame: POSTER_FRAMES[file] })).webp({ quality: 92, smartSubsample: true });
}

/** The two rows of poses, with their captions. */
export async function strip(file: string): Promise<Sharp> {
  const picture = await renderFrame(await loadExample(file), { frame: POSTER_FRAMES[file] });
  const captions = `<svg xmlns="http://www.w3.org/2000/svg" width="${picture.width}" height="${picture.height}">
    <g font-family="sans-serif" font-size="17" fill="#33373d">
      <text x="64" y="40">Translate, rotate and scale: it misses the keys (grey) and tumbles</text>
      <text x="64" y="232">The template: it meets each key, and flattens once through the mirror</text>
    </g>
  </svg>`;
  return image(picture)
    .composite([{ input: Buffer.from(captions) }])
    .png({ palette: true });
}

/** The whole clip as an animated WebP. With KEYRAY_CACHE set, it takes the frames that earlier renders have made. */
export async function film(file: string, settings: Partial<Settings>): Promise<Sharp> {
  const scene = await loadExample(file, settings);
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    await renderClip(scene, join(folder, "%04d.png"), { cache: process.env.KEYRAY_CACHE });
    const frames = await Promise.all(
      readdirSync(folder)
        .sort()
        .map((name) =>
          sharp(readFileSync(join(folder, name)))
            .resize({ width: SIZE[0], withoutEnlargement: true })
            .toBuffer(),
        ),
    );
    const fps = scene.settings?.fps ?? 24;
    const delay = frames.map(() => Math.round(1000 / fps));
    // WebP leaves out small changes between frames, which makes blocks and streaks unless the quality is high.
    return sharp(frames, { join: { animated: true } }).webp({ delay, quality: 94, smartSubsample: true, effort: 2 });
  } finally {
    rmSync(folder, { recursive: true });
  }
}
