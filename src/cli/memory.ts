// Left alone, V8 lets tens of megabytes of dead frames pile up and doubles its young heap, so a long clip would peak higher
// than a short one. Its flags hold for the whole process, which is why the library leaves them to its caller.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

const MAX_GARBAGE_BYTES = 4e6;
const MAX_TIME_FRACTION = 0.03;

/** Gives a function to call after each frame. */
export function garbageCollector(): () => void {
  let collect: (() => void) | undefined;
  let [liveBytes, notBefore] = [0, 0];
  return () => {
    const start = performance.now();
    if (start < notBefore) return;
    if (process.memoryUsage().arrayBuffers >= liveBytes + MAX_GARBAGE_BYTES) {
      collect ??= takeOverCollector();
      collect();
      liveBytes = process.memoryUsage().arrayBuffers;
    }
    notBefore = start + (performance.now() - start) / MAX_TIME_FRACTION;
  };
}

function takeOverCollector(): () => void {
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--no-concurrent-array-buffer-sweeping");
  setFlagsFromString("--expose-gc");
  return runInNewContext("gc");
}
