import { fingerprintOf } from "../base/fingerprint.js";
import type { Cache } from "../cache/cache.js";
import type { EntryName } from "../cache/entries.js";
import type { SimulationStore } from "../physics/setup.js";
import { rendererVersion } from "../render/version.js";
import * as check from "../scene/checks.js";

/** Keeps simulations in the cache at a folder, if one is given. The folder is not touched until there is one to keep. */
export function simulationStore(folder: string | undefined): SimulationStore | undefined {
  if (folder === undefined) return undefined;
  const open = async (): Promise<Cache> => new (await import("../cache/cache.js")).Cache(check.text(folder, "cache"));
  const nameOf = (fingerprint: string): EntryName => `${fingerprintOf([rendererVersion(), fingerprint])}.simulation`;
  return {
    read: async (fingerprint) => (await open()).read(nameOf(fingerprint)),
    write: async (fingerprint, content) => (await open()).write(nameOf(fingerprint), content),
  };
}
