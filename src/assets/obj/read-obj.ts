import type { MaterialSpec } from "../../anim/types.js";
import type { Model, ModelMaterial } from "../model.js";
import { type ReadContext, readBytes } from "../reading.js";
import { quote } from "../text.js";
import { buildMesh } from "./build-mesh.js";
import { triangulateConcaveFaces } from "./concave-faces.js";
import { materialMaps } from "./mtl-maps.js";
import { materialValues } from "./mtl-values.js";
import { loadNamedFile } from "./named-files.js";
import { type MtlMaterial, parseMtl } from "./parse-mtl.js";
import { type NamedAt, type ObjData, parseObj } from "./parse-obj.js";

/** The whole file becomes one mesh, with a slot for each material. */
export async function readObj(file: string, context: ReadContext): Promise<Model> {
  const data = parseObj(await readBytes(context.files, file), file, context.warn);
  await triangulateConcaveFaces(data);
  const content = { mesh: buildMesh(data) };
  const materials = await readMaterials(data, context);
  const slots = materials.length > 0 ? { materials: materials.map((_, slot) => slot) } : {};
  return { file, nodes: [{ name: "mesh", fields: {}, content: { ...content, ...slots } }], materials, clips: [] };
}

async function readMaterials(data: ObjData, context: ReadContext): Promise<ModelMaterial[]> {
  if (!data.colors && data.materials.every(({ name }) => name === "")) return [];
  const defined = new Map<string, MtlMaterial>();
  let hasAllLibraries = true;
  for (const library of new Map(data.libraries.map((each) => [each.name, each])).values()) {
    if (!(await readLibrary(library, defined, context))) hasAllLibraries = false;
  }
  const byLooseName = new Map([...defined].map(([name, mtl]) => [loosely(name), mtl]));
  const materials: ModelMaterial[] = [];
  for (const { name, location } of data.materials) {
    const mtl = defined.get(name) ?? byLooseName.get(loosely(name));
    // Blender writes "(null)" and "None" for faces with no material.
    if (!mtl && hasAllLibraries && !["", "(null)", "None"].includes(name)) {
      context.warn({ message: `no MTL file defines the material ${quote(name)}, so its faces are plain`, location });
    }
    const plain: MaterialSpec = data.colors ? { color: [1, 1, 1] } : {};
    materials.push({ name: name || "default", spec: mtl ? await materialSpec(mtl, context) : plain });
  }
  return materials;
}

function loosely(name: string): string {
  return name.toLowerCase().replace(/[\s_"]+/g, "");
}

/** `mtllib` may name one file with spaces in its name, or several files. Says whether all were found. */
async function readLibrary(
  { name, location }: NamedAt,
  into: Map<string, MtlMaterial>,
  context: ReadContext,
): Promise<boolean> {
  const result = await loadNamedFile(name, location, async (path) =>
    parseMtl(await readBytes(context.files, path), path),
  );
  if ("value" in result) {
    for (const [materialName, mtl] of result.value) into.set(materialName, mtl);
    return true;
  }
  const names = name.split(/(?<=\.mtl"?)\s+/i);
  if (names.length === 1) {
    context.warn({ message: `the materials in ${quote(name)} are left out: ${result.reason}`, location });
    return false;
  }
  let hasAll = true;
  for (const each of names) if (!(await readLibrary({ name: each, location }, into, context))) hasAll = false;
  return hasAll;
}

async function materialSpec(mtl: MtlMaterial, context: ReadContext): Promise<MaterialSpec> {
  const maps = await materialMaps(mtl, context);
  const values = materialValues(mtl, Boolean(maps.texture && mtl.map_kd));
  if (maps.emissionTexture && Math.max(...values.emission) === 0) values.emission = [1, 1, 1];
  if (values.opacity === 0) {
    context.warn({ message: "this material is invisible; for an opaque one, write d 1", location: mtl.location });
  }
  return { ...values, ...maps };
}
