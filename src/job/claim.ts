// A render claims frames of an output by making a folder whose name says who it is. The folder is its scratch space too.
import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { readdir, rm, stat, utimes } from "node:fs/promises";
import { hostname } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { outputError } from "../video/output.js";
import { makeFolder } from "../video/output-files.js";
import { digest } from "./digest.js";
import type { FrameRange } from "./frame-range.js";

const CLAIM_NAME = /^run\.(\d+)-(\d+)\.(\w+)\.(\d+)\.(\d+)\./;
const HEARTBEAT_MS = 5000;
/** A claim from another machine, on a shared disk, lapses after this long with no heartbeat. */
const HEARTBEAT_TIMEOUT_MS = 30_000;
const MAX_ATTEMPTS = 4;

export interface Claim {
  scratch: string;
  release(): Promise<void>;
}

/** Refuses while a live render holds any of these frames. What dead ones left behind is cleared away. */
export async function claimFrames(store: string, span: FrameRange, output: string): Promise<Claim> {
  const name = ["run", span.join("-"), thisMachine(), process.pid, startOf(process.pid), randomUUID()].join(".");
  const scratch = join(store, name);
  const remove = (): Promise<void> => rm(scratch, { recursive: true, force: true });
  for (let attempt = 1; ; attempt++) {
    await makeFolder(scratch);
    const conflict = await findConflict(store, name, span);
    if (!conflict) break;
    await remove();
    if (attempt === MAX_ATTEMPTS) {
      throw outputError(output, `another render (${conflict}) is writing this. Wait for it, or choose another name.`);
    }
    await sleep(Math.random() * 100); // Two that start together each see the other, and one must go first.
  }
  const heartbeat = setInterval(() => utimes(scratch, new Date(), new Date()).catch(() => {}), HEARTBEAT_MS).unref();
  return {
    scratch,
    release(): Promise<void> {
      clearInterval(heartbeat);
      return remove();
    },
  };
}

async function findConflict(store: string, own: string, span: FrameRange): Promise<string | undefined> {
  for (const name of await readdir(store)) {
    const [matched, first, last, machine, pid, start] = name.match(CLAIM_NAME) ?? [];
    if (!matched || name === own) continue;
    const path = join(store, name);
    const isHere = machine === thisMachine();
    const isLive = isHere ? startOf(Number(pid)) === start : await hasHeartbeat(path);
    if (!isLive) await rm(path, { recursive: true, force: true, maxRetries: 3 });
    else if (Number(first) <= span[1] && Number(last) >= span[0])
      return isHere ? `process ${pid}` : "on another machine";
  }
  return undefined;
}

const thisMachine = (): string => digest(hostname()).slice(0, 8);

async function hasHeartbeat(path: string): Promise<boolean> {
  const status = await stat(path).catch(() => undefined);
  return status !== undefined && Date.now() - status.mtimeMs < HEARTBEAT_TIMEOUT_MS;
}

/** Nothing for a process that has ended. On Linux, its start tick, which tells it from a later one with its number. */
function startOf(pid: number): string | undefined {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ESRCH") return undefined;
  }
  try {
    const status = readFileSync(`/proc/${pid}/stat`, "latin1");
    const fields = status.slice(status.lastIndexOf(")") + 2).split(" ");
    const [state, startTick] = [fields[0], fields[19]];
    return state === "Z" ? undefined : startTick;
  } catch {
    return "0";
  }
}
