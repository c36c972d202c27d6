import { existsSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { expect } from "vitest";

function runsOrSkips(what, isPresent) {
  if (!isPresent) console.warn(`Skipped: the tests in ${basename(expect.getState().testPath)} that need ${what}.`);
  return isPresent;
}

/** Whether tests that need a program can run. Under CI they must, since `.ci/run` installs it. */
export function available(what, isPresent) {
  if (!isPresent && process.env.CI) throw new Error(`${what} is missing, and under CI its tests may not be skipped.`);
  return runsOrSkips(what, isPresent);
}

export const sharedPath = (path = "") => fileURLToPath(new URL(`../../../shared/${path}`, import.meta.url));

/** For `describe.runIf(hasShared())`. A clone does not come with these files, so CI may skip their tests. */
export const hasShared = () => runsOrSkips("the public test files in ../shared", existsSync(sharedPath("models")));
