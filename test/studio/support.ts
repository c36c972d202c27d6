import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { openStudio } from "../../src/studio/index.js";
import { Project } from "../../src/studio/project/project.js";
import { Studio } from "../../src/studio/studio.js";
import { scratchFolder } from "../support/scratch.js";

/** Seen flat on, with 20 pixels to a unit: the ball's centre goes from pixel (30, 30) to (90, 30). */
export const SCRIPT = `# A ball crosses a wall.
duration: 12f
size: [120, 60]
shutter: 0
background: black
render: {samples: 8, noise: 0, bounces: 0, tonemap: none}

materials:
  paint: {color: "#ff0000", specular: 0}   # the ball's
  chalk:
    color: [0.5, 0.5, 0.5]
    specular: 0

nodes:
  eye: {camera: {ortho: 3}, translate: [0, 0, 5]}
  sun:
    light: {type: sun, intensity: 3.14159}  # white is 1
  wall: {plane: {size: 20}, rotate: [90, 0, 0], translate: [0, 0, -1], material: chalk}
  rig:
    keys:
      - {at: 0, translate: [-1.5, 0, 0]}
      - {at: 10f, translate: [1.5, 0, 0]}
    children:
      ball: {sphere: {radius: 0.5}, material: paint}
`;

/** A folder with scene.yaml in it. `write` saves by renaming, as many editors do. */
export function project(files = {}) {
  const folder = scratchFolder({ "scene.yaml": SCRIPT, ...files });
  return {
    folder,
    file: join(folder, "scene.yaml"),
    read: (name = "scene.yaml") => readFileSync(join(folder, name), "utf8"),
    write(text, name = "scene.yaml") {
      writeFileSync(join(folder, "saving~"), text);
      renameSync(join(folder, "saving~"), join(folder, name));
    },
  };
}

/** A studio with no server and no renderer, which is all that changes to a script need. */
export async function draftOn(files = {}, options = {}, name = "scene.yaml") {
  const made = project(typeof files === "string" ? { "scene.yaml": files } : files);
  const opened = new Project(join(made.folder, name), options);
  onTestFinished(() => opened.close());
  const studio = new Studio(opened, null, {});
  await opened.refresh();
  await studio.draft.caughtUp();
  expect(opened.errors).toEqual([]);
  return {
    ...made,
    studio,
    draft: studio.draft,
    /** Makes a change and saves it, and gives the note about it. */
    async apply(change) {
      const { note } = await studio.draft.change(change);
      await studio.save({});
      return note;
    },
    /** The keys of the row with this label, as a change names them. */
    async keys(label, ...indices) {
      const { id, keys } = (await studio.sheet()).rows.find((row) => row.label === label);
      return indices.map((index) => ({ row: id, index, from: keys[index].time }));
    },
  };
}

/** A studio in this process, spoken to as its page would. */
export async function studioOn(files = {}, options = {}) {
  const made = project(files);
  const opened = await openStudio(made.file, { port: 0, threads: 1, ...options });
  const { url } = opened;
  onTestFinished(opened.close);
  const headers = { Origin: new URL(url).origin };
  const post = (name, body, signal) =>
    fetch(`${url}api/${name}`, { method: "POST", headers, body: JSON.stringify(body), signal });
  const ask = async (name, body = {}) => (await post(name, body)).json();
  return {
    ...made,
    url,
    post,
    ask,
    status: () => opened.status,
    async edit(kind, label, field, value) {
      const { subjects } = await ask("scene");
      const { name, values } = subjects.find((subject) => subject.kind === kind && subject.label.includes(label));
      return { kind, name, field, value, from: values[field] };
    },
    async refine(frame, edits = [], more = {}) {
      const bytes = Buffer.from(await (await post("refine", { frame, edits, ...more })).arrayBuffer());
      const pictures = [];
      for (let at = 0; at < bytes.length; ) {
        const start = at + 4 + bytes.readUInt32BE(at);
        const { caption, problems } = JSON.parse(bytes.toString("utf8", at + 4, start));
        if (problems) throw new Error(problems[0].message);
        at = start + 4 * caption.width * caption.height;
        pictures.push({ ...caption, pixels: new Uint8Array(bytes.subarray(start, at)) });
      }
      return pictures;
    },
  };
}

/** A WAV file of a second of silence, with 20 ms of a square wave at half of full scale in it. */
export function clickAt(seconds) {
  const header = "52494646 24770100 57415645 666d7420 10000000 01000100 80bb0000 00770100 02001000 64617461 00770100";
  const samples = new Int16Array(48_000);
  for (let index = 0; index < 960; index++) samples[seconds * 48_000 + index] = index % 48 < 24 ? 16_384 : -16_384;
  return Buffer.concat([Buffer.from(header.replaceAll(" ", ""), "hex"), Buffer.from(samples.buffer)]);
}
