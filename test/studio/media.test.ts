// The mix that the page plays, and the film that it has rendered.
import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { PATIENCE } from "../support/keyray.js";
import { clickAt, studioOn } from "./support.js";

it("serves the mix with its waveform, and what a longer clip would have after it", async () => {
  const script = "fps: 10\naudio: [{file: click.wav}, {file: click.wav, at: 1s, volume: 0.5}]\nnodes: {}\n";
  const { ask, url } = await studioOn({ "scene.yaml": script, "click.wav": clickAt(0.25) });
  const { peaks, perSecond, id } = await ask("sound", { seconds: 2 });
  const rises = peaks.flatMap((peak, index) => (peak > 0 && peaks[index - 1] === 0 ? [[index / perSecond, peak]] : []));
  expect(rises).toEqual([
    [0.25, expect.closeTo(128, -0.5)],
    [1.25, 64],
  ]);
  expect((await ask("sound", { seconds: 2 })).id).toBe(id);
  const first = 44 + 2 * 12_000;
  const part = await fetch(`${url}api/mix`, { headers: { Range: `bytes=${first - 2}-${first + 1}` } });
  expect([part.status, part.headers.get("Content-Range")]).toEqual([
    206,
    `bytes ${first - 2}-${first + 1}/${44 + 4 * 48_000}`,
  ]);
  expect([...new Int16Array(await part.arrayBuffer())]).toEqual([0, 16_384]);
  expect((await fetch(`${url}api/mix`, { headers: { Range: "bytes=999999-" } })).status).toBe(416);
});

it("renders beside the script and nowhere else, stops, and serves the film", async () => {
  const script = "size: [16, 16]\nduration: 200s\noverlay: {dot: {circle: {}, translate: [= sin(t), 0, 0]}}\n";
  const { ask, url, status, write, read, folder } = await studioOn({ "scene.yaml": script, "far/kept.mp4": "mine" });
  symlinkSync(join(folder, "far/kept.mp4"), join(folder, "scene.mp4"));
  await ask("render", { isDraft: false, output: "far/other.mp4" });
  expect((await ask("render", { isDraft: false })).problems[0].message).toMatch(/under way/);
  await expect.poll(() => status().render.done, PATIENCE).toBeGreaterThan(0);
  await ask("stopRender");
  expect(status().render).toMatchObject({ state: "stopped", total: 4800 });

  write(script.replace("200s", "2f"));
  await ask("render", { isDraft: false });
  await expect.poll(() => status().render.state, PATIENCE).not.toBe("running");
  expect(status().render).toMatchObject({ state: "done", file: "scene.mp4", done: 2 });
  const beside = readdirSync(folder).filter((name) => name !== ".scene.mp4.keyray");
  expect([beside.sort(), readdirSync(join(folder, "far")), read("far/kept.mp4")]).toEqual([
    ["far", "scene.mp4", "scene.yaml"],
    ["kept.mp4"],
    "mine",
  ]);
  const film = Buffer.from(await (await fetch(`${url}api/film`)).arrayBuffer());
  expect(film.equals(readFileSync(join(folder, "scene.mp4")))).toBe(true);
});
