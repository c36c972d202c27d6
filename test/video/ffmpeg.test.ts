import { chmodSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { afterEach, describe, expect, it, vi } from "vitest";
import { FfmpegProcess } from "../../src/media/ffmpeg-process.js";
import { findFfmpeg } from "../../src/media/find-ffmpeg.js";
import { encodersFor } from "../../src/video/ffmpeg-arguments.js";
import { bundledFfmpeg } from "../support/ffmpeg.js";
import { scratchFolder } from "../support/scratch.js";

function program(script) {
  const path = join(scratchFolder({ ffmpeg: `#!/bin/sh\n${script}\n` }), "ffmpeg");
  chmodSync(path, 0o755);
  return path;
}

afterEach(() => vi.unstubAllEnvs());

describe("finding ffmpeg", () => {
  it("prefers the named one, then FFMPEG_BIN, then PATH, then the bundled one", async () => {
    const [named, fromEnvironment, onPath] = [program("exit 0"), program("exit 0"), program("exit 0")];
    const warn = vi.fn();
    vi.stubEnv("PATH", join(onPath, ".."));
    vi.stubEnv("FFMPEG_BIN", fromEnvironment);
    expect(await findFfmpeg(named, warn)).toBe(named);
    expect(await findFfmpeg(undefined, warn)).toBe(fromEnvironment);
    vi.stubEnv("FFMPEG_BIN", undefined);
    expect(await findFfmpeg(undefined, warn)).toBe("ffmpeg");
    vi.stubEnv("PATH", join(program("exit 1"), ".."));
    expect(await findFfmpeg(undefined, warn)).toBe(bundledFfmpeg);
    expect(warn).not.toHaveBeenCalled();
  });

  it("passes over one that lacks an encoder, but only for a video that needs it", async () => {
    const free = program(`"${bundledFfmpeg}" "$@" | /bin/sed '/^ V[^ ]* libx264 /d'`);
    const warn = vi.fn();
    vi.stubEnv("FFMPEG_BIN", undefined);
    vi.stubEnv("PATH", join(free, ".."));
    const choose = (format, named) => findFfmpeg(named, warn, encodersFor({ format, sounds: [{}] }));
    expect([await choose("webm"), await choose("gif"), await choose("mp4")]).toEqual([
      "ffmpeg",
      "ffmpeg",
      bundledFfmpeg,
    ]);
    expect(warn).not.toHaveBeenCalled();
    expect(await choose("mp4", free)).toBe(bundledFfmpeg);
    expect(warn.mock.calls).toEqual([[expect.stringContaining("has no libx264 encoder")]]);
    await expect(findFfmpeg(undefined, warn, ["libnone"])).rejects.toThrow(/has no libnone encoder.*another format/);
  });

  it("warns of a named one that is not there, and goes on", async () => {
    const [other, warn] = [program("exit 0"), vi.fn()];
    vi.stubEnv("FFMPEG_BIN", other);
    expect(await findFfmpeg(`${other}-missing`, warn)).toBe(other);
    expect(warn).toHaveBeenCalledWith(expect.stringMatching(/ffmpeg-missing\) could not be started \(ENOENT\)/));
  });

  it("stops with the words of a named one that is broken", async () => {
    const broken = program("echo 'libx264.so is missing' >&2; exit 127");
    await expect(findFfmpeg(broken, vi.fn())).rejects.toThrow(/status 127:\nlibx264.so is missing/);
  });
});

describe("a running ffmpeg", () => {
  it("holds the writer back until it reads", async () => {
    const gate = join(scratchFolder(), "gate");
    const slow = program('while [ ! -e "$1" ]; do sleep 0.02; done; cat >/dev/null');
    const ffmpeg = new FfmpegProcess(slow, [gate]);
    const written = ffmpeg.write(new Uint8Array(8 << 20)).then(() => "written");
    expect(await Promise.race([written, sleep(100, "waiting")])).toBe("waiting");
    writeFileSync(gate, "");
    expect(await written).toBe("written");
    await ffmpeg.finish();
  });

  it("fails if it leaves early, even with status 0", async () => {
    const ffmpeg = new FfmpegProcess(program("exit 0"), []);
    await expect(ffmpeg.write(new Uint8Array(8 << 20))).rejects.toThrow(/stopped before the last frame/);
  });
});
