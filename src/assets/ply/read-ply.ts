import type { MaterialSpec } from "../../anim/types.js";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import type { Mesh } from "../../scene/geometry.js";
import { normalizeAll } from "../mesh/normals.js";
import { gather, renumber } from "../mesh/vertices.js";
import type { Model } from "../model.js";
import { triangulateConcaveFaces } from "../obj/concave-faces.js";
import { loadNamedFile } from "../obj/named-files.js";
import { fileError, type ReadContext, readBytes } from "../reading.js";
import { decodeText, quote, utf16Kind, withoutByteOrderMark } from "../text.js";
import { CORNERS, type PlyFaces, type PlyVertices, readFaces, readVertices, skipElement } from "./elements.js";
import { type PlyElement, type PlyHeader, parseHeader } from "./header.js";
import { valueReader } from "./values.js";

/** The whole file becomes one mesh. */
export async function readPly(file: string, context: ReadContext): Promise<Model> {
  const source = await readBytes(context.files, file);
  // Binary values can look like UTF-16, so only the first few bytes are asked.
  const bytes = utf16Kind(source.subarray(0, 8)) ? Buffer.from(decodeText(source)) : withoutByteOrderMark(source);
  const header = parseHeader(bytes, file);
  const reader = valueReader(bytes, header, file);
  const { vertexElement, faceElement } = meshElements(header, file);
  let vertices: PlyVertices | undefined;
  let faces: PlyFaces | undefined;
  for (const element of header.elements) {
    if (!reader.mayHold(element)) {
      const message = `the file is cut off: it is too short for "element ${element.name} ${element.count}"`;
      throw new InputError({ message, location: { file, line: element.line } });
    }
    if (element === faceElement) faces = readFaces(reader, element, vertexElement.count);
    else if (element !== vertexElement) skipElement(reader, element);
    else {
      vertices = readVertices(reader, element);
      if (!vertices)
        throw new InputError({ message: "vertices need x, y and z", location: { file, line: element.line } });
    }
  }
  if (!vertices || !faces?.cornerPositions.length)
    throw fileError(file, "the file has no faces of three corners or more");
  if (reader.hasRest) context.warn({ message: "the file goes on past what its header declares", location: { file } });
  await triangulateConcaveFaces({ ...faces, positions: vertices.positions, locate: (offset) => reader.locate(offset) });

  const mesh = buildMesh(vertices, faces);
  const texture = mesh.uvs && (await readTexture(header, file, context));
  const materials = texture || mesh.colors ? [{ name: "default", spec: { color: [1, 1, 1] as const, texture } }] : [];
  // Scanners write both, each a whole record of the colour. Their product would be too dark.
  if (texture) mesh.colors = undefined;
  const content = materials.length > 0 ? { mesh, materials: [0] } : { mesh };
  return { file, nodes: [{ name: "mesh", fields: {}, content }], materials, clips: [] };
}

function meshElements({ elements }: PlyHeader, file: string): Record<"vertexElement" | "faceElement", PlyElement> {
  const vertexElement = elements.find(({ name }) => name === "vertex");
  const faceElement = elements.find(
    ({ name, count, properties }) =>
      /^(face|tristrips)$/.test(name) && count > 0 && properties.some((property) => CORNERS.test(property.name)),
  );
  if (!vertexElement) throw fileError(file, 'the header has no "element vertex"');
  if (!faceElement) {
    throw fileError(
      file,
      "the file has points but no faces; give it a surface first, as MeshLab's Poisson filter does",
    );
  }
  for (const [{ count, line }, limit, unit] of [
    [faceElement, LIMITS.triangles, "faces"],
    [vertexElement, 3 * LIMITS.triangles, "vertices"],
  ] as const) {
    if (count <= limit) continue;
    const message = `the model has ${formatCount(count)} ${unit}, past the limit of ${formatCount(limit)}`;
    throw new InputError({ message, location: { file, line } });
  }
  return { vertexElement, faceElement };
}

function buildMesh(vertices: PlyVertices, faces: PlyFaces): Mesh {
  const { cornerPositions, cornerUvs } = faces;
  const points = new Uint32Array(cornerPositions.buffer, cornerPositions.byteOffset, cornerPositions.length);
  const cornerColors = vertices.colors ? undefined : faces.cornerColors;
  const { indices, corners } = renumber(points, vertices.positions.length / 3, cornerUvs, cornerColors);
  const mesh: Mesh = { positions: gather(vertices.positions, 3, points, corners), indices };
  const [uvs, colors] = [faces.uvs ?? vertices.uvs, vertices.colors ?? faces.colors];
  if (vertices.normals) mesh.normals = normalizeAll(gather(vertices.normals, 3, points, corners));
  if (uvs) mesh.uvs = gather(uvs, 2, cornerUvs ?? points, corners).map((value, i) => (i % 2 ? 1 - value : value));
  if (colors) mesh.colors = gather(colors, 4, cornerColors ?? points, corners);
  return mesh;
}

async function readTexture(
  { textures }: PlyHeader,
  file: string,
  context: ReadContext,
): Promise<MaterialSpec["texture"]> {
  if (textures.length === 0) return undefined;
  const [{ name, line }] = textures;
  const location = { file, line };
  if (textures.length > 1) {
    context.warn({ message: "the textures are left out, since there are several; export it as OBJ or glTF", location });
    return undefined;
  }
  const result = await loadNamedFile(name, location, context.image);
  if ("value" in result) return { image: result.value };
  context.warn({ message: `the texture ${quote(name)} is left out: ${result.reason}`, location });
  return undefined;
}
