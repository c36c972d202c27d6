import { InputError } from "../base/errors.js";
import type { FileSource } from "../base/files.js";
import { computedFields } from "./compute/lift.js";
import { scriptName } from "./data-script.js";
import { stepsOf } from "./overrides.js";
import { definitions, readScript, type Script, SECTIONS, withIncludes } from "./read-script.js";
import { Report } from "./report.js";

/** A script, last, after all that it includes. An override of something included changes it where it is defined. */
export async function readAll(
  file: string,
  files: FileSource,
  report: Report,
  overrides: readonly string[] = [],
): Promise<Script[]> {
  const owners = await ownersOf(overrides, file, files);
  const main = scriptName(file);
  const overridesOf = (owner: string): string[] => overrides.filter((each) => (owners.get(each) ?? main) === owner);
  return withIncludes(await readScript(file, files, report, overridesOf(main)), files, report, overridesOf);
}

/** A script with the materials and poses that hold expressions too, though only their names can be trusted. */
const withComputedNames = (script: Script): Script => ({
  ...script,
  value: { ...script.value, ...computedFields.get(script.value) },
});

/** For each override that reaches into a material, a part or a pose, the file that defines it. */
async function ownersOf(overrides: readonly string[], file: string, files: FileSource): Promise<Map<string, string>> {
  const reaching = overrides.flatMap((override) => {
    const [first, ...rest] = stepsOf(override);
    const section = SECTIONS.find((each) => each === first);
    return section && rest.length > 1 ? { override, section, path: rest.join(".").normalize() } : [];
  });
  const owners = new Map<string, string>();
  if (reaching.length === 0) return owners;
  const others = overrides.filter((each) => !reaching.some(({ override }) => override === each));
  try {
    const trial = new Report();
    const scripts = await withIncludes(await readScript(file, files, trial, others), files, trial);
    for (const { override, section, path } of reaching) {
      const named = [...definitions(scripts.map(withComputedNames), section)].filter(([name]) =>
        path.startsWith(`${name}.`),
      );
      const [longest] = named.sort(([a], [b]) => b.length - a.length);
      if (longest) owners.set(override, longest[1].place.script.file);
    }
  } catch (error) {
    // The real reading reports it.
    if (!(error instanceof InputError)) throw error;
  }
  return owners;
}
