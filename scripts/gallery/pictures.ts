// The kinds of picture that stand for an example.
import { type Picture, Renderer, renderFrame } from "keyray";
import sharp, { type Sharp } from "sharp";
import { type FilmOptions, loadExample, POSTER_FRAMES } from "./examples.js";

function image({ pixels, width, height }: Picture): Sharp {
  return sharp(pixels, { raw: { width, height, channels: 4 } });
}

export async function poster(file: string): Promise<Sharp> {
  const scene = await loadExample(file, { size: [400, 225] });
  return image(await renderFrame(scene, { frame: POSTER_FRAMES[file] })).webp({ quality: 88, smartSubsample: true });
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

/** The whole clip as an animated WebP, in the script's own shape and with its own length of blur. */
export async function film(file: string, options: FilmOptions): Promise<Sharp> {
  const { height = 180, fps = 12, rest = 0, quality = 82 } = options;
  const scene = await loadExample(file);
  const { size = [640, 360], fps: ownFps = 24, shutter } = scene.settings ?? {};
  const width = Math.round((height * size[0]) / size[1]);
  const angle = ((shutter?.angle ?? 180) * fps) / ownFps;
  const renderer = await Renderer.create({
    ...scene,
    settings: { ...scene.settings, size: [width, height], fps, samples: 4, shutter: { offset: 0, ...shutter, angle } },
  });
  const frames: Uint8Array[] = [];
  const count = Math.round(renderer.settings.duration * fps);
  for await (const { pixels } of renderer.frames(Array(count).keys())) frames.push(pixels);
  await renderer.close();
  const delay = frames.map((_, frame) => Math.round(1000 * (1 / fps + (frame === count - 1 ? rest : 0))));
  const raw = { width, height: height * count, channels: 4, pageHeight: height } as const;
  return sharp(Buffer.concat(frames), { raw }).webp({ delay, quality, smartSubsample: true, effort: 2 });
}
