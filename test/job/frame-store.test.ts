import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readdirSync, utimesSync } from "node:fs";
import { basename, join } from "node:path";
import sharp from "sharp";
import { describe, expect, it, onTestFinished } from "vitest";
import { FrameStore, storeFolder } from "../../src/job/frame-store.js";
import { hostId } from "../../src/job/process-identity.js";
import { parseOutput } from "../../src/video/output.js";
import { scratchFolder } from "../support/scratch.js";

const KEY = "0123456789abcdef0123456789abcdef";
const FRAMES = [0, 1, 2, 3, 4];
const open = (folder, name, range = [0, 4], key = KEY) => FrameStore.open(parseOutput(join(folder, name)), range, key);

function versionOne() {
  const folder = scratchFolder();
  cpSync(new URL("../fixtures/unfinished-v1", import.meta.url), folder, { recursive: true });
  return folder;
}

it.each([KEY, ""])("a video's frame that comes early can be read back, with the key %j", async (key) => {
  const store = await open(scratchFolder(), "film.mp4", [0, 4], key || null);
  await store.save(3, Buffer.from("frame"), { isEarly: true });
  expect(String(await store.read(3))).toBe("frame");
  await store.close();
});

describe.each(["film.mp4", "%02d.png"])("a version 1 store for %s", (name) => {
  it("gives its whole frames, and not the one that was cut off", async () => {
    const store = await open(versionOne(), name);
    expect([...(await store.findFinished(FRAMES))]).toEqual([0, 2]);
    expect([
      ...(await sharp(await store.read(2))
        .raw()
        .toBuffer()),
    ]).toEqual([2, 10, 20]);
    await store.close();
  });

  it("can be added to, and is gone once cleared", async () => {
    const folder = versionOne();
    const first = await open(folder, name);
    await first.save(4, Buffer.from("frame"));
    await first.close();
    const second = await open(folder, name);
    expect([...(await second.findFinished(FRAMES))]).toEqual([0, 2, 4]);
    await second.clear();
    await second.close();
    expect(readdirSync(folder)).not.toContain(`.${name}.keyray`);
  });

  it("gives nothing to other content", async () => {
    const store = await open(versionOne(), name, [0, 4], "f".repeat(32));
    expect((await store.findFinished(FRAMES)).size).toBe(0);
    await store.close();
  });
});

describe("two renders to one output", () => {
  it("never both go ahead", async () => {
    const folder = scratchFolder();
    const tries = await Promise.allSettled([open(folder, "film.mp4"), open(folder, "film.mp4", [7, 9])]);
    expect(tries.map(({ status }) => status).sort()).toEqual(["fulfilled", "rejected"]);
    expect(tries.find(({ reason }) => reason).reason.message).toMatch(/another render \(process \d+\) is writing/);
    await tries.find(({ value }) => value).value.close();
  });

  it("may share a sequence if their frames differ, and leave each other's work alone", async () => {
    const folder = scratchFolder();
    const [early, late] = [await open(folder, "%d.png", [0, 2]), await open(folder, "%d.png", [3, 4])];
    await expect(open(folder, "%d.png", [2, 3])).rejects.toThrow(/another render/);
    await late.save(3, Buffer.from("frame"));
    await early.clear();
    await Promise.all([early.close(), late.close()]);
    const whole = await open(folder, "%d.png");
    expect([...(await whole.findFinished(FRAMES))]).toEqual([3]);
    await whole.close();
  });

  it("wait for another machine only while it shows signs of life", async () => {
    const folder = scratchFolder();
    const claim = join(storeFolder(join(folder, "film.mp4")), "run.0-9.elsewhere.1.1.x");
    mkdirSync(claim, { recursive: true });
    await expect(open(folder, "film.mp4")).rejects.toThrow(/on another machine/);
    utimesSync(claim, 0, 0);
    await (await open(folder, "film.mp4")).close();
    expect(readdirSync(folder)).toEqual([]);
  });

  it("judge another container of the same host name by its heartbeat, not by a process that they cannot see", async () => {
    const folder = scratchFolder();
    const deadPid = spawnSync(process.execPath, ["--version"]).pid;
    const claim = join(storeFolder(join(folder, "film.mp4")), `run.0-9.${hostId()}00000000.${deadPid}.1.x`);
    mkdirSync(claim, { recursive: true });
    const heartbeat = setInterval(() => utimesSync(claim, new Date(), new Date()), 20);
    onTestFinished(() => clearInterval(heartbeat));
    await expect(open(folder, "film.mp4")).rejects.toThrow(/in another container/);
    clearInterval(heartbeat);
    // It was killed 29 s ago, so the next render waits out the last second and goes ahead.
    utimesSync(claim, new Date(), new Date(Date.now() - 29_000));
    await (await open(folder, "film.mp4")).close();
    expect(readdirSync(folder)).toEqual([]);
  });

  it("do not wait for a process that has ended", async () => {
    const folder = scratchFolder();
    const own = await open(folder, "film.mp4");
    await own.close();
    const deadPid = spawnSync(process.execPath, ["--version"]).pid;
    const claim = basename(own.scratch).replace(`.${process.pid}.`, `.${deadPid}.`);
    mkdirSync(join(own.scratch, "..", claim), { recursive: true });
    await (await open(folder, "film.mp4")).close();
    expect(readdirSync(folder)).toEqual([]);
  });
});

it("two renders of a sequence may not share even the frame at either end", async () => {
  const folder = scratchFolder();
  const first = await open(folder, "%d.png", [3, 5]);
  await expect(open(folder, "%d.png", [0, 3])).rejects.toThrow(/another render/);
  await expect(open(folder, "%d.png", [5, 9])).rejects.toThrow(/another render/);
  await first.close();
});
