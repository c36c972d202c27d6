// Which language a listing is in, and the colour of each of its characters.
import { basename } from "node:path";
import { InputError } from "../../base/errors.js";
import { show, suggestion } from "../../base/wording.js";
import type { Color } from "../../scene/material.js";
import { common, createLowlight } from "./lowlight.js";

const lowlight = createLowlight(common);

/** Each grammar that a guess tries must be compiled first, so it tries only these, and on the start of the code. */
const GUESSED = {
  languages: ["python", "javascript", "typescript", "cpp", "java", "rust", "go", "bash", "json", "sql", "xml"],
  characters: 2000,
};

export function checkLanguage(language: string): string {
  if (lowlight.registered(language)) return language;
  const known = lowlight.listLanguages();
  const advice = suggestion(language, known) ?? `There are: ${known.join(", ")}.`;
  throw new InputError(`There is no language ${show(language)}. ${advice}`);
}

/** By its ending, or by its whole name, as for a Makefile. */
export function languageOfFile(file: string): string | undefined {
  const ending = basename(file).split(".").at(-1) ?? "";
  return lowlight.registered(ending) ? ending : undefined;
}

export function guessLanguage(code: string): string | undefined {
  return lowlight.highlightAuto(code.slice(0, GUESSED.characters), { subset: GUESSED.languages }).data?.language;
}

type Tree = ReturnType<typeof lowlight.highlight>;

/** One for each UTF-16 unit. Where scopes lie in each other, the innermost that has a colour gives it. */
export function colorsIn(code: string, language: string, colors: ReadonlyMap<string, Color>): (Color | undefined)[] {
  const found: (Color | undefined)[] = [];
  function visit(nodes: Tree["children"], color: Color | undefined): void {
    for (const node of nodes) {
      if (node.type === "text") for (let i = 0; i < node.value.length; i++) found.push(color);
      if (node.type !== "element") continue;
      // The scope `title.class` comes as the classes `hljs-title` and `class_`.
      const [outer, inner] = (node.properties.className as string[]).map((name) => name.replace(/^hljs-|_+$/g, ""));
      visit(node.children, colors.get(`${outer}.${inner}`) ?? colors.get(outer) ?? color);
    }
  }
  visit(lowlight.highlight(language, code).children, colors.get("plain"));
  return found;
}
