import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import { codeBlocks, withoutCodeBlocks } from "../../scripts/gallery/markdown.js";
import { projectPath } from "../package/install.js";

const namesIn = (folder) => readdirSync(projectPath(folder)).map((name) => `${folder}/${name}`);
const names = ["README.md", ...namesIn("docs"), ...namesIn("docs/script")];

export const pages = names
  .filter((name) => name.endsWith(".md"))
  .map((name) => {
    const text = readFileSync(projectPath(name), "utf8");
    return { name, blocks: codeBlocks(text), prose: withoutCodeBlocks(text) };
  });

/** The script reference: its index, then a page for each subject. */
export const scriptPages = pages.filter(({ name }) => /^docs\/script[./]/.test(name));

/** The file, from the project's root, and the anchor that a link on a page leads to. */
export function targetOf(page, link) {
  const [path, anchor] = link.split("#");
  return { name: path ? posix.join(posix.dirname(page.name), path) : page.name, anchor };
}

/** A page's anchors, as GitHub makes them from its headings. */
export function anchorsOf({ prose }) {
  const slugs = [...prose.matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "")
      .replaceAll(" ", "-"),
  );
  return slugs.map((slug, index) => {
    const earlier = slugs.slice(0, index).filter((other) => other === slug).length;
    return earlier > 0 ? `${slug}-${earlier}` : slug;
  });
}

/** A line's words as a shell splits them, without its comment. */
export function wordsOf(line) {
  const words = line.match(/(?:'[^']*'|"[^"]*"|\S)+/g) ?? [];
  const comment = words.findIndex((word) => word.startsWith("#"));
  return words.slice(0, comment < 0 ? undefined : comment).map((word) => word.replace(/(['"])(.*?)\1/g, "$2"));
}

/** The commands of an `sh` or `console` block. In the second, each is followed by what it prints. */
export function commandsOf({ language, code }) {
  const entries = language === "sh" ? code.split("\n") : code.split(/^\$ /m);
  return entries
    .map((entry) => entry.trimEnd().split("\n"))
    .map(([line, ...printed]) => ({ words: wordsOf(line), printed: printed.join("\n") }))
    .filter(({ words }) => words.length > 0);
}
