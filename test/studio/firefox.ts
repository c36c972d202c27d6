// Drives a stock Firefox by WebDriver BiDi, with as much of Playwright's page as the tests use. Playwright needs a build of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { WebSocket } from "ws";
import { scratchFolder } from "../support/scratch.js";

/** With these it starts few processes, and stays off the network. */
const PREFERENCES = {
  "fission.autostart": false,
  "dom.ipc.processPrelaunch.enabled": false,
  "browser.newtabpage.enabled": false,
  "browser.newtab.preload": false,
  "browser.startup.page": 0,
  "network.dns.disabled": true,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
};

function addressOf(child) {
  let said = "";
  return new Promise((resolve, reject) => {
    child.on("exit", () => reject(new Error(`Firefox has ended: ${said}`)));
    child.stderr.on("data", (text) => {
      said += text;
      const [, address] = /BiDi listening on (ws:\S+)\s/.exec(said) ?? [];
      if (address) resolve(address);
    });
  });
}

/** It is closed when the test ends. `faults` gathers the page's uncaught errors. */
export async function firefoxPage(program) {
  const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});\n`);
  const profile = scratchFolder({ "user.js": lines.join("") });
  const flags = ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0", "about:blank"];
  const child = spawn(program, flags, { stdio: ["ignore", "ignore", "pipe"], env: { ...process.env, HOME: profile } });
  const closed = once(child, "close");
  onTestFinished(async () => {
    child.kill();
    await closed;
  });
  const socket = new WebSocket(`${await addressOf(child)}/session`);
  await once(socket, "open");
  const [waiting, faults] = [[], []];
  socket.on("error", () => {});
  socket.on("message", (data) => {
    const { id, type, result, message, params } = JSON.parse(data);
    if (type === "error") waiting[id].reject(new Error(message));
    else if (type === "success") waiting[id].resolve(result);
    else if (params.type === "javascript") faults.push(params.text);
  });
  const send = (method, params) =>
    new Promise((resolve, reject) =>
      socket.send(JSON.stringify({ id: waiting.push({ resolve, reject }) - 1, method, params })),
    );

  await send("session.new", { capabilities: {} });
  await send("session.subscribe", { events: ["log.entryAdded"] });
  const [{ context }] = (await send("browsingContext.getTree", {})).contexts;
  await send("browsingContext.setViewport", { context, viewport: { width: 700, height: 700 } });
  async function run(code) {
    const { result, exceptionDetails } = await send("script.evaluate", {
      expression: `JSON.stringify((${code}) ?? null)`,
      target: { context },
      awaitPromise: false,
    });
    if (exceptionDetails) throw new Error(exceptionDetails.text);
    return JSON.parse(result.value);
  }
  const point = (...actions) =>
    send("input.performActions", { context, actions: [{ type: "pointer", id: "mouse", actions }] });
  const to = (x, y) => ({ type: "pointerMove", x: Math.round(x), y: Math.round(y) });
  const [down, up] = ["pointerDown", "pointerUp"].map((type) => ({ type, button: 0 }));
  return {
    faults,
    goto: (url) => send("browsingContext.navigate", { context, url, wait: "complete" }),
    evaluate: (task, argument) => run(typeof task === "string" ? task : `(${task})(${JSON.stringify(argument)})`),
    mouse: {
      move: (x, y) => point(to(x, y)),
      down: () => point(down),
      up: () => point(up),
      click: (x, y) => point(to(x, y), down, up),
    },
  };
}
