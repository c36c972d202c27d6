import { randomBytes } from "node:crypto";
import { readdirSync, utimesSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { diskFiles } from "../../../dist/assets/disk-files.js";
import { digest } from "../../../dist/job/digest.js";
import { connect, parseFarmUrl } from "../../../dist/job/farm/connection.js";
import { FarmStore } from "../../../dist/job/farm/farm-store.js";
import { FileCache } from "../../../dist/job/farm/file-cache.js";
import { farmVersion } from "../../../dist/job/farm/messages.js";
import { fetchFiles, packFiles } from "../../../dist/job/farm/transfer.js";
import { WorkerRegistry } from "../../../dist/job/farm/worker-registry.js";
import { freePort, hasRedis, startRedis } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";

const { signal } = new AbortController();
const warn = () => expect.unreachable();

describe("a farm's URL", () => {
  it("gives its parts, and an address that is safe to print", () => {
    const { options, address } = parseFarmUrl("rediss://ann:p%40ss@[::1]:7000/2");
    expect(options).toEqual({ host: "::1", port: 7000, db: 2, username: "ann", password: "p@ss", tls: {} });
    expect(address).toBe("rediss://[::1]:7000/2");
  });

  it("names its server to TLS", () => {
    expect(parseFarmUrl("rediss://farm.example:7000").options.tls).toEqual({ servername: "farm.example" });
  });

  it.runIf(hasRedis())("is refused in plain words if it leads to a cluster", async () => {
    const more = ["--cluster-enabled", "yes", "--cluster-port", `${await freePort()}`];
    const { url } = await startRedis({ more });
    await expect(connect(url, warn, signal)).rejects.toThrow(/^The Redis at redis:\/\/127[\d.:]+ is a cluster/);
  });

  it.each(["localhost:6379", "http://:s3cret@localhost", "redis://:s3cret#1@localhost", "redis://:s3cret%@localhost"])(
    "is refused, unquoted, as %s",
    (url) => expect(() => parseFarmUrl(url)).toThrow(/^(?!.*s3cret)Write the farm's URL as/),
  );
});

describe("a worker's cache", () => {
  it("ignores a damaged file, and drops one that is long unused", async () => {
    const folder = scratchFolder({ "outside.txt": "outside" });
    const cache = new FileCache(folder);
    const path = (text) => join(folder, "files-v1", digest(text));
    for (const text of ["fresh", "old", "damaged"]) await cache.put(Buffer.from(text));
    writeFileSync(path("damaged"), "dama");
    utimesSync(path("old"), 0, 0);
    await cache.prune();
    const names = [...["fresh", "old", "damaged"].map(digest), "../outside.txt"];
    const found = await Promise.all(names.map((name) => cache.get(name)));
    expect(found.map((bytes) => bytes?.toString())).toEqual(["fresh", undefined, undefined, undefined]);
  });
});

describe("the worker registry", () => {
  const worker = (beat, failure) => new Map([["a", { version: farmVersion(), name: "a", beat, failure }]]);

  it("stops counting a worker that has gone silent", () => {
    const [said, now] = [vi.fn(), performance.now()];
    const registry = new WorkerRegistry("redis://farm", 1000, said);
    registry.update(worker(1), now);
    expect(registry.readyCount).toBe(1);
    registry.update(worker(1), now + 5000);
    registry.update(worker(1), now + 6000);
    expect([registry.readyCount, said.mock.calls]).toEqual([0, [[expect.stringContaining("no workers")]]]);
  });

  it("gives up when no worker can load the scene", () => {
    const registry = new WorkerRegistry("redis://farm", 1000, () => {});
    expect(() => registry.update(worker(1, "out of memory"), performance.now() + 5000)).toThrow(/out of memory/);
  });
});

describe.runIf(hasRedis())("through Redis", () => {
  it("a wrong password, a missing database and a closed port fail at once, with no password shown", async () => {
    const { url, port, kill } = await startRedis();
    const failure = (url) => connect(url, warn, signal).catch(({ message }) => message);
    const messages = [await failure(`redis://:s3cret@127.0.0.1:${port}`), await failure(`${url}/99`)];
    await kill();
    messages.push(await failure(url));
    expect(messages).toEqual([/WRONGPASS/, /DB index/, /ECONNREFUSED/].map((cause) => expect.stringMatching(cause)));
    expect(messages.join()).not.toContain("s3cret");
  });

  it("files travel once, and a worker can read those and no others", async () => {
    const contents = { "large.bin": randomBytes(5 << 20), empty: Buffer.alloc(0) };
    const [folder, cacheFolder] = [scratchFolder({ ...contents, "private.txt": "not sent" }), scratchFolder()];
    const entry = ([name, bytes]) => [join(folder, name), { named: join(folder, name), content: digest(bytes) }];
    const { files, chunks } = await packFiles({
      source: diskFiles,
      files: new Map(Object.entries(contents).map(entry)),
    });
    const { redis } = await connect((await startRedis()).url, warn, signal);
    onTestFinished(() => redis.disconnect());
    const options = { store: new FarmStore(redis, "abc"), cache: new FileCache(cacheFolder), signal, warn };
    await options.store.publish("spec");
    for (const [name, bytes] of chunks) await options.store.putChunk(name, bytes);
    await fetchFiles(files, options);
    await redis.flushdb();
    const source = await fetchFiles(files, options);
    expect(await redis.keys("*")).toEqual([]);
    expect(contents["large.bin"].equals(await source.read(join(folder, "large.bin")))).toBe(true);
    expect(await source.read(join(folder, "empty"))).toHaveLength(0);
    await expect(source.read(join(folder, "private.txt"))).rejects.toMatchObject({ code: "ENOENT" });
    expect(readdirSync(join(cacheFolder, "files-v1")).sort()).toEqual(Object.values(contents).map(digest).sort());
  });
});
