// Model formats that are not read, so that each can be named, with a way out.
import { extname } from "node:path";

const EXPORT = "choose File > Export > glTF 2.0, and use the .glb file";

const FORMATS: readonly { extensions: RegExp; signature: RegExp; name: string; advice: string }[] = [
  {
    extensions: /^\.usd[acz]?$/i,
    signature: /^(PXR-USDC|#usda )/,
    name: "a USD",
    advice: `In Blender, choose File > Import > Universal Scene Description, then ${EXPORT}`,
  },
  {
    extensions: /^\.blend\d?$/i,
    signature: /^BLENDER[-_\d]/,
    name: "a Blender",
    advice: `Open it in Blender, ${EXPORT}`,
  },
  {
    extensions: /^\.(dae|zae)$/i,
    signature: /<COLLADA\s/,
    name: "a Collada",
    advice: "Turn it into glTF with Assimp, as in `assimp export model.dae model.glb`, and use the .glb file",
  },
];

export const isOtherFormat = (path: string): boolean =>
  FORMATS.some(({ extensions }) => extensions.test(extname(path)));

/** A message for such a file, which is known by its name or else by how it starts. */
export function otherFormatProblem(path: string, bytes: Uint8Array): string | undefined {
  const start = String.fromCharCode(...bytes.subarray(0, 256));
  if (/^(Kaydara FBX|; FBX )/.test(start) && !/\.fbx$/i.test(path)) return "this is an FBX file. End its name in .fbx.";
  const format =
    FORMATS.find(({ extensions }) => extensions.test(extname(path))) ??
    FORMATS.find(({ signature }) => signature.test(start));
  return format && `this is ${format.name} file, which keyray does not read. ${format.advice}.`;
}
