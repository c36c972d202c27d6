import { type Document, type Extension, Logger, NodeIO } from "@gltf-transform/core";

function writerFor(document: Document): NodeIO {
  const extensions = document.getRoot().listExtensionsUsed();
  const classes = extensions.map((extension) => extension.constructor as typeof Extension);
  return new NodeIO().setLogger(new Logger(Logger.Verbosity.ERROR)).registerExtensions(classes);
}

export const encodeGlb = (document: Document): Promise<Uint8Array> => writerFor(document).writeBinary(document);

/** Its buffers and images are data URIs, so that it is one file. */
export async function encodeGltf(document: Document): Promise<Uint8Array> {
  const { json, resources } = await writerFor(document).writeJSON(document);
  for (const resource of [...(json.buffers ?? []), ...(json.images ?? [])]) {
    const type = "mimeType" in resource ? resource.mimeType : "application/octet-stream";
    resource.uri = `data:${type};base64,${Buffer.from(resources[resource.uri ?? ""]).toString("base64")}`;
  }
  return Buffer.from(JSON.stringify(json));
}
