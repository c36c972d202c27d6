// Renders to a small file system that is really full at ten points, from the first frame to the video's last bytes.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, rmSync, statfsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadScript, renderClip } from "../dist/index.js";
import { withFilm } from "./support/command-line.js";
import { printTable } from "./support/report.js";

const FORMATS = ["mp4", "webm", "mov", "gif"];
const FRAMES = 12;
const PAGE = 4096;
const EARLIER = "an earlier video";
/** Shares of the room that a render needs. Most lie near its end, where ffmpeg writes its trailer. */
const SHARES = [0.1, 0.3, 0.5, 0.7, 0.85];
const PAGES_SHORT = [8, 4, 3, 2, 1];

export async function run(): Promise<void> {
  await withFilm(FRAMES, async (folder) => {
    const disk = join(folder, "disk");
    mkdirSync(disk);
    if (spawnSync("mount", ["-t", "tmpfs", "-o", "size=4m", "tmpfs", disk]).status !== 0) {
      return console.log("Not measured: this mounts a tmpfs, which needs Linux and root.\n");
    }
    try {
      const rows: string[][] = [];
      for (const format of FORMATS) rows.push([format, ...(await measure(folder, disk, format)).map(String)]);
      const header = [
        "Format",
        "Points",
        "Failed, and said so",
        "Bad file, or earlier one lost",
        "Next run gave the unbroken video",
      ];
      printTable([...header, "Frames reused, of those finished"], rows);
    } finally {
      spawnSync("umount", [disk]);
    }
  });
}

async function measure(folder: string, disk: string, format: string): Promise<(number | string)[]> {
  const scene = await loadScript(join(folder, "film.yaml"), { set: ["size=[128,72]", "render.samples=1"] });
  const [output, filler] = [join(disk, `film.${format}`), join(disk, "filler")];
  // A WebM's header holds a random id, so videos are compared by their decoded frames.
  const decoded = (): string =>
    spawnSync("ffmpeg", ["-v", "error", "-i", output, "-f", "framecrc", "-"], { encoding: "utf8" }).stdout;
  let done = 0;
  const render = (): Promise<{ reused: number }> =>
    renderClip(scene, output, { threads: 1, onProgress: (progress) => (done = progress.done) });
  async function renderIn(pages: number): Promise<boolean> {
    for (const name of readdirSync(disk)) rmSync(join(disk, name), { recursive: true });
    writeFileSync(output, EARLIER);
    const { bavail, bsize } = statfsSync(disk);
    writeFileSync(filler, Buffer.alloc(Math.max(0, bavail * bsize - pages * PAGE)));
    done = 0;
    return render().then(
      () => true,
      () => false,
    );
  }

  await renderIn(Number.POSITIVE_INFINITY);
  const unbroken = decoded();
  let [tooFew, enough] = [0, 512];
  while (enough - tooFew > 1) {
    const pages = (tooFew + enough) >> 1;
    if ((await renderIn(pages)) && decoded() === unbroken) enough = pages;
    else tooFew = pages;
  }

  const points = [...SHARES.map((share) => Math.floor(share * enough)), ...PAGES_SHORT.map((short) => enough - short)];
  let [failed, bad, mended, finished, reused] = [0, 0, 0, 0, 0];
  for (const pages of points) {
    const succeeded = await renderIn(pages);
    if (!succeeded) [failed, finished] = [failed + 1, finished + done];
    if (succeeded ? decoded() !== unbroken : readFileSync(output, "latin1") !== EARLIER) bad++;
    rmSync(filler);
    reused += (await render()).reused;
    if (decoded() === unbroken) mended++;
  }
  if (bad > 0 || mended < points.length || reused < finished) process.exitCode = 1;
  return [points.length, failed, bad, mended, `${reused} of ${finished}`];
}
