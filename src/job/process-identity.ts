// Whether another render's process still runs, where that can be known.
import { randomUUID } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
import { hostname, uptime } from "node:os";
import { digest } from "./digest.js";

/** The start of a process that exists, but of which no more is known. */
export const UNKNOWN_START = "0";

export const hostId = (): string => digest(hostname()).slice(0, 8);

let space: string | undefined;

/** The host's id, then digits that are equal only for processes that see each other under the same numbers. */
export function pidSpaceId(): string {
  space ??= digest(describePidSpace()).slice(0, 8);
  return hostId() + space;
}

function describePidSpace(): string {
  // Without namespaces, the minute of the boot tells machines of one name apart.
  if (process.platform !== "linux") return String(Math.round((Date.now() / 1000 - uptime()) / 60));
  try {
    // A /proc that was mounted in another namespace describes other processes.
    if (readlinkSync("/proc/self") !== String(process.pid)) return randomUUID();
    return readFileSync("/proc/sys/kernel/random/boot_id", "latin1") + readlinkSync("/proc/self/ns/pid");
  } catch {
    return randomUUID();
  }
}

/** Nothing for a process that has ended. On Linux, its start tick, which tells it from a later one with its number. */
export function startOf(pid: number): string | undefined {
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
    return UNKNOWN_START;
  }
}
