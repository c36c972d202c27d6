import { readFileSync } from "node:fs";

/** The built modules that loading these loads, without those that are imported on demand. */
export function loadedBy(...entries) {
  const found = new Set(entries.map((entry) => new URL(`../../dist/${entry}`, import.meta.url).href));
  for (const url of found) {
    for (const [, path] of readFileSync(new URL(url), "utf8").matchAll(/^(?:import|export) .* from "(\.[^"]+)";$/gm)) {
      found.add(new URL(path, url).href);
    }
  }
  return [...found].map((url) => url.split("/dist/").at(-1));
}
