import { existsSync } from "node:fs";
import { mkdir, readFile, writeFile } from "node:fs/promises";
import { dirname, join } from "node:path";
import { InputError } from "../base/errors.js";
import { scriptJsonSchema } from "../script/schema/json-schema.js";
import { quoted } from "./advice.js";
import { SCHEMA_FILE, SCHEMA_LINE, STARTER } from "./starter.js";
import { listTemplates, readTemplate } from "./templates.js";

export interface InitFlags {
  /** True if the flag was given no name. */
  template?: string | true;
}

/** Writes a script and its files, and beside it the schema, so that editors find it offline and wherever keyray is. */
export async function initCommand(dir = ".", { template }: InitFlags = {}): Promise<void> {
  if (template === true) return console.log(await templateMenu());
  const script = join(dir, "scene.yaml");
  const chosen = template === undefined ? undefined : await readTemplate(template);
  const files = [...(chosen?.files ?? [])].map(([name, bytes]) => ({ path: join(dir, name), bytes }));
  try {
    await mkdir(dir, { recursive: true });
    for (const { path, bytes } of files)
      if (existsSync(path) && !(await readFile(path)).equals(bytes)) throw taken(path);
    if (!(await writeIfAbsent(script, chosen ? `${SCHEMA_LINE}\n${chosen.script}` : STARTER))) throw taken(script);
    for (const { path, bytes } of files) {
      await mkdir(dirname(path), { recursive: true });
      await writeIfAbsent(path, bytes);
    }
    await writeIfAbsent(join(dir, SCHEMA_FILE), scriptJsonSchema());
  } catch (error) {
    if (!["EEXIST", "ENOTDIR", "EACCES", "EPERM", "EROFS", "ENOENT", "EISDIR"].includes(codeOf(error))) throw error;
    const message = `is not a folder that can be written to (${codeOf(error)}). Name another: keyray init DIR`;
    throw new InputError({ message, location: { file: dir } });
  }
  const render = `keyray render ${quoted(script)}`;
  const written = [script, ...files.map(({ path }) => path)].join(", ");
  // A finished film is long and large, so even its draft takes minutes.
  const look = chosen ? "--draft --sheet 9 --size 480x270" : "--draft";
  console.log(`Wrote ${written}. For a quick look, and then for the film:\n  ${render} ${look}\n  ${render}`);
  if (!chosen) console.log(`\n${await templateMenu()}`);
}

const templateMenu = async (): Promise<string> =>
  `To start from a finished film: keyray init DIR --template NAME\n${await listTemplates()}`;

function taken(file: string): InputError {
  const message = "is there already, and was left as it is. Name another folder: keyray init DIR";
  return new InputError({ message, location: { file } });
}

const codeOf = (error: unknown): string => (error instanceof Error && "code" in error ? String(error.code) : "");

async function writeIfAbsent(path: string, content: string | Uint8Array): Promise<boolean> {
  try {
    await writeFile(path, content, { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}
