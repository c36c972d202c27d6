// resvg lays out text and markers, and turns basic shapes into paths. It writes back groups and paths.
// It runs as WebAssembly with no imports for files or the network, so nothing in a drawing can read either.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { initWasm, Resvg } from "@resvg/resvg-wasm";
import { LIMITS } from "../../base/limits.js";

export interface Element {
  name: string;
  attributes: Record<string, string | undefined>;
  children: Element[];
}

// A program that uses resvg itself may have started it already.
await initWasm(readFileSync(createRequire(import.meta.url).resolve("@resvg/resvg-wasm/index_bg.wasm"))).catch(
  (error) => {
    if (!/already initialized/i.test(error.message)) throw error;
  },
);

/** Throws resvg's own error. Text for which there is no font is left out. */
export const simplify = (svg: string, fonts: Uint8Array[] = []): Element => parseElements(plainText(svg, fonts));

export function plainText(svg: string, fonts: Uint8Array[]): string {
  const parsed = new Resvg(svg, { font: { fontBuffers: fonts } });
  try {
    const plain = parsed.toString();
    if (plain.replace(/href="[^"]*"/g, "").length > 2 * LIMITS.svgBytes) {
      throw new Error('with each "use" written out, it is too large');
    }
    return plain;
  } finally {
    parsed.free();
  }
}

/** Enough for what resvg writes, which has no text, comments or entities that matter. */
function parseElements(xml: string): Element {
  const open: Element[] = [{ name: "", attributes: {}, children: [] }];
  for (const [, isEnd, name, rest, isEmpty] of xml.matchAll(/<(\/?)([\w:]+)((?:\s+[\w:-]+="[^"]*")*)\s*(\/?)>/g)) {
    if (isEnd) {
      open.pop();
      continue;
    }
    const pairs = Array.from(rest.matchAll(/([\w:-]+)="([^"]*)"/g), ([, key, value]) => [key, value]);
    const element = { name, attributes: Object.fromEntries(pairs), children: [] };
    open[open.length - 1].children.push(element);
    if (!isEmpty) open.push(element);
  }
  return open[0].children[0];
}
