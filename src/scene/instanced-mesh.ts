// Many instances of a few meshes, such as the glyphs of a listing, as the one mesh of one node. Whatever draws or bounds it
// goes by its instances, which share their triangles. Its own arrays are made only when something else reads them.
import type { Vec3 } from "../math/types.js";
import type { Mesh } from "./geometry.js";

type Arrays = Required<Pick<Mesh, "positions" | "indices" | "normals" | "uvs">>;

export interface MeshInstance {
  /** It has no more than positions, indices, normals and uvs, as a `MeshBuilder` gives. */
  mesh: Mesh;
  translate: Vec3;
}

const known = new WeakMap<Mesh, readonly MeshInstance[]>();

/** It gives nothing for any other mesh. */
export const instancesIn = (mesh: Mesh): readonly MeshInstance[] | undefined => known.get(mesh);

/** The length of one of a mesh's arrays, found without making it. */
export const lengthOf = (mesh: Mesh, array: "positions" | "indices"): number =>
  instancesIn(mesh)?.reduce((sum, each) => sum + each.mesh[array].length, 0) ?? mesh[array].length;

/** It needs at least one instance. */
export function instancedMesh(instances: readonly MeshInstance[]): Mesh {
  let made: Arrays | undefined;
  function whole(): Arrays {
    made ??= joined(instances, lengthOf(mesh, "positions") / 3, lengthOf(mesh, "indices"));
    return made;
  }
  const mesh: Mesh = {
    get positions(): Float32Array {
      return whole().positions;
    },
    get indices(): Uint32Array {
      return whole().indices;
    },
    get normals(): Float32Array {
      return whole().normals;
    },
    get uvs(): Float32Array {
      return whole().uvs;
    },
  };
  known.set(mesh, instances);
  return mesh;
}

function joined(instances: readonly MeshInstance[], vertices: number, corners: number): Arrays {
  const [positions, normals, uvs] = [3, 3, 2].map((width) => new Float32Array(width * vertices));
  const indices = new Uint32Array(corners);
  let [vertex, corner] = [0, 0];
  for (const { mesh, translate } of instances) {
    for (let i = 0; i < mesh.positions.length; i++) positions[3 * vertex + i] = mesh.positions[i] + translate[i % 3];
    for (let i = 0; i < mesh.indices.length; i++) indices[corner++] = vertex + mesh.indices[i];
    normals.set(mesh.normals ?? [], 3 * vertex);
    uvs.set(mesh.uvs ?? [], 2 * vertex);
    vertex += mesh.positions.length / 3;
  }
  return { positions, indices, normals, uvs };
}
