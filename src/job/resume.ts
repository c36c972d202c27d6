// Which of the frames that earlier runs left are used, and what the user is told of the others.
import { hasLayout } from "../video/image-header.js";
import { hasAlpha } from "../video/still.js";
import type { ClipPlan } from "./clip-plan.js";
import type { FrameStore } from "./frame-store.js";

interface ResumeOptions {
  resumeAnyway?: boolean;
  signal?: AbortSignal;
  warn(message: string): void;
}

const countFrames = (count: number): string => `${count} finished ${count === 1 ? "frame" : "frames"}`;

/** The frames of the plan that `store.read` can give. */
export async function reusableFrames(store: FrameStore, plan: ClipPlan, options: ResumeOptions): Promise<Set<number>> {
  const { resumeAnyway, signal, warn } = options;
  const layout = { format: plan.format, size: plan.settings.size, alpha: hasAlpha(plan.settings) };
  const finished = await store.findFinished(plan.frames, signal);
  const missing = plan.frames.filter((frame) => !finished.has(frame));
  const { fitting, unfitting } = await store.findOutdated(missing, (image) => hasLayout(image, layout), signal);
  const left = (count: number): string => `An unfinished render of ${plan.output.path} left ${countFrames(count)}`;
  if (fitting.size > 0 && resumeAnyway) return new Set([...finished, ...fitting]);
  if (fitting.size > 0) {
    warn(
      `${left(fitting.size)}, but the script, its settings or keyray has changed since. This render replaces them. ` +
        "To use them instead, stop it and add --resume-anyway.",
    );
  } else if (unfitting.size > 0) {
    warn(
      `${left(unfitting.size)} of another size or transparency, so the script or its settings have changed. ` +
        "This render replaces them. To keep them, stop it and choose another output.",
    );
  }
  return finished;
}
