import { extname } from "node:path";
import { refuseFilm } from "../anim/film-scenes.js";
import { resolveSettings, type Scene } from "../anim/scene-settings.js";
import { outputError } from "../video/output.js";
import { prepareOutput, writeAtomically } from "../video/output-files.js";
import { refuseToOverwrite } from "./provenance.js";

export interface ExportResult {
  bytes: number;
  /** The keys of all animated properties together. */
  keys: number;
  /** One for each kind of thing in the scene that glTF cannot hold. */
  warnings: string[];
}

/** Writes a scene and its motion as one glTF file: binary for .glb, or JSON with its data inside for .gltf. */
export async function exportScene(scene: Scene, output: string): Promise<ExportResult> {
  const ending = extname(output).toLowerCase();
  if (ending !== ".glb" && ending !== ".gltf") throw outputError(output, "end the name in .glb or .gltf.");
  refuseFilm(scene, "export");
  const settings = resolveSettings(scene);
  refuseToOverwrite(scene.manager, settings, [output]);
  await prepareOutput(output);
  const [{ toGltf }, { encodeGlb, encodeGltf }] = await Promise.all([
    import("../export/gltf.js"),
    import("../export/encode.js"),
  ]);
  const { document, keyCount, warnings } = await toGltf(scene.manager, settings);
  if (scene.overlay?.nodes().length) warnings.push("glTF has no overlay, so it is left out.");
  const film = scene.within?.film;
  if (film?.overlay?.nodes().length || film?.settings?.captions?.length) {
    warnings.push("glTF has no overlay and no captions, so the film's are left out.");
  }
  const bytes = await (ending === ".glb" ? encodeGlb(document) : encodeGltf(document));
  await writeAtomically(output, bytes, { warn: (message) => warnings.push(message) });
  return { bytes: bytes.length, keys: keyCount, warnings };
}
