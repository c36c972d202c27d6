import type { FieldPath, Reader } from "../../content/kind.js";
import type { Place } from "../place.js";
import type { ScriptNode } from "../script-node.js";
import { placeIn } from "./content-options.js";
import type { BuildContext } from "./context.js";
import { videoAt } from "./videos.js";

/** Ends a content's build once its fault is in the report. */
class Reported extends Error {}

/** Gives a kind of content the script's files, and puts its faults and warnings at their lines. */
export function readerOf(node: ScriptNode, content: string, context: BuildContext): Reader {
  const { sources, assets, report } = context;
  const at = (field: FieldPath): Place => placeIn(node, content, field);
  return {
    sources,
    assets,
    video: (field, file, playback) => videoAt(at(field), file, playback, context),
    warn: (field, message) => report.warn(at(field), message),
    report: (field, error) => report.caught(at(field), error),
    async blame<Result>(field: FieldPath, step: () => Result | Promise<Result>): Promise<Result> {
      try {
        return await step();
      } catch (error) {
        report.caught(at(field), error);
        throw new Reported();
      }
    },
  };
}

/** Runs a kind's work, and tells whether it got to its end. A fault that names no field is the whole content's. */
export async function attempt(reader: Reader, work: () => Promise<void> | undefined): Promise<boolean> {
  try {
    await reader.blame([], work);
    return true;
  } catch (error) {
    if (error instanceof Reported) return false;
    throw error;
  }
}
