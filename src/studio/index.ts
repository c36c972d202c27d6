import type { AddressInfo } from "node:net";
import { diskFiles } from "../assets/disk-files.js";
import { readBytes } from "../assets/reading.js";
import { Cache } from "../cache/cache.js";
import { LOOPBACK, serve } from "./http/server.js";
import { PreviewScheduler } from "./preview/preview-scheduler.js";
import { Project, type ProjectOptions } from "./project/project.js";
import type { Status } from "./protocol.js";
import { Studio } from "./studio.js";

export interface StudioOptions extends ProjectOptions {
  /** A port of 0 takes any that is free. */
  port?: number;
  threads?: number;
  /** Ends the first load, which a module with an endless loop would never finish. */
  signal?: AbortSignal;
  /** A folder for the cache, which the studio fills and plays from. */
  cache?: string;
  /** Called after each load. */
  onStatus?(status: Status): void;
}

export interface OpenStudio {
  url: string;
  readonly status: Status;
  close(): Promise<void>;
}

/** Serves the studio on loopback. A script with errors opens too, but one that cannot be read does not. */
export async function openStudio(file: string, options: StudioOptions = {}): Promise<OpenStudio> {
  await readBytes(diskFiles, file);
  const cache =
    options.cache === undefined
      ? undefined
      : new Cache(options.cache, (message) => console.error(`warning: ${message}`));
  const scheduler = new PreviewScheduler(options.threads, cache);
  // The page shows no passes.
  const project = new Project(file, { ...options, settings: { ...options.settings, passes: [] } });
  const studio = new Studio(project, scheduler, options);
  studio.draft.on("load", () => options.signal?.aborted || options.onStatus?.(studio.status));
  options.signal?.addEventListener("abort", () => project.close());
  try {
    await project.refresh();
    await studio.draft.caughtUp();
    options.signal?.throwIfAborted();
    const server = await serve(studio, options.port);
    return {
      url: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}/`,
      get status(): Status {
        return studio.status;
      },
      async close(): Promise<void> {
        project.close();
        await new Promise((closed) => server.close(closed).closeAllConnections());
        await Promise.all([studio.film.stop(), studio.mix.close(), scheduler.close()]);
      },
    };
  } catch (error) {
    project.close();
    await scheduler.close();
    throw error;
  }
}
