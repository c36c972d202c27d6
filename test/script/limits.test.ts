import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { NEAR_LIMITS } from "../../bench/support/near-limits/index.js";
import { OVERSIZED } from "../../bench/support/oversized.js";
import { InputError } from "../../src/base/errors.js";
import { LIMITS } from "../../src/base/limits.js";
import { loadScript } from "../../src/script/index.js";
import { load, positionOf } from "./support.js";

it.each(OVERSIZED.filter(({ isHeavy }) => !isHeavy))("refuses and names the limit: $name", async ({ files, says }) => {
  const contents = files();
  const error = await loadScript(Object.keys(contents)[0], { files: memoryFiles(contents) }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.problems).toEqual([{ message: expect.stringContaining(says), location: expect.anything() }]);
});

it("takes nodes nested right up to the limit", async () => {
  const levels = LIMITS.nesting;
  const { manager } = await load(
    `nodes: ${"{a: {translate: [1, 0, 0], children: ".repeat(levels)}{}${"}}".repeat(levels)}`,
  );
  expect(positionOf(manager, manager.nodes().at(-1))).toEqual([levels, 0, 0]);
});

it("has every limit in the manual", () => {
  const page = readFileSync(new URL("../../docs/limits.md", import.meta.url), "utf8");
  const numbers = Object.entries(LIMITS).map(([name, limit]) => (name.endsWith("Bytes") ? limit / 2 ** 20 : limit));
  expect(numbers.filter((number) => !page.includes(`| ${number.toLocaleString("en")} `))).toEqual([]);
});

it("has a case in the benchmark for each limit of the manual", () => {
  const page = readFileSync(new URL("../../docs/limits.md", import.meta.url), "utf8");
  const [table] = page.match(/^\| What .*?\n\n/ms);
  const sizes = { kB: 2 ** 10, MB: 2 ** 20, GB: 2 ** 30 };
  // What follows "That is" only says a limit in other words.
  const stated = [...table.replace(/That is [^.]*/g, "").matchAll(/(?<![\w,])(\d[\d,]*\d|\d(?= GB))(?: ([kMG]B))?/g)];
  const limits = stated.map(([, digits, unit]) => Number(digits.replaceAll(",", "")) * (sizes[unit] ?? 1));
  expect(limits.length).toBeGreaterThanOrEqual(Object.keys(LIMITS).length);
  expect(limits.filter((limit) => !NEAR_LIMITS.some((each) => each.limit === limit))).toEqual([]);
});
