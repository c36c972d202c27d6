import { defaultCacheFolder } from "../cache/location.js";
import type { CacheFlags } from "./flags.js";

/** Gives nothing under `--no-cache`. An empty name, as an unset variable in a shell gives, means the default. */
export const cacheFolderOf = ({ cache }: CacheFlags): string | undefined =>
  cache === false ? undefined : cache || defaultCacheFolder();
