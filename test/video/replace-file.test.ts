import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { writeAtomically } from "../../src/video/output-files.js";
import { scratchFolder } from "../support/scratch.js";

// As on Windows, renaming over held.png fails for as long as it is held.
const holder = vi.hoisted(() => ({ refusals: 0 }));
vi.mock("node:timers/promises", () => ({ setTimeout: async () => {} }));
vi.mock("node:fs/promises", async (original) => {
  const real = await original();
  const rename = async (from, to) => {
    if (to.endsWith("held.png") && holder.refusals-- > 0) throw Object.assign(new Error("held"), { code: "EPERM" });
    return real.rename(from, to);
  };
  return { ...real, rename };
});

async function write(refusals, warn) {
  holder.refusals = refusals;
  const folder = scratchFolder({ "held.png": "old", "held-new.png": "other" });
  await writeAtomically(join(folder, "held.png"), Buffer.from("new"), { warn });
  return Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]));
}

describe("a file that another program holds", () => {
  it("is replaced once it is let go", async () => {
    expect(await write(5, expect.unreachable)).toEqual({ "held.png": "new", "held-new.png": "other" });
  });

  it("stays if it never is, and the new one gets a name that is free", async () => {
    const warn = vi.fn();
    expect(await write(Infinity, warn)).toEqual({ "held.png": "old", "held-new.png": "other", "held-new2.png": "new" });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/The new file is .*held-new2\.png/)]]);
  });

  it("is an error where nobody could be told of another name", async () => {
    await expect(write(Infinity)).rejects.toThrow(/held\.png: cannot write this/);
  });
});
