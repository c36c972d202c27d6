// Seeded damage to STL, PLY, FBX, OpenEXR and KTX2 files.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { AnimationManager } from "../../src/anim/manager.js";
import { AssetLibrary, placeModel } from "../../src/assets/index.js";
import { InputError } from "../../src/base/errors.js";
import { bendingStrip } from "./fbx-files.js";
import { knotMesh } from "./knot.js";
import { memoryFiles } from "./memory-files.js";
import { toBinaryStl, toPly, toTextStl } from "./mesh-files.js";
import { MUTATIONS, seeded, type Trial } from "./mutants.js";
import { posedPoints } from "./posed-points.js";

const IMAGES = new URL("../../test/fixtures/images/", import.meta.url);
const BALLOON = new URL("../../../shared/samples/CesiumBalloonKTX2.glb", import.meta.url);

const mesh = knotMesh(3, 3);
type Originals = [file: string, bytes: Buffer][];

const MESHES: Originals = [
  ["text.stl", Buffer.from(toTextStl(mesh))],
  ["binary.stl", toBinaryStl(mesh, "solid")],
  ["text.ply", toPly(mesh, "ascii")],
  ["little.ply", toPly(mesh, "binary_little_endian")],
  ["big.ply", toPly(mesh, "binary_big_endian")],
];

export const FBX_ORIGINALS: Originals = [
  ["text.fbx", Buffer.from(bendingStrip().text())],
  ["binary.fbx", bendingStrip().binary()],
  ["deflated.fbx", bendingStrip().binary(7500, true)],
];

export const EXR_ORIGINALS: Originals = readdirSync(IMAGES)
  .filter((name) => name.endsWith(".exr"))
  .map((name): [string, Buffer] => [name, readFileSync(new URL(name, IMAGES))]);

/** The smallest texture of a public model, if that is at hand. */
export function ktx2Originals(): Originals {
  if (!existsSync(BALLOON)) return [];
  const textures = readFileSync(BALLOON, "latin1")
    .split(/(?=\xabKTX 20)/)
    .slice(1);
  return [["basis.ktx2", Buffer.from(textures.toSorted((a, b) => a.length - b.length)[0], "latin1")]];
}

export async function tryAssetMutant(seed: number, originals = MESHES): Promise<Omit<Trial, "text">> {
  const pick = seeded(seed);
  const [file, original] = originals[seed % originals.length];
  let bytes = Buffer.from(original);
  for (let left = 1 + pick(3); left > 0; left--) {
    // Headers are short and decide the most, so they get half of the changed bytes.
    if (pick(3) < (file.startsWith("text") ? 1 : 2)) bytes[pick(pick(2) ? 400 : bytes.length)] = pick(256);
    else bytes = Buffer.from(MUTATIONS[pick(MUTATIONS.length)](bytes.toString("latin1"), pick), "latin1");
  }
  try {
    const isSound = await loadsSoundly(new AssetLibrary(memoryFiles({ [file]: bytes })), file);
    return isSound ? { file, outcome: "loaded" } : { file, outcome: "failed", reason: "What it gave is not sound." };
  } catch (error) {
    if (error instanceof InputError && error.problems[0].location?.file === file) return { file, outcome: "refused" };
    return { file, outcome: "failed", reason: error instanceof Error ? error.stack : String(error) };
  }
}

async function loadsSoundly(library: AssetLibrary, file: string): Promise<boolean> {
  if (/\.(exr|ktx2)$/.test(file)) {
    const isExr = file.endsWith(".exr");
    const { width, height, data } = await (isExr ? library.panorama(file) : library.image(file));
    return data.length === width * height * (isExr ? 3 : 4) && (!isExr || data.every(Number.isFinite));
  }
  if (file.endsWith(".fbx")) {
    const manager = new AnimationManager();
    placeModel(manager, manager.addNode("model"), await library.model(file));
    return [0, 0.1].every((time) => posedPoints(manager, time).every(Number.isFinite));
  }
  const found = (await library.model(file)).nodes[0].content?.mesh;
  if (!found) return false;
  const { positions, indices, colors = [] } = found;
  return [...positions, ...colors].every(Number.isFinite) && indices.every((index) => 3 * index < positions.length);
}
