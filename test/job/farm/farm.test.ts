import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { filesIn, keyray, PATIENCE, startKeyray, tinyFilm, tripwire } from "../../support/keyray.js";
import { freePort, hasRedis, startRedis } from "../../support/redis.js";
import { scratchFolder } from "../../support/scratch.js";
import { available } from "../../support/shared.js";

const FILM = tinyFilm({ frames: 36 });
const FLAGS = "--seed 5 --set nodes.flag.scale=1.5";

function startWorker(url, { cache = scratchFolder(), env } = {}) {
  return startKeyray(["worker", "--farm", url, "--threads", "1", "--cache", cache], { cwd: cache, env });
}

function submit(url, cwd, env = {}) {
  const args = `render film.yaml -o out/%d.png ${FLAGS} --farm ${url}`;
  return startKeyray(args, { cwd, env: { KEYRAY_FARM_LOCK_SECONDS: "1", ...env } });
}

/** A worker that is slow to let go sweeps up after itself, a moment after the render has ended. */
const expectClean = (redis) => expect.poll(() => redis.ask((client) => client.keys("*")), PATIENCE).toEqual([]);

let local = null;

async function expectLocalFrames(render, cwd) {
  const { status, stdout, stderr } = await render.ended;
  expect(status, stderr).toBe(0);
  expect(stdout + stderr).not.toContain("s3cret");
  local ??= await keyray(`render film.yaml -o local/%d.png ${FLAGS}`, { cwd }).then(() => filesIn(join(cwd, "local")));
  expect(Object.keys(local)).toHaveLength(36);
  expect(filesIn(join(cwd, "out"))).toEqual(local);
}

