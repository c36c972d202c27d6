// Where the cache lies, and how large it may grow.
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { InputError } from "../base/errors.js";

const DEFAULT_SIZE = 10e9;
const SIZE = /^\s*(\d+(?:\.\d+)?|\.\d+)\s*(?:([kmgt])(i)?)?b?\s*$/i;

/** `KEYRAY_CACHE`, or else `keyray` in the system's folder for caches. */
export function defaultCacheFolder({ env, platform }: Pick<NodeJS.Process, "env" | "platform"> = process): string {
  if (env.KEYRAY_CACHE) return env.KEYRAY_CACHE;
  // The XDG specification says to ignore a relative path.
  if (env.XDG_CACHE_HOME && isAbsolute(env.XDG_CACHE_HOME)) return join(env.XDG_CACHE_HOME, "keyray");
  if (platform === "win32") return join(env.LOCALAPPDATA || join(homedir(), "AppData", "Local"), "keyray");
  return join(homedir(), platform === "darwin" ? "Library/Caches" : ".cache", "keyray");
}

/** The most bytes that the cache may hold, from a text such as `20GB` or `1.5 GiB`. */
export function cacheLimit(text = process.env.KEYRAY_CACHE_SIZE): number {
  if (!text) return DEFAULT_SIZE;
  const [, number, prefix = " ", binary] = text.match(SIZE) ?? [];
  if (number === undefined) {
    throw new InputError(`KEYRAY_CACHE_SIZE is ${JSON.stringify(text)}. Give a size such as 20GB or 500MB.`);
  }
  return Math.floor(Number(number) * (binary ? 1024 : 1000) ** " kmgt".indexOf(prefix.toLowerCase()));
}
