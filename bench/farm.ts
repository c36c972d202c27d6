// Two one-thread workers, through a Redis on this machine, beside one two-thread render. Both times are whole commands.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { startKeyray, stop, timeKeyray, waitForOutput, withFilm } from "./support/command-line.js";
import { peerInstalled, printTable } from "./support/report.js";

const FRAMES = 96;

export async function run(): Promise<void> {
  if (!peerInstalled("redis-server", "redis-server")) return;
  await withFilm(FRAMES, async (folder) => {
    const local = await timeKeyray(["render", "film.yaml", "-o", "local.mp4", "--threads", "2"], folder);
    const farm = await timeFarm(folder);
    const isSame = readFileSync(join(folder, "farm.mp4")).equals(readFileSync(join(folder, "local.mp4")));
    printTable(
      ["Frames", "Local, 2 threads (s)", "Farm, 2 × 1 thread (s)", "Farm's speed (target: 0.85)", "Same MP4"],
      [[FRAMES, local, farm, local / farm, isSame ? "yes" : "NO"]],
    );
  });
}

async function timeFarm(folder: string): Promise<number> {
  const port = await freePort();
  const url = `redis://127.0.0.1:${port}`;
  const redis = spawn("redis-server", ["--bind", "127.0.0.1", "--port", `${port}`, "--save", ""], { cwd: folder });
  await waitForOutput(redis, (text) => text.includes("Ready to accept"));
  const workers = ["a", "b"].map((cache) =>
    startKeyray(["worker", "--farm", url, "--threads", "1", "--cache", cache], folder),
  );
  try {
    await Promise.all(workers.map((worker) => waitForOutput(worker, (text) => text.includes("Waiting"))));
    return await timeKeyray(["render", "film.yaml", "-o", "farm.mp4", "--farm", url], folder);
  } finally {
    for (const child of [...workers, redis]) await stop(child);
  }
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
