// A render claims frames of an output by making a folder whose name says who it is. The folder is its scratch space too.
import { randomUUID } from "node:crypto";
import { readdir, rm, stat, utimes } from "node:fs/promises";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { outputError } from "../video/output.js";
import { makeFolder } from "../video/output-files.js";
import type { FrameRange } from "./frame-range.js";
import { hostId, pidSpaceId, startOf, UNKNOWN_START } from "./process-identity.js";

const CLAIM_NAME = /^run\.(\d+)-(\d+)\.(\w+)\.(\d+)\.(\d+)\./;
const HEARTBEAT_MS = 2000;
/** A claim whose process cannot be seen lapses after this long with no heartbeat. */
const HEARTBEAT_TIMEOUT_MS = 30_000;
const WATCH_MS = 100;
const MAX_ATTEMPTS = 4;

export interface Claim {
  scratch: string;
  release(): Promise<void>;
}

export interface ClaimOptions {
  signal?: AbortSignal;
  warn?(message: string): void;
}

interface Conflict {
  path: string;
  /** For a message. */
  holder: string;
  /** It has our host name and is out of sight, as is the last run of a container that was killed and restarted. */
  isWorthWatching: boolean;
}

/** Refuses while a live render holds any of these frames. What dead ones left behind is cleared away. */
export async function claimFrames(
  store: string,
  span: FrameRange,
  output: string,
  options: ClaimOptions = {},
): Promise<Claim> {
  const name = ["run", span.join("-"), pidSpaceId(), process.pid, startOf(process.pid), randomUUID()].join(".");
  const scratch = join(store, name);
  for (let attempt = 1; ; attempt++) {
    await makeFolder(scratch);
    const conflict = await findConflict(store, name, span);
    if (!conflict) break;
    await removeFolder(scratch);
    if (attempt < MAX_ATTEMPTS) {
      await sleep(Math.random() * 100); // Two that start together each see the other, and one must go first.
    } else if (!conflict.isWorthWatching || (await beatsAgain(conflict.path, options))) {
      const advice = "Wait for it, or choose another name.";
      throw outputError(output, `another render (${conflict.holder}) is writing this. ${advice}`);
    }
  }
  const heartbeat = setInterval(() => utimes(scratch, new Date(), new Date()).catch(() => {}), HEARTBEAT_MS).unref();
  return {
    scratch,
    release(): Promise<void> {
      clearInterval(heartbeat);
      return removeFolder(scratch);
    },
  };
}

/** On Windows a scanner may hold a file for a moment, which the retries outlast. */
export const removeFolder = (path: string): Promise<void> => rm(path, { recursive: true, force: true, maxRetries: 5 });

async function findConflict(store: string, own: string, span: FrameRange): Promise<Conflict | undefined> {
  for (const name of await readdir(store)) {
    const [matched, first, last, space, pid, start] = name.match(CLAIM_NAME) ?? [];
    if (!matched || name === own) continue;
    const path = join(store, name);
    const isRunning = space === pidSpaceId() ? isStillRunning(Number(pid), start) : undefined;
    if (!(isRunning ?? isRecent(await lastBeat(path)))) await removeFolder(path);
    else if (Number(first) <= span[1] && Number(last) >= span[0]) {
      const holder = isRunning ? `process ${pid}` : "on another machine or in another container";
      return { path, holder, isWorthWatching: !isRunning && space.startsWith(hostId()) };
    }
  }
  return undefined;
}

/** Nothing if a process has that number, and the system hides whether it is the same one. */
function isStillRunning(pid: number, start: string): boolean | undefined {
  const found = startOf(pid);
  return found === UNKNOWN_START && start !== found ? undefined : found === start;
}

/** Waits for a claim's next heartbeat, or until it lapses or goes. */
async function beatsAgain(path: string, { signal, warn }: ClaimOptions): Promise<boolean> {
  const first = await lastBeat(path);
  const warnAt = performance.now() + 1.5 * HEARTBEAT_MS;
  let hasWarned = false;
  for (let beat = first; isRecent(beat); beat = await lastBeat(path)) {
    if (beat !== first) return true;
    if (!hasWarned && performance.now() > warnAt) {
      hasWarned = true;
      warn?.(`Another render of this output has gone silent. Waiting up to ${HEARTBEAT_TIMEOUT_MS / 1000} s for it.`);
    }
    await sleep(WATCH_MS);
    signal?.throwIfAborted();
  }
  return false;
}

const lastBeat = async (path: string): Promise<number> => (await stat(path).catch(() => undefined))?.mtimeMs ?? 0;

const isRecent = (beat: number): boolean => Date.now() - beat < HEARTBEAT_TIMEOUT_MS;
