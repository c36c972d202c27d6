// The gallery's scripts, which ship in examples/, as starting points.
import { readdir, readFile } from "node:fs/promises";
import { basename, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { InputError } from "../base/errors.js";
import { show, suggestion } from "../base/wording.js";
import { cacheFolderOf } from "./cache-folder.js";

const FOLDER = fileURLToPath(new URL("../../examples", import.meta.url));
const ENDING = ".yaml";

export interface Template {
  script: string;
  /** The other files that it reads, by their paths from the script. */
  files: Map<string, Uint8Array>;
}

async function templateNames(): Promise<string[]> {
  const scripts = (await readdir(FOLDER)).filter((file) => file.endsWith(ENDING));
  return scripts.map((file) => basename(file, ENDING)).sort();
}

/** A line for each: its name, and the first sentence of the comment that it starts with. */
export async function listTemplates(): Promise<string> {
  const names = await templateNames();
  const width = Math.max(...names.map((name) => name.length));
  const lines = names.map(async (name) => {
    const comment = /^(#.*\r?\n)+/.exec(await readFile(join(FOLDER, name + ENDING), "utf8"))?.[0] ?? "";
    const [sentence] = comment.replace(/\s*^#\s*/gm, " ").split(/(?<=\.)\s/);
    return `  ${name.padEnd(width)} ${sentence.trimEnd()}`;
  });
  return (await Promise.all(lines)).join("\n");
}

export async function readTemplate(name: string): Promise<Template> {
  const names = await templateNames();
  if (!names.includes(name)) {
    const advice = suggestion(name, names) ?? "";
    throw new InputError(`There is no template ${show(name)}. ${advice}`.trim().concat(`\n${await listTemplates()}`));
  }
  const script = join(FOLDER, name + ENDING);
  // Loading it finds every file that it uses, those that its models name too.
  const files: Template["files"] = new Map();
  async function read(path: string): Promise<Uint8Array> {
    const bytes = await readFile(path);
    if (path !== script) files.set(relative(FOLDER, path), bytes);
    return bytes;
  }
  const { loadScript } = await import("../script/index.js");
  // The cache keeps any simulation, so the first render does not work it out again.
  await loadScript(script, { files: { read }, cache: cacheFolderOf({}) });
  return { script: await readFile(script, "utf8"), files };
}
