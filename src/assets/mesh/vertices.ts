import type { Mesh } from "../../scene/geometry.js";

/** Numbers distinct triples of 32-bit integers from 0, in the order met. A Map is too slow and large for millions. */
export class TripleIds {
  count = 0;
  /** Each slot of this hash table holds a triple and its id + 1. */
  private table = new Int32Array(4 * 1024);

  id(a: number, b: number, c: number): number {
    if (this.count * 8 > this.table.length) this.grow();
    const { table } = this;
    const slot = findSlot(table, a, b, c);
    if (table[slot + 3] === 0) {
      table[slot] = a;
      table[slot + 1] = b;
      table[slot + 2] = c;
      table[slot + 3] = ++this.count;
    }
    return table[slot + 3] - 1;
  }

  private grow(): void {
    const old = this.table;
    const table = new Int32Array(old.length * 2);
    for (let from = 0; from < old.length; from += 4) {
      if (old[from + 3] === 0) continue;
      const to = findSlot(table, old[from], old[from + 1], old[from + 2]);
      for (let i = 0; i < 4; i++) table[to + i] = old[from + i];
    }
    this.table = table;
  }
}

function findSlot(table: Int32Array, a: number, b: number, c: number): number {
  const mask = table.length - 4;
  let slot = (hashMix(hashMix(hashMix(a) ^ b) ^ c) << 2) & mask;
  while (table[slot + 3] !== 0 && (table[slot] !== a || table[slot + 1] !== b || table[slot + 2] !== c)) {
    slot = (slot + 4) & mask;
  }
  return slot;
}

function hashMix(value: number): number {
  const product = Math.imul(value ^ (value >>> 16), 0x9e3779b1);
  return product ^ (product >>> 15);
}

export interface Renumbering {
  indices: Uint32Array;
  /** Each new vertex's entry is the first corner that uses it. */
  corners: Uint32Array;
}

/**
 * Makes one vertex of each distinct (vertex, first key, second key) among the corners, and drops unused vertices.
 * Only the corners on a seam reach the hash table.
 */
export function renumber(
  indices: Uint32Array,
  vertexCount: number,
  first?: Int32Array,
  second?: Int32Array,
): Renumbering {
  const result = new Uint32Array(indices.length);
  const corners = new Uint32Array(first || second ? indices.length : Math.min(vertexCount, indices.length));
  const firstUse = new Int32Array(vertexCount).fill(-1);
  const seams = new TripleIds();
  const seamVertices: number[] = [];
  let count = 0;
  for (let corner = 0; corner < indices.length; corner++) {
    const old = indices[corner];
    let vertex = firstUse[old];
    if (vertex < 0) {
      vertex = count;
      firstUse[old] = vertex;
    } else if (
      (first && first[corner] !== first[corners[vertex]]) ||
      (second && second[corner] !== second[corners[vertex]])
    ) {
      const seam = seams.id(old, first ? first[corner] : 0, second ? second[corner] : 0);
      if (seam === seamVertices.length) seamVertices.push(count);
      vertex = seamVertices[seam];
    }
    if (vertex === count) corners[count++] = corner;
    result[corner] = vertex;
  }
  return { indices: result, corners: corners.subarray(0, count) };
}

/** Copies, for each of `corners`, the `size` numbers that `rows` gives it in `values`. A negative row gives zeros. */
export function gather(
  values: ArrayLike<number>,
  size: number,
  rows: ArrayLike<number>,
  corners: Uint32Array,
): Float32Array {
  const result = new Float32Array(corners.length * size);
  for (let vertex = 0; vertex < corners.length; vertex++) {
    const from = rows[corners[vertex]] * size;
    if (from >= 0) for (let i = 0; i < size; i++) result[vertex * size + i] = values[from + i];
  }
  return result;
}

/** The same surface on other vertices, without its normals and tangents. */
export function remapWithoutNormals(mesh: Mesh, { indices, corners }: Renumbering): Mesh {
  const pick = (values: ArrayLike<number>, size: number): Float32Array => gather(values, size, mesh.indices, corners);
  const { uvs, secondUvs, colors, influences, materialSlots, morphTargets } = mesh;
  return {
    positions: pick(mesh.positions, 3),
    indices,
    uvs: uvs && pick(uvs, 2),
    ...(secondUvs && { secondUvs: pick(secondUvs, 2) }),
    colors: colors && pick(colors, 4),
    materialSlots,
    influences: influences && {
      perVertex: influences.perVertex,
      joints: new Uint16Array(pick(influences.joints, influences.perVertex)),
      weights: pick(influences.weights, influences.perVertex),
    },
    morphTargets: morphTargets?.map(({ positions }) => ({ positions: pick(positions, 3) })),
  };
}
