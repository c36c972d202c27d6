import { once } from "node:events";
import { readdirSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { API_PATHS } from "../../src/studio/http/api.js";
import { openStudio } from "../../src/studio/index.js";
import { SCRIPT, studioOn } from "./support.js";

/** Always to the test's own studio. Only the headers and the path differ. */
async function statusOf(url, path, headers = {}, body = undefined) {
  const sent = request(url, { path, headers, method: body === undefined ? "GET" : "POST" }).end(body);
  const [response] = await once(sent, "response");
  response.destroy();
  return response.statusCode;
}

describe("the studio's server", () => {
  it("serves its page on loopback, and no other file", async () => {
    const { url } = await studioOn();
    expect(new URL(url).hostname).toBe("127.0.0.1");
    expect((await fetch(url)).headers.get("Content-Security-Policy")).toContain("default-src 'none'");
    for (const path of ["/main.js", "/style.css", "/icon.svg"]) expect(await statusOf(url, path)).toBe(200);
    for (const path of ["/scene.yaml", "/../index.js", "/%2e%2e/index.js", "/api/save", "/api/constructor"]) {
      expect(await statusOf(url, path)).toBe(404);
    }
  });

  it("answers only its own host and origin", async () => {
    const { url, edit, read } = await studioOn();
    const { origin, port } = new URL(url);
    expect(await statusOf(url, "/", { Host: `localhost:${port}` })).toBe(200);
    expect(await statusOf(url, "/", { Host: `localhost.other.test:${port}` })).toBe(403);
    expect(await statusOf(url, "/api/status", { Origin: "http://other.test" })).toBe(403);

    const save = JSON.stringify({ edits: [await edit("light", "sun", "intensity", 1)] });
    const strangers = [
      {},
      { Origin: "null" },
      { Origin: "http://127.0.0.1:1" },
      { Host: "other.test", Origin: "http://other.test" },
    ];
    for (const headers of strangers) expect(await statusOf(url, "/api/save", headers, save)).toBe(403);
    expect(read()).toBe(SCRIPT);
    expect(await statusOf(url, "/api/save", { Origin: origin }, save)).toBe(200);
    expect(read()).not.toBe(SCRIPT);
  });

  it("guards every route alike, and refuses a page that is of another script", async () => {
    const { url, ask, edit, read, status, folder } = await studioOn();
    for (const path of API_PATHS.keys()) {
      for (const headers of [
        {},
        { Origin: "http://other.test" },
        { Host: "other.test", Origin: "http://other.test" },
      ]) {
        expect(await statusOf(url, path, headers, "{}"), path).toBe(403);
      }
      expect(await statusOf(url, path), path).toBe(404);
      expect((await ask(path.slice("/api/".length), { script: "another" })).problems[0].message).toMatch(
        /another script/,
      );
    }
    for (const path of ["/api/mix", "/api/film"]) {
      expect(await statusOf(url, path, { Host: "other.test" })).toBe(403);
      expect(await statusOf(url, path, { Origin: "http://other.test" })).toBe(403);
      expect(await statusOf(url, `${path}?scene.yaml`)).toBe(404);
    }
    const edits = [await edit("light", "sun", "intensity", 1)];
    await ask("save", { edits, script: "another" });
    for (const change of [
      { type: "controls", edits: [{ ...edits[0], word: "1, visible: false" }] },
      { type: "pose", node: "wall", field: "model", frame: 0, value: [1] },
      { type: "ease", keys: [{ row: "node rig", index: 0, from: 0 }], ease: "= t" },
      { type: "renameCue", name: "a", to: "b\nnodes:" },
    ]) {
      expect((await ask("change", { change })).problems[0].message).toMatch(/malformed/);
    }
    expect([read(), readdirSync(folder), status().unsaved.steps]).toEqual([SCRIPT, ["scene.yaml"], []]);
  });

  it("refuses a malformed request and carries on", async () => {
    const { url, ask, edit, refine } = await studioOn();
    expect(await statusOf(url, "/api/pick", { Origin: new URL(url).origin }, "{")).toBe(400);
    expect((await ask("refine", { frame: -1, edits: [] })).problems[0].message).toContain('"frame"');
    await expect(refine(0, [await edit("material", "paint", "roughness", 7)])).rejects.toThrow(/roughness/);
    expect((await refine(0)).at(-1).isFinal).toBe(true);
  });

  it("says so when the script is missing or the port is taken", async () => {
    const { url, file, folder } = await studioOn();
    await expect(openStudio(join(folder, "scene.yml"))).rejects.toThrow(/no such file.*scene\.yaml/);
    await expect(openStudio(file, { port: Number(new URL(url).port), threads: 1 })).rejects.toThrow(/another --port/);
  });
});
