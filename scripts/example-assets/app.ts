// The screen recording of examples/advert.yaml, which keyray draws from app.yaml. It needs a build, and ffmpeg.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { loadScript, renderClip } from "keyray";

export async function appMp4(): Promise<Uint8Array> {
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    const [drawn, small] = ["drawn.mp4", "small.mp4"].map((name) => join(folder, name));
    await renderClip(await loadScript(fileURLToPath(new URL("app.yaml", import.meta.url))), drawn);
    execFileSync("ffmpeg", ["-v", "error", "-i", drawn, "-crf", "24", "-fflags", "+bitexact", small]);
    return readFileSync(small);
  } finally {
    rmSync(folder, { recursive: true });
  }
}
