// Makes dist/cli: the command line as a few modules, which Node loads sooner than the library's hundreds.
import { chmodSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { build, type Plugin } from "esbuild";
import { COMMON, EXCERPTS, licencesOf, REQUIRE } from "./bundle.js";

const FOLDER = "dist/cli";
/** Every command needs these. The other libraries stay where they are installed. */
const PACKAGES = ["commander", "fastest-levenshtein", "js-yaml"];
const EAGER_EXCERPTS = ["base/zod", "math/ml-matrix", "expression/builtins/d3-format"];

/** What the source loads on demand, the bundle still does. */
export async function bundleCommandLine(): Promise<void> {
  const { metafile, outputFiles } = await build({
    ...COMMON,
    entryPoints: ["src/cli/main.ts"],
    outdir: FOLDER,
    splitting: true,
    // Less text is sooner parsed. Names stay, so that stack traces and profiles can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 200,
    banner: { js: REQUIRE },
    metafile: true,
    write: false,
    plugins: [keepCoreWhole, keepPlaces],
  });
  // A chunk's name changes with its content, so those of earlier builds would pile up.
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER);
  for (const { path, contents } of outputFiles) writeFileSync(path, contents);
  writeFileSync(join(FOLDER, "LICENSES.txt"), licencesOf(Object.keys(metafile.inputs)));
  chmodSync(join(FOLDER, "main.js"), 0o755);
}

/**
 * esbuild makes a chunk for each set of entry points that share code, which would cut what every render needs into sixty.
 * Node takes longer to find and link those than to compile them. So each part that loads on demand imports all of it.
 */
const keepCoreWhole: Plugin = {
  name: "keep-core-whole",
  setup({ onLoad, onResolve }): void {
    onResolve({ filter: /^\..*\.js$/ }, ({ kind, path, resolveDir }) => {
      const name = nameOf(resolveDir, path);
      const isPart = kind === "dynamic-import" && name !== "cli/run" && !(name in EXCERPTS);
      return isPart ? { path: name, namespace: "part" } : undefined;
    });
    onLoad({ filter: /./, namespace: "part" }, ({ path }) => ({
      contents: `import "./cli/render.js"; export * from ${JSON.stringify(`./${path}.js`)};`,
      resolveDir: resolve("src"),
    }));
  },
};

/** Gives a module's path under `src`, with no ending. */
const nameOf = (folder: string, path: string): string =>
  relative("src", join(folder, path)).replaceAll("\\", "/").slice(0, -".js".length);

/** A module that finds files beside itself must find the same ones from inside the bundle. */
const keepPlaces: Plugin = {
  name: "keep-places",
  setup({ onLoad, onResolve }): void {
    onResolve({ filter: /^[^.]/ }, ({ path, kind }) =>
      kind === "entry-point" || PACKAGES.includes(path) ? undefined : { path, external: true },
    );
    onResolve({ filter: /^\..*\.js$/ }, ({ path, resolveDir }) => {
      const name = nameOf(resolveDir, path);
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
