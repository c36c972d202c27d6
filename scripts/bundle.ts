// Joins the used parts of libraries, and the studio's page, into few files.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type BuildOptions, build } from "esbuild";
import { writeFonts } from "./fonts.js";

export const COMMON: BuildOptions = {
  bundle: true,
  format: "esm",
  platform: "node",
  target: "node20",
  logLevel: "warning",
};

/** CommonJS that is bundled into a module still calls `require` for Node's own modules. */
export const REQUIRE =
  'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';

/** Modules that name the used part of a library, which then need not be installed. */
export const EXCERPTS: Record<string, BuildOptions> = {
  "base/zod": {},
  "expression/builtins/d3-format": {},
  // Its exports lead to CommonJS, from which nothing can be left out.
  "math/ml-matrix": { alias: { "ml-matrix": "./node_modules/ml-matrix/src/index.js" } },
  "assets/images/three-exr": {
    alias: { three: "./node_modules/three/src/Three.Core.js", "three/addons": "./node_modules/three/examples/jsm" },
    // It would print a line for each attribute of a type that it does not know.
    drop: ["console"],
  },
  "assets/xlsx/libraries": { minify: true },
  "job/script-module/sucrase": { mainFields: ["module", "main"] },
  "job/farm/clients": { mainFields: ["module", "main"], external: ["msgpackr-extract"], banner: { js: REQUIRE } },
  "content/code/lowlight": { minify: true },
  "outlines/libraries/css": { minify: true },
  "outlines/libraries/linebreak": {},
  "outlines/libraries/manifold": {},
  "outlines/libraries/woff": {},
  // With a FinalizationRegistry, Node 20.9 can spin for ever as it exits. Each world is freed by hand.
  "physics/rapier": { define: { FinalizationRegistry: "undefined" }, minify: true },
  // Its default font alone is 50 MB.
  "outlines/libraries/mathjax": {
    alias: { "#default-font/svg/default.js": "@mathjax/mathjax-tex-font/js/svg/default.js" },
    minify: true,
  },
};

/** Replaces each of those with one file that holds what it names, under the licences of all that went into it. */
export async function bundleExcerpts(): Promise<void> {
  for (const [name, options] of Object.entries(EXCERPTS)) {
    const outfile = `dist/${name}.js`;
    const { metafile, outputFiles } = await build({
      ...COMMON,
      ...options,
      entryPoints: [`src/${name}.ts`],
      outfile,
      metafile: true,
      write: false,
    });
    writeFileSync(outfile, licencesOf(Object.keys(metafile.outputs[outfile].inputs)) + outputFiles[0].text);
  }
}

/** As comments, for the packages that these files are in. */
export function licencesOf(paths: readonly string[]): string {
  const folders = new Set(paths.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []));
  return [...folders]
    .map((folder) => `/*! ${folder.split("node_modules/").at(-1)}\n\n${licenceOf(folder)}*/\n`)
    .join("");
}

/** A package's licence files, or else the name that its package.json gives. */
function licenceOf(folder: string): string {
  const names = readdirSync(folder).filter((name) => /^licen[cs]e/i.test(name));
  const texts = names.map((name) => readFileSync(`${folder}/${name}`, "utf8"));
  const { license } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  return (texts.join("\n") || `Under the licence ${license}.\n`).replaceAll("*/", "* /");
}

/** What the bundled libraries read beside themselves, and the fonts that ship. */
export async function copyResources(): Promise<void> {
  mkdirSync("dist/outlines/libraries", { recursive: true });
  copyFileSync("node_modules/manifold-3d/manifold.wasm", "dist/outlines/libraries/manifold.wasm");
  await writeFonts();
  copyTranscoder();
}

/** Basis Universal's transcoder, as three.js ships it. TypeScript has the text of its licence, the Apache one. */
function copyTranscoder(): void {
  const [from, to] = ["node_modules/three/examples/jsm/libs/basis", "dist/assets/images/basis"];
  mkdirSync(to, { recursive: true });
  copyFileSync(`${from}/basis_transcoder.js`, `${to}/transcoder.cjs`);
  copyFileSync(`${from}/basis_transcoder.wasm`, `${to}/transcoder.wasm`);
  const credit = "Basis Universal, by Binomial LLC: https://github.com/BinomialLLC/basis_universal";
  writeFileSync(`${to}/LICENSE`, `${credit}\n\n${readFileSync("node_modules/typescript/LICENSE", "utf8")}`);
}

/** The studio's page, as the few files that its server knows. */
export async function bundlePage(): Promise<void> {
  await build({
    entryPoints: ["index.html", "main.ts", "style.css", "icon.svg"].map((name) => `src/studio/page/${name}`),
    outdir: "dist/studio/page",
    bundle: true,
    format: "esm",
    target: "es2023",
    loader: { ".html": "copy", ".svg": "copy" },
    logLevel: "warning",
  });
}
