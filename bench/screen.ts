// A phone whose screen plays a recording, against the same phone with a still texture: CPU time, and peak memory.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { keyrayCommand, withFiles } from "./support/peak-memory.js";
import { PHONE, screenPage } from "./support/phone.js";
import { peerInstalled, printTable } from "./support/report.js";

const FRAMES = Number(process.env.FRAMES ?? 24);

export async function run(): Promise<void> {
  if (!peerInstalled("time", "time") || !peerInstalled("ffmpeg", "ffmpeg")) return;
  withFiles({ "page.png": await screenPage(), "phone.yaml": PHONE }, (folder) => {
    const ffmpeg = (line: string): unknown => execFileSync("ffmpeg", `-v error ${line}`.split(" "), { cwd: folder });
    const scroll = "format=yuv420p,loop=59:1,crop=1080:2340:0:12*n";
    ffmpeg(`-framerate 60 -i page.png -vf ${scroll} -preset veryfast -crf 20 -colorspace smpte170m second.mp4`);
    ffmpeg("-stream_loop 59 -i second.mp4 -c copy minute.mp4");
    ffmpeg("-i second.mp4 -frames:v 1 still.png");

    // The times include those of ffmpeg's processes, and the peak is that of the largest, which is keyray's.
    function measure(texture: string, ...flags: string[]): { cpu: number; megabytes: number } {
      const command = keyrayCommand(
        "render",
        "phone.yaml",
        "--set",
        `materials.screen.emissionTexture=${texture}`,
        ...flags,
      );
      const { status, stderr } = spawnSync("time", ["-f", "%U %S %M", "-o", "time.log", ...command], { cwd: folder });
      if (status !== 0) throw new Error(String(stderr));
      const [user, system, kilobytes] = readFileSync(join(folder, "time.log"), "utf8").split(" ").map(Number);
      return { cpu: user + system, megabytes: (kilobytes * 1024) / 1e6 };
    }

    const frames = ["--frames", `0-${FRAMES - 1}`];
    const [still, playing] = ["still.png", "minute.mp4"].map((texture) => measure(texture, ...frames));
    printTable(
      [`${FRAMES} frames at 720p`, "CPU seconds", "Times the still"],
      [
        ["A still of 1080×2340", still.cpu, 1],
        ["A recording of that size, at 60 frames a second", playing.cpu, playing.cpu / still.cpu],
      ],
    );
    // Both clips have the same frames, so that one's playing through all of a minute is the only difference.
    // A small picture leaves the video the largest share of the memory.
    const [second, minute] = [1, 60].map((seconds) =>
      measure(
        `{video: ${seconds > 1 ? "minute" : "second"}.mp4, speed: ${(24 * seconds) / FRAMES}}`,
        ...frames,
        "--size",
        "320x180",
      ),
    );
    printTable(
      ["Played through, at 320×180", "Peak MB", "Times a second"],
      [
        ["A second", second.megabytes, 1],
        ["A minute", minute.megabytes, minute.megabytes / second.megabytes],
      ],
    );
  });
}
