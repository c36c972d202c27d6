import { existsSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { defineConfig, type Plugin } from "vitest/config";

// A cache of no size keeps nothing. So no test touches the user's own, and each starts from an empty one unless it brings its own.
const env = { KEYRAY_CACHE: join(tmpdir(), "keyray-empty-cache"), KEYRAY_CACHE_SIZE: "0" };
// Node reads all such certificates each time that it starts, and the tests start it hundreds of times.
delete process.env.NODE_EXTRA_CA_CERTS;

/** These replace a module, clean up when their file ends, or depend on what the process has loaded before, so each gets a process of its own. */
const ISOLATED = [
  "test/assets/video/*.test.ts",
  "test/docs.test.ts",
  "test/job/{film-scripts,memory}.test.ts",
  "test/physics/bodies.test.ts",
  "test/script/soundtrack.test.ts",
  "test/sound/*.test.ts",
  "test/video/{ffmpeg,replace-file,side-tracks}.test.ts",
];

const ROOT = fileURLToPath(new URL(".", import.meta.url));

/** Tests name the source, and run what was built from it. Code that Vitest has transformed runs several times slower. */
const runBuilt: Plugin = {
  name: "run-built",
  enforce: "pre",
  resolveId(path, importer) {
    if (!importer || !path.startsWith(".")) return undefined;
    const built = join(ROOT, "dist", relative(join(ROOT, "src"), join(dirname(importer), path)));
    return built.startsWith(join(ROOT, "dist/")) && existsSync(built) ? built : undefined;
  },
};

export default defineConfig({
  test: {
    env,
    unstubEnvs: true,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    // Node loads the built package as it stands, which is several times as quick as transforming it.
    server: { deps: { external: [/\/dist\//] } },
    projects: [
      // A process that stays has its modules loaded and the kernel compiled, which saves a quarter of the time of a run.
      {
        extends: true,
        plugins: [runBuilt],
        test: { name: "shared", include: ["test/**/*.test.ts"], exclude: ISOLATED, isolate: false },
      },
      { extends: true, test: { name: "isolated", include: ISOLATED } },
    ],
  },
});
