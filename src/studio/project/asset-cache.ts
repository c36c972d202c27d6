import { AssetLibrary } from "../../assets/library.js";
import type { Model } from "../../assets/model.js";
import type { Footage } from "../../assets/video/footage.js";
import type { Image, RadianceImage } from "../../scene/material.js";
import { StampedFiles } from "./stamps.js";

/** One asset, with all the files that went into it and the warnings that they gave. */
interface CachedAsset {
  files: StampedFiles;
  library: AssetLibrary;
}

/** The assets of one load. It takes over those of an earlier load whose files have not changed. */
export class AssetCache extends AssetLibrary {
  readonly used = new Map<string, CachedAsset>();

  constructor(
    private readonly watched: StampedFiles,
    private readonly earlier: ReadonlyMap<string, CachedAsset> = new Map(),
  ) {
    super(watched);
  }

  override model(path: string): Promise<Model> {
    return this.take(path, (library) => library.model(path));
  }

  override image(path: string): Promise<Image> {
    return this.take(path, (library) => library.image(path));
  }

  override footage(path: string): Promise<Footage> {
    return this.take(path, (library) => library.footage(path));
  }

  override panorama(path: string): Promise<RadianceImage> {
    return this.take(path, (library) => library.panorama(path));
  }

  private async take<Asset>(path: string, read: (library: AssetLibrary) => Promise<Asset>): Promise<Asset> {
    const known = this.used.get(path);
    if (known) return read(known.library);
    const old = this.earlier.get(path);
    const files = new StampedFiles();
    const cached = old && !old.files.hasChanged() ? old : { files, library: new AssetLibrary(files) };
    this.used.set(path, cached);
    try {
      return await read(cached.library);
    } finally {
      this.watched.include(cached.files);
      this.warnings.push(...cached.library.warnings);
    }
  }
}
