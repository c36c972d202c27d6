import { counted } from "../base/wording.js";
import { Cache } from "../cache/cache.js";
import { defaultCacheFolder } from "../cache/location.js";
import { FileCache } from "../job/farm/file-cache.js";
import { formatSize, printWarning } from "./progress.js";

export interface CacheCommandFlags {
  cache?: string;
  clear?: boolean;
}

export async function cacheCommand({ cache: given, clear }: CacheCommandFlags): Promise<void> {
  const folder = given || defaultCacheFolder();
  const cache = new Cache(folder, printWarning);
  if (clear) {
    cache.clear();
    await new FileCache(folder).clear();
  }
  const { bytes, pictures, segments } = cache.usage();
  const held = `${counted(pictures, "picture")} and ${counted(segments, "segment")} of video`;
  console.log(`${cache.folder}\n${formatSize(bytes)} of at most ${formatSize(cache.limit)}: ${held}`);
}
