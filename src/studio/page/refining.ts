// Asks for the picture of the frame that the page rests on.
import { InputError } from "../../base/errors.js";
import type { PreviewInfo } from "../protocol.js";
import { newestOnly, pictures } from "./client.js";
import { state, update, watch } from "./state.js";

/** A request is given this long to show something before a newer one replaces it, so that a drag is never blind. */
const MIN_REQUEST_MS = 400;

const effortOf = ({ width, height, samples }: PreviewInfo): number => width * height * samples;

let running = new AbortController();
let requestCount = 0;

const restart = newestOnly(() => new Promise((resolve) => void refine(resolve)));

/** Resolves once the newest request has shown something, or has had its time to. */
export const firstPicture = restart.idle;

export function startRefining(): void {
  watch(["scene", "frame", "view", "edits", "posed", "isPlaying", "isConnected"], () => {
    requestCount++;
    if (state.isPlaying) return running.abort();
    update({ isWorking: true });
    restart();
  });
  // A tab that nobody sees leaves the renderer, and the browser's few connections, to the others.
  document.addEventListener("visibilitychange", () => state.isWorking && restart());
}

async function refine(allowNext: () => void): Promise<void> {
  running.abort();
  running = new AbortController();
  const [{ signal }, requestNumber, { scene, frame, view, edits, posed }] = [running, requestCount, state];
  const timer = setTimeout(allowNext, MIN_REQUEST_MS);
  try {
    if (!scene || state.isPlaying || document.hidden) return;
    const request = { frame, view, edits: [...edits.values()], posed };
    for await (const { info, pixels } of pictures("refine", request, signal)) {
      const draft = state.drafts.get(state.frame);
      const isWorse = draft && state.shown === draft && !info.isFinal && effortOf(info) < effortOf(draft.info);
      const image = new ImageData(pixels, info.width, info.height);
      if (!isWorse) update({ shown: { info, image, version: scene.version, posed } });
      if (state.failures.length > 0) update({ failures: [] });
      allowNext();
    }
  } catch (error) {
    if (error instanceof InputError) update({ failures: error.problems });
  } finally {
    clearTimeout(timer);
    if (requestNumber === requestCount && !signal.aborted && !document.hidden) update({ isWorking: false });
    allowNext();
  }
}
