import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync, utimesSync } from "node:fs";
import { basename, join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { storeFolder } from "../../src/job/journal.js";
import { hostId } from "../../src/job/process-identity.js";
import { UnfinishedRender } from "../../src/job/unfinished-render.js";
import { parseOutput } from "../../src/video/output.js";
import { scratchFolder } from "../support/scratch.js";

const quality = { size: [1, 1], alpha: false };
const open = (folder, name, range = [0, 4]) =>
  UnfinishedRender.open({ output: parseOutput(join(folder, name)), range, quality });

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
    await late.keep("a.picture", Buffer.from("frame"));
    await early.clear(new Set());
    await Promise.all([early.close(), late.close()]);
    const whole = await open(folder, "%d.png");
    expect(String(await whole.read("a.picture"))).toBe("frame");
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
