// `npm run bench` runs every benchmark in this folder; `npm run bench -- NAME...` runs some.
import { readdirSync } from "node:fs";
import { availableParallelism, cpus, tmpdir } from "node:os";
import { join } from "node:path";

const all = readdirSync(new URL(".", import.meta.url))
  .filter((file) => file.endsWith(".ts") && file !== "main.ts")
  .map((file) => file.slice(0, -".ts".length));
const wanted = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = wanted.filter((name) => !all.includes(name));
if (unknown.length > 0) {
  console.error(`No benchmark is named ${unknown.join(", ")}. There are: ${all.join(", ")}.`);
  process.exit(2);
}

// A cache of no size keeps nothing, so every benchmark starts from an empty one unless it brings its own.
process.env.KEYRAY_CACHE = join(tmpdir(), "keyray-empty-cache");
process.env.KEYRAY_CACHE_SIZE = "0";

console.log(`${cpus()[0]?.model}, ${availableParallelism()} cores, Node ${process.version}\n`);
for (const name of wanted) {
  console.log(`## ${name}\n`);
  const benchmark: { run(): Promise<void> } = await import(`./${name}.js`);
  await benchmark.run();
}
