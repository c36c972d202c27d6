// Makes the one script that src/cli/open-bundle.ts runs, and its compiled code.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, relative, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { BUNDLE, CODE_CACHE, openBundle } from "../src/cli/open-bundle.js";
import { STARTER } from "../src/cli/starter.js";
import { COMMON, EXCERPTS, licencesOf } from "./bundle.js";

/** Every command needs these. The other libraries stay where they are installed. */
const PACKAGES = ["commander", "fastest-levenshtein", "js-yaml"];
const EAGER_EXCERPTS = ["base/zod", "math/ml-matrix"];

/** What the source loads on demand, the bundle still does. */
export async function bundleCommandLine(): Promise<void> {
  const { metafile, outputFiles } = await build({
    ...COMMON,
    entryPoints: ["src/cli/run.ts"],
    outdir: "dist/cli",
    chunkNames: "[hash]",
    splitting: true,
    metafile: true,
    write: false,
    define: { "import.meta.url": "bundleUrl" },
    plugins: [keepPlaces],
  });
  const chunks = outputFiles.map(({ path, text }) => `"./${basename(path)}": ${asFunction(text)},\n`);
  const script = `${licencesOf(Object.keys(metafile.inputs))}"use strict";\n({\n${chunks.join("")}});\n`;
  // V8 would take the old cache for any script of the same length.
  rmSync(CODE_CACHE, { force: true });
  // It is read as Latin-1, which is quickest. What else is left is in comments and regular expressions.
  writeFileSync(
    BUNDLE,
    script.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`),
  );
}

/** esbuild writes a chunk's imports and exports in these few forms, at the start of a line. */
function asFunction(chunk: string): string {
  const body = chunk
    .replace(/^import ("[^"]+");$/gm, "await loadChunk($1);")
    .replace(
      /^import ([^;"]+) from ("[^"]+");$/gm,
      (_, names, from) => `const ${patternOf(names)} = await loadChunk(${from});`,
    )
    .replace(/\bimport\((?=")/g, "loadChunk(")
    .replace(/^export \{([^}]*)\};$/m, (_, names) => `return {${names.replace(/([\w$]+) as ([\w$]+)/g, "$2: $1")}};`);
  return `async (loadChunk, bundleUrl, require) => {\n${body}\nreturn {};\n}`;
}

function patternOf(names: string): string {
  if (names.startsWith("* as ")) return names.slice("* as ".length);
  return (names.startsWith("{") ? names : `{ default as ${names.replace(/, \{|$/, ",").replace("}", "")} }`).replaceAll(
    " as ",
    ": ",
  );
}

/** A module that finds files beside itself must find the same ones from inside the bundle. */
const keepPlaces: Plugin = {
  name: "keep-places",
  setup({ onLoad, onResolve }): void {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === "entry-point" || PACKAGES.includes(path) ? undefined : { path, external: true },
    );
    onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const name = relative("src", join(resolveDir, path)).replaceAll("\\", "/").slice(0, -".js".length);
      if (EAGER_EXCERPTS.includes(name)) return { path: resolve(`dist/${name}.js`) };
      return name in EXCERPTS ? { path: `../${name}.js`, external: true } : undefined;
    });
    onLoad({ filter: /\.ts$/ }, ({ path }) => {
      const built = `../${relative("src", path).replaceAll("\\", "/").replace(/ts$/, "js")}`;
      const ownUrl = `(new URL(${JSON.stringify(built)}, import.meta.url).href)`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", ownUrl), loader: "ts" };
    });
  },
};

/** V8 compiles a function when it is first called, so a tiny render comes first. */
export async function writeCodeCache(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), "keyray-"));
  try {
    const { run, script } = await openBundle();
    const [scene, picture] = [join(folder, "scene.yaml"), join(folder, "scene.png")];
    writeFileSync(scene, STARTER);
    await run(["render", scene, "--frame", "0", "--size", "8x8", "--threads", "1", "--quiet", "--output", picture]);
    writeFileSync(CODE_CACHE, script.createCachedData());
  } finally {
    rmSync(folder, { recursive: true });
  }
}
