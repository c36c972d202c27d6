// render --each.
import { InputError } from "../base/errors.js";
import { renderEach } from "../job/versions/render-versions.js";
import { cacheFolderOf } from "./cache-folder.js";
import { interruptibly } from "./interrupt.js";
import { loadOptionsOf } from "./load-scene.js";
import { printWarning } from "./progress.js";
import { framesOf, type RenderFlags, renderShowingProgress } from "./render-scene.js";

export async function versionsCommand(file: string, rows: string, flags: RenderFlags): Promise<void> {
  const { output: pattern, quiet } = flags;
  if (pattern === undefined)
    throw new InputError("--each needs an output that names columns, such as -o 'out/{lang}.mp4'.");
  const loading = await loadOptionsOf(file, flags);
  const versions = await interruptibly((signal) =>
    renderEach(
      file,
      rows,
      pattern,
      {
        ...{ ...loading, signal, cache: cacheFolderOf(flags), onWarning: printWarning },
        onVersion: ({ output, index, count }) => quiet || console.error(`Version ${index + 1} of ${count}: ${output}`),
      },
      {
        framesOf: (scene) => framesOf(scene, flags),
        around: (render) => (scene, output, options) =>
          renderShowingProgress(scene, output, flags, options, process.uptime(), render),
      },
    ),
  );
  const failures = versions.flatMap(({ output, error }) => (error ? { output, error } : []));
  if (failures.length === 0) return;
  const lines = failures.map(({ output, error }) => `  ${output}: ${error.message.replaceAll("\n", "\n    ")}`);
  const message = [`${failures.length} of ${versions.length} versions failed:`, ...lines].join("\n");
  throw failures.every(({ error }) => error instanceof InputError) ? new InputError(message) : new Error(message);
}
