// Input past each limit must be refused, with the limit named, within 5 s and 1 GB for the whole process. Input just under
// a limit must render, at a cost that grows no faster than the input does from a tenth of it.
import { NEAR_LIMITS, type NearLimit } from "./support/near-limits.js";
import { OVERSIZED, TOO_FAST } from "./support/oversized.js";
import { keyrayCommand, measureProcess, withFiles } from "./support/peak-memory.js";
import { peerInstalled, printTable } from "./support/report.js";

const MOST_SECONDS = 5;
const MOST_MEGABYTES = 1000;
const BAD_INPUT = 2;
/** Ten times the input may cost this many times as much, which leaves room for sorting and for noise. */
const MOST_GROWTH = 13;

export async function run(): Promise<void> {
  if (!peerInstalled("time", "time")) return;
  const rows = [...OVERSIZED, TOO_FAST].map(({ name, says, files }) => {
    const contents = files();
    const command = keyrayCommand("render", Object.keys(contents)[0], "--frame", "0", "-o", "out.png", "--quiet");
    const { status, output, seconds, megabytes } = withFiles(contents, (folder) => measureProcess(command, folder));
    const isRefused = status === BAD_INPUT && output.includes(says);
    if (!isRefused) console.error(`${name}: exit status ${status}\n${output.slice(0, 500)}`);
    const isMet = isRefused && seconds <= MOST_SECONDS && megabytes <= MOST_MEGABYTES;
    if (!isMet) process.exitCode = 1;
    return [name, seconds, megabytes, isMet ? "yes" : "NO"];
  });
  printTable(["Past the limit", "Seconds", "Peak MB", "Refused within 5 s and 1 GB"], rows);
  runWithin(NEAR_LIMITS);
}

export function runWithin(inputs: readonly NearLimit[]): void {
  const rows = inputs.map(({ name, limit, files }) => {
    const [tenth, full] = [0.099, 0.99].map((share) => {
      const contents = files(Math.floor(share * limit));
      const command = keyrayCommand("render", Object.keys(contents)[0], "--frame", "0", "-o", "out.png", "--quiet");
      const cost = withFiles(contents, (folder) => measureProcess(command, folder));
      if (cost.status !== 0) console.error(`${name}: exit status ${cost.status}\n${cost.output.slice(0, 500)}`);
      return cost;
    });
    const growth = Math.max(full.seconds / tenth.seconds, full.megabytes / tenth.megabytes);
    const isMet = tenth.status === 0 && full.status === 0 && growth <= MOST_GROWTH;
    if (!isMet) process.exitCode = 1;
    return [name, tenth.seconds, full.seconds, tenth.megabytes, full.megabytes, isMet ? "yes" : "NO"];
  });
  printTable(["Within the limit", "Seconds at a tenth", "Seconds", "MB at a tenth", "Peak MB", "Grows in step"], rows);
}
