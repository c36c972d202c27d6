// Input far past each limit must be refused within 5 s and 1 GB. Input just under a limit must finish, at a cost that grows no
// faster than the input does from a tenth of it. Times are CPU time, with ffmpeg's, so other work may run beside this.
// `ONLY=nodes,keys` runs the cases that have one of those in their names.
import { type Command, type Files, FRAME, type NearLimit, script } from "./support/near-limits/case.js";
import { NEAR_LIMITS } from "./support/near-limits/index.js";
import { OVERSIZED, type Oversized, TOO_FAST } from "./support/oversized.js";
import { type Cost, keyrayCommand, measureProcess, withFiles } from "./support/peak-memory.js";
import { peerInstalled, printHeader, printRow, printTable } from "./support/report.js";

const MOST_SECONDS = 5;
const MOST_MEGABYTES = 1000;
const BAD_INPUT = 2;
/** Ten times the input may cost this many times as much, which leaves room for sorting and for noise. */
const MOST_GROWTH = 13;
/** A cost that is less than this above an empty script's is lost in the noise, and counts as this much. */
const NOISE = { cpuSeconds: 0.3, megabytes: 30 };

type Row = (string | number)[];

export async function run(): Promise<void> {
  if (!peerInstalled("time", "time") || !peerInstalled("ffmpeg", "ffmpeg")) return;
  const only = process.env.ONLY?.toLowerCase().split(",") ?? [""];
  const isWanted = ({ name }: { name: string }): boolean => only.some((part) => name.toLowerCase().includes(part));
  const refusals = [...OVERSIZED, TOO_FAST].filter(isWanted).map(farPast);
  printTable(["Far past the limit", "CPU seconds", "Peak MB", "Refused within 5 s and 1 GB"], refusals);
  const costs = ["CPU seconds at a tenth", "CPU seconds", "Growth", "MB at a tenth", "Peak MB", "Growth"];
  printHeader(["Just under the limit", ...costs, "Finishes and grows in step", "Refused just past it"]);
  // Some cases take minutes, so each row is printed as it comes.
  for (const each of NEAR_LIMITS.filter(isWanted)) printRow(await within(each));
  console.log();
}

/** Each run has a cache of its own, since what a cache costs may grow as it fills. */
const OWN_CACHE = ["env", "KEYRAY_CACHE=cache", "KEYRAY_CACHE_SIZE=10GB"];

function measure(files: Files, [name, ...options]: Command, file = "scene.yaml"): Cost {
  return withFiles(files, (folder) => measureProcess([...OWN_CACHE, ...keyrayCommand(name, file, ...options)], folder));
}

function verdict(isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? "yes" : "NO";
}

function farPast({ name, says, files }: Oversized): Row {
  const contents = files();
  const { status, output, cpuSeconds, megabytes } = measure(contents, FRAME, Object.keys(contents)[0]);
  const isRefused = status === BAD_INPUT && output.includes(says);
  if (!isRefused) console.error(`${name}: exit status ${status}\n${output.slice(0, 500)}`);
  return [name, cpuSeconds, megabytes, verdict(isRefused && cpuSeconds <= MOST_SECONDS && megabytes <= MOST_MEGABYTES)];
}

const emptyCosts = new Map<string, Cost>();

/** What a command takes to start would otherwise hide how the rest grows. */
function emptyCostOf([name]: Command): Cost {
  const cost = emptyCosts.get(name) ?? measure(script(""), name === FRAME[0] ? FRAME : [name]);
  emptyCosts.set(name, cost);
  return cost;
}

async function within({ name, limit, files, command = FRAME }: NearLimit & { limit: number }): Promise<Row> {
  const commandFor = (count: number): Command => (typeof command === "function" ? command(count) : command);
  async function costOf(count: number, status: number): Promise<Cost> {
    const cost = measure(await files(count), commandFor(count));
    if (cost.status !== status)
      console.error(`${name}, ${count}: exit status ${cost.status}\n${cost.output.slice(-500)}`);
    return cost;
  }
  const tenth = await costOf(Math.floor(0.099 * limit), 0);
  const full = await costOf(Math.floor(0.99 * limit), 0);
  // This shows that the case counts as its limit does.
  const past = await costOf(Math.ceil(1.02 * limit), BAD_INPUT);
  const empty = emptyCostOf(commandFor(0));
  const [time, memory] = (["cpuSeconds", "megabytes"] as const).map((kind) => {
    const [small, large] = [tenth, full].map((cost) => Math.max(cost[kind] - empty[kind], NOISE[kind]));
    return [tenth[kind], full[kind], large / small];
  });
  const isInStep = tenth.status === 0 && full.status === 0 && Math.max(time[2], memory[2]) <= MOST_GROWTH;
  const isRefused =
    past.status === BAD_INPUT &&
    /limit|at most|the most is|up to|from \d to|too large|(larger|longer|more) than/.test(past.output);
  return [name, ...time, ...memory, verdict(isInStep), verdict(isRefused)];
}
