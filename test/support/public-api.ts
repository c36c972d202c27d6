// The public API as a set of lines: each exported name, and each member of every declaration that one leads to.
import { readFileSync } from "node:fs";

const LINK = /^(import|export) (?:type )?(?:\{([^}]*)\}|\*) from "(\.[^"]*)\.js";$/gm;
const DECLARATION = /^(export )?(?:declare )?(?:interface|class|function|type|const) (\w+).*(?:\n(?:[ }]).*)*/gm;

function readModule(url) {
  const text = readFileSync(url, "utf8").replace(/^ *\/\*\*[\s\S]*?\*\/\n/gm, "");
  const module = { declarations: new Map(), links: new Map(), exported: [] };
  for (const [source, isExported, name] of text.matchAll(DECLARATION)) {
    module.declarations.set(name, [...(module.declarations.get(name) ?? []), source]);
    if (isExported) module.exported.push(name);
  }
  for (const [, verb, names, path] of text.matchAll(LINK)) {
    const target = new URL(`${path}.d.ts`, url);
    for (const entry of names?.split(",") ?? readModule(target).exported) {
      const [theirs, ours = theirs] = entry
        .trim()
        .replace(/^type /, "")
        .split(" as ");
      module.links.set(ours, [target, theirs]);
      if (verb === "export" && ours) module.exported.push(ours);
    }
  }
  return module;
}

/** `entries` maps each import path of the package to its declaration file. */
export function publicApi(entries) {
  const lines = new Set();
  const seen = new Set();
  const modules = new Map();
  function visit(url, name) {
    // This one is made from the JSON Schema, and test/script/script-type.test.ts holds it to the released scripts.
    if (name === "Script") return;
    if (seen.has(`${url} ${name}`)) return;
    seen.add(`${url} ${name}`);
    if (!modules.has(url.href)) modules.set(url.href, readModule(url));
    const { declarations, links } = modules.get(url.href);
    if (links.has(name)) visit(...links.get(name));
    for (const source of declarations.get(name) ?? []) {
      for (const line of linesOf(name, source)) lines.add(line);
      for (const word of source.match(/\w+/g)) visit(url, word);
    }
  }
  for (const [path, url] of Object.entries(entries)) {
    for (const name of readModule(url).exported) {
      lines.add(`${path} exports ${name}`);
      visit(url, name);
    }
  }
  return [...lines].sort();
}

/** An interface or a class gives a line for each member, so that adding one changes no line. */
function linesOf(name, source) {
  const bare = source.replace(/^(export )?(declare )?/, "");
  const flat = (text) => text.replace(/\s+/g, " ").trim();
  if (!/^(interface|class) /.test(bare)) return [`${name}: ${flat(bare)}`];
  const parts = bare
    .replace(/\n}$/, "")
    .split(/\n(?= {4}[^ }])/)
    .map(flat);
  return parts.filter((part) => !/^(#?private)/.test(part)).map((part) => `${name}: ${part.replace(/ \{$/, "")}`);
}
