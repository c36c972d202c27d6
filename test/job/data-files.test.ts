import { expect, it } from "vitest";
import { memoryFiles } from "../../bench/support/memory-files.js";
import { loadScript, provenanceOf } from "../../src/job/provenance.js";

it("a data file is among those that the farm is sent, named by its content", async () => {
  async function load(table) {
    const files = memoryFiles({ "s.yaml": "data: { d: d.csv }\nnodes: { a: { scale: '= d[0].x' } }", "d.csv": table });
    const { manager } = await loadScript("s.yaml", { files });
    const provenance = provenanceOf(manager);
    expect([...provenance.files.values()].map(({ named }) => named)).toEqual(["s.yaml", "d.csv"]);
    return [...provenance.files.values()][1].content;
  }
  expect(await load("x\n1")).toBe(await load("x\n1"));
  expect(await load("x\n1")).not.toBe(await load("x\n2"));
});
