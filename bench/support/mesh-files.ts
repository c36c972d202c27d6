// Writes a mesh as STL and as PLY, in each of their encodings.
import type { Mesh } from "../../src/scene/geometry.js";

export function toBinaryStl({ positions, indices }: Mesh, title = ""): Buffer {
  const bytes = Buffer.alloc(84 + (50 * indices.length) / 3);
  bytes.write(title);
  bytes.writeUInt32LE(indices.length / 3, 80);
  for (const [corner, vertex] of indices.entries()) {
    const at = 84 + 50 * Math.floor(corner / 3) + 12 * (1 + (corner % 3));
    for (let axis = 0; axis < 3; axis++) bytes.writeFloatLE(positions[3 * vertex + axis], at + 4 * axis);
  }
  return bytes;
}

export function toTextStl({ positions, indices }: Mesh): string {
  const vertices = Array.from({ length: positions.length / 3 }, (_, vertex) =>
    Array.from(positions.subarray(3 * vertex, 3 * vertex + 3), (value) => value.toExponential(6)).join(" "),
  );
  const facets = Array.from({ length: indices.length / 3 }, (_, face) => {
    const corners = [0, 1, 2].map((corner) => `  vertex ${vertices[indices[3 * face + corner]]}\n`).join("");
    return `facet normal 0 0 0\n outer loop\n${corners} endloop\nendfacet\n`;
  });
  return `solid part\n${facets.join("")}endsolid part\n`;
}

export type PlyFormat = "ascii" | "binary_little_endian" | "binary_big_endian";
type PlyType = "uchar" | "short" | "int" | "float" | "double";

/** `header` has the element and property lines. Each row is its values, each with its type. */
export function plyFile(format: PlyFormat, header: string, rows: readonly (readonly [PlyType, number])[][]): Buffer {
  const start = Buffer.from(`ply\nformat ${format} 1.0\n${header}\nend_header\n`);
  if (format === "ascii") {
    return Buffer.concat([
      start,
      Buffer.from(rows.map((row) => `${row.map(([, value]) => value).join(" ")}\n`).join("")),
    ]);
  }
  const arrays = { uchar: Uint8Array, short: Int16Array, int: Int32Array, float: Float32Array, double: Float64Array };
  const values = rows.flat().map(([type, value]) => new Uint8Array(arrays[type].of(value).buffer));
  return Buffer.concat([start, ...values.map((bytes) => (format === "binary_big_endian" ? bytes.reverse() : bytes))]);
}

export function toPly({ positions, indices }: Mesh, format: PlyFormat): Buffer {
  const [vertices, faces] = [positions.length / 3, indices.length / 3];
  const properties =
    "property float x\nproperty float y\nproperty float z\nproperty uchar red\nproperty uchar green\nproperty uchar blue";
  const header = `element vertex ${vertices}\n${properties}\nelement face ${faces}\nproperty list uchar int vertex_indices`;
  const triple = (type: PlyType, values: ArrayLike<number>, row: number): [PlyType, number][] =>
    [0, 1, 2].map((i) => [type, values[3 * row + i]]);
  return plyFile(format, header, [
    ...Array.from({ length: vertices }, (_, row) => [
      ...triple("float", positions, row),
      ...triple("uchar", [255, 128, 0], 0),
    ]),
    ...Array.from({ length: faces }, (_, row) => [["uchar", 3] as const, ...triple("int", indices, row)]),
  ]);
}
