import { tmpdir } from "node:os";
import { join } from "node:path";
import { defineConfig } from "vitest/config";

// A cache of no size keeps nothing. So no test touches the user's own, and each starts from an empty one unless it brings its own.
const env = { KEYRAY_CACHE: join(tmpdir(), "keyray-empty-cache"), KEYRAY_CACHE_SIZE: "0" };

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    env,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: "100%",
    // Node loads the built package as it stands, which is several times as quick as transforming it.
    server: { deps: { external: [/\/dist\//] } },
  },
});
