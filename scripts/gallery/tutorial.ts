// The tutorial's pictures, from the scripts on its page.
import { readFileSync } from "node:fs";
import { loadScript, renderFrame } from "keyray";
import sharp, { type Sharp } from "sharp";
import { codeBlocks } from "./markdown.js";

const PAGE = new URL("../../docs/tutorial.md", import.meta.url);
const BOUNCE_FRAMES = [0, 6, 9, 12];

/** Frames of one of the page's scripts, side by side. A narrow `size` crops, since `fov` is vertical. */
async function frames(scriptIndex: number, numbers: number[], size: [number, number]): Promise<Sharp> {
  const scripts = codeBlocks(readFileSync(PAGE, "utf8")).filter(({ language }) => language === "yaml");
  const read = async (): Promise<Uint8Array> => Buffer.from(scripts.at(scriptIndex)?.code ?? "");
  const loaded = await loadScript("ball.yaml", { files: { read } });
  const scene = { ...loaded, settings: { ...loaded.settings, size } };
  const [width, height] = size;
  const panels = [];
  for (const [index, frame] of numbers.entries()) {
    const input = Buffer.from((await renderFrame(scene, { frame })).pixels);
    panels.push({ input, raw: { width, height, channels: 4 } as const, left: index * (width + 2), top: 0 });
  }
  const create = { width: numbers.length * (width + 2) - 2, height, channels: 3, background: "white" } as const;
  return sharp({ create }).composite(panels).webp({ quality: 88, smartSubsample: true });
}

export const TUTORIAL_PICTURES: Readonly<Record<string, () => Promise<Sharp>>> = {
  "tutorial-still.webp": () => frames(0, [0], [320, 180]),
  "tutorial-bounce.webp": () => frames(2, BOUNCE_FRAMES, [140, 240]),
  "tutorial-title.webp": () => frames(3, [34], [384, 216]),
};
