import type { GltfFile } from "./gltf-file.js";

/** Parts of glTF itself that would change the picture. Unknown extensions are named when the file is opened. */
export function warnOfUnreadParts(file: GltfFile): void {
  const { scenes, extensions } = file.json;
  if (scenes.filter(({ nodes }) => nodes.length > 0).length > 1)
    file.warn(`only the default one of its ${scenes.length} scenes is drawn`);
  if (extensions?.KHR_lights_punctual?.lights.some(({ range, type }) => range && type !== "directional")) {
    file.warn("a light's range is left out, so it fades only with distance");
  }
}
