// Runs `keyray preview` and Chromium, for the studio's benchmark and its tests.
import { once } from "node:events";
import { existsSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { type Browser, chromium } from "playwright-core";
import { startKeyray } from "./command-line.js";

const onPath = (...names: string[]): string | undefined =>
  (process.env.PATH ?? "")
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export const chromiumPath = onPath("chromium", "chromium-browser");
export const firefoxPath = onPath("firefox-esr", "firefox");

/** Playwright's own flags already keep it from updating or syncing in the background. */
export function launchChromium(): Promise<Browser> {
  return chromium.launch({ executablePath: chromiumPath, args: ["--disable-gpu", "--disable-quic"] });
}

export interface Preview {
  url: string;
  /** Gives what it wrote to standard error. */
  stop(): Promise<string>;
}

export async function startPreview(file: string, ...flags: string[]): Promise<Preview> {
  const child = startKeyray(["preview", file, "--port", "0", ...flags], dirname(file));
  let errors = "";
  child.stderr.on("data", (text) => {
    errors += text;
  });
  const closed = once(child, "close");
  const failed = closed.then(([status]) => Promise.reject(new Error(`It ended with status ${status}: ${errors}`)));
  const [address] = await Promise.race([once(child.stdout, "data"), failed]);
  return {
    url: String(address).trim(),
    async stop(): Promise<string> {
      child.kill("SIGINT");
      await closed;
      return errors;
    },
  };
}