describe.runIf(hasRedis())("a farm", () => {
  it("gives a local render's frames though one of two workers is killed, and leaves Redis clean", async () => {
    const [redis, cwd, cache] = [await startRedis(), scratchFolder(FILM), scratchFolder()];
    // It dies as it compresses its third frame, which is then held but not delivered.
    const env = tripwire({ after: ": frame ", lines: 2, resource: "ZLIB", signal: "SIGKILL" });
    const [doomed, survivor] = [startWorker(redis.url, { env }), startWorker(redis.url, { cache })];
    await Promise.all([doomed.says(/Waiting/), survivor.says(/Waiting/)]);
    process.kill(survivor.pid, "SIGSTOP"); // Or it might take every frame.
    const render = submit(redis.url, cwd);
    await doomed.says(/frame 1\n/);
    process.kill(survivor.pid, "SIGCONT");
    await expectLocalFrames(render, cwd);
    expect((await doomed.ended).signal).toBe("SIGKILL");
    await survivor.says(/frame 2\n/);
    await expectClean(redis);
    const stopped = await survivor.kill("SIGTERM");
    expect(stopped).toMatchObject({ signal: "SIGTERM", stderr: expect.not.stringContaining("s3cret") });
    const sent = Object.values(FILM).map((text) => Buffer.from(text).toString("base64"));
    expect(readdirSync(cache)).toEqual(["files-v1"]);
    expect(Object.values(filesIn(join(cache, "files-v1"))).sort()).toEqual(sent.sort());
  });

  it("waits for a late worker, resumes a killed submitter, and outlasts a Redis that forgets all", async () => {
    const [redis, cwd] = [await startRedis(), scratchFolder(FILM)];
    const killed = submit(redis.url, cwd, tripwire({ lines: 2, signal: "SIGKILL" }));
    await killed.says(/The farm has no workers.*keyray worker --farm redis:\/\/127/);
    await expect.poll(() => redis.ask((client) => client.keys("keyray:*:run-*")), PATIENCE).toHaveLength(1);
    const worker = startWorker(redis.url);
    expect((await killed.ended).signal).toBe("SIGKILL");
    const gate = join(cwd, "gate");
    const render = submit(redis.url, cwd, tripwire({ gate }));
    await render.says(/Resuming.*Tripped/s);
    await redis.kill();
    writeFileSync(gate, "");
    await Promise.all([render.says(/Lost Redis/), worker.says(/Lost Redis/)]);
    const reborn = await startRedis({ port: redis.port });
    await expectLocalFrames(render, cwd);
    await expectClean(reborn);
  });

  it("puts two workers' runs in order for a video, and holds few frames while the submitter stands still", async () => {
    const [redis, cwd] = [await startRedis(), scratchFolder(tinyFilm({ frames: 80 }))];
    const workers = [startWorker(redis.url), startWorker(redis.url)];
    await Promise.all(workers.map((worker) => worker.says(/Waiting/)));
    const gate = join(cwd, "gate");
    const env = tripwire({ lines: 2, gate });
    const render = startKeyray(`render film.yaml -o farm.mov --farm ${redis.url}`, { cwd, env });
    const waiting = () => redis.ask(async (client) => client.hlen((await client.keys("keyray:*:frames"))[0] ?? "none"));
    await render.says(/Tripped/);
    await expect.poll(waiting, PATIENCE).toBeGreaterThanOrEqual(32);
    await keyray("render film.yaml -o local.mov", { cwd });
    expect(await waiting()).toBeLessThanOrEqual(33);
    writeFileSync(gate, "");
    expect((await render.ended).status).toBe(0);
    expect(readFileSync(join(cwd, "farm.mov")).equals(readFileSync(join(cwd, "local.mov")))).toBe(true);
    for (const { output } of workers) expect(output.stderr).toMatch(/frame \d+\n/);
  });

  it("gives a local render's bytes with data, text, a rig, captions and passes", async () => {
    const script = `duration: 3f
size: [32, 18]
lighting: sunset
data: { table: table.csv }
render: { samples: 2, bloom: 0.1, passes: [depth, motion] }
captions: [{ text: "= table.Word[0]", size: 0.3 }]
nodes:
  word: { text: { string: "= table.Word[1]", depth: 0.2 }, rotate: [0, = 200 * t, 0], material: { clearcoat: 1 } }
`;
    const [redis, cwd] = [await startRedis(), scratchFolder({ "film.yaml": script, "table.csv": "Word\nOne\nTwo\n" })];
    startWorker(redis.url);
    for (const ending of ["exr", "png"]) {
      expect((await keyray(`render film.yaml -o farm/%d.${ending} --farm ${redis.url}`, { cwd })).status).toBe(0);
      await keyray(`render film.yaml -o local/%d.${ending}`, { cwd });
    }
    expect(readdirSync(join(cwd, "farm"))).toHaveLength(6);
    expect(filesIn(join(cwd, "farm"))).toEqual(filesIn(join(cwd, "local")));
  });

  it("says so, on both sides, when versions differ, and tidies up on Ctrl-C", async () => {
    const redis = await startRedis();
    const [worker, render] = [startWorker(redis.url), submit(redis.url, scratchFolder(tinyFilm({ frames: 4000 })))];
    await worker.says(/joined/);
    await redis.ask(async (client) => {
      const [id] = await client.smembers("keyray:renders");
      await client.hset(`keyray:${id}:workers`, "other", JSON.stringify({ version: "0-old", name: "attic/7" }));
      await client.multi().set("keyray:abc:order", '{"version":"9-new"}').sadd("keyray:renders", "abc").exec();
    });
    await render.says(/Worker attic\/7 runs another version of keyray \(0-old, not \d+-/);
    await worker.says(/It is for another version of keyray \(9-new, not \d+-/);
    await redis.ask((client) => client.del("keyray:abc:order")); // As if its lease had run out.
    expect((await render.kill("SIGINT")).signal).toBe("SIGINT");
    await expectClean(redis);
  });

  it.runIf(available("openssl", !spawnSync("openssl", ["version"]).error))("works over TLS", async () => {
    const [cwd, port] = [scratchFolder(tinyFilm()), await freePort()];
    const [key, certificate] = [join(cwd, "key.pem"), join(cwd, "certificate.pem")];
    const request = "req -x509 -nodes -newkey rsa:2048 -subj /CN=farm -addext subjectAltName=IP:127.0.0.1".split(" ");
    expect(spawnSync("openssl", [...request, "-keyout", key, "-out", certificate]).status).toBe(0);
    const files = ["--tls-cert-file", certificate, "--tls-key-file", key];
    await startRedis({ password: "s3cret", more: ["--tls-port", `${port}`, "--tls-auth-clients", "no", ...files] });
    const [url, env] = [`rediss://:s3cret@127.0.0.1:${port}/3`, { NODE_EXTRA_CA_CERTS: certificate }];
    startWorker(url, { env });
    expect((await submit(url, cwd, env).ended).status).toBe(0);
    expect(readdirSync(join(cwd, "out"))).toHaveLength(4);
  });
});
