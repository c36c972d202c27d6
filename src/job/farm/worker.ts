import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { defaultCacheFolder } from "../../cache/location.js";
import { connect } from "./connection.js";
import { FarmStore, liveRenders } from "./farm-store.js";
import { FileCache } from "./file-cache.js";
import { farmVersion, parseSpec, versionOf } from "./messages.js";
import { bestEffort, poll } from "./waiting.js";
import { runSession, type SessionOptions } from "./worker-session.js";

const POLL_MS = 150;
/** Renders served side by side, each with its scene in memory. With one, an abandoned render would block the rest. */
const MAX_SESSIONS = 2;

export interface WorkerOptions extends Pick<SessionOptions, "threads" | "signal" | "log" | "warn"> {
  cache?: string;
}

/** A render that this worker knows of. */
interface KnownRender {
  store: FarmStore;
  stop: AbortController;
  state: "waiting" | "working" | "declined";
  failure?: string;
  session?: Promise<void>;
}

/** Serves the farm at `url` until the signal, and then throws its reason. */
export async function runWorker(url: string, options: WorkerOptions): Promise<void> {
  const { threads, signal, log, warn } = options;
  const { redis, address } = await connect(url, warn, signal);
  const cache = new FileCache(options.cache ?? defaultCacheFolder());
  const [id, name] = [randomUUID(), `${hostname()}/${process.pid}`];
  const renders = new Map<string, KnownRender>();
  let beat = 0;

  async function serve(render: KnownRender): Promise<void> {
    const { store, stop } = render;
    try {
      const text = await poll(() => store.spec(), POLL_MS, stop.signal);
      if (versionOf(text) !== farmVersion()) {
        throw new Error(`It is for another version of keyray (${versionOf(text)}, not ${farmVersion()}).`);
      }
      await runSession(parseSpec(text), { store, cache, threads, signal: stop.signal, log, warn });
    } catch (error) {
      if (stop.signal.aborted) return;
      render.state = "declined";
      render.failure = error instanceof Error ? error.message : String(error);
      warn(`Not working on a render. ${render.failure}`);
    }
  }

  async function leave({ store, stop, session }: KnownRender): Promise<void> {
    stop.abort();
    await session;
    if (redis.status === "ready") await bestEffort(store.leave(id).then(() => store.deleteIfWithdrawn()));
    renders.delete(store.id);
  }

  async function pollRenders(): Promise<undefined> {
    const live = await liveRenders(redis);
    for (const render of renders.values()) if (!live.includes(render.store.id)) await leave(render);
    for (const renderId of live) {
      signal.throwIfAborted();
      const render = renders.get(renderId) ?? {
        store: new FarmStore(redis, renderId),
        stop: new AbortController(),
        state: "waiting",
      };
      renders.set(renderId, render);
      if (
        render.state === "waiting" &&
        [...renders.values()].filter(({ state }) => state === "working").length < MAX_SESSIONS
      ) {
        render.state = "working";
        render.session = serve(render);
      }
      await render.store.reportStatus(id, { version: farmVersion(), name, beat: beat++, failure: render.failure });
    }
  }

  try {
    await cache.prune();
    log(`Waiting for renders at ${address}.`);
    let lastError: string | undefined;
    // A Redis that is full or read-only for now is waited for, like one that is away.
    const warnOnce = ({ message }: Error): undefined => {
      if (message !== lastError && !signal.aborted) warn(`Redis at ${address} says: ${message}`);
      lastError = message;
    };
    await poll(() => pollRenders().catch(warnOnce), POLL_MS, signal);
  } finally {
    await Promise.all([...renders.values()].map(leave));
    redis.disconnect();
  }
}
