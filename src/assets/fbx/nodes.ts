import { IDENTITY, nearlyEqual, product, toRows } from "../../math/affine.js";
import type { Mesh } from "../../scene/geometry.js";
import type { ModelMesh, ModelNode } from "../model.js";
import { nodeName, UniqueNames } from "../unique-names.js";
import { type FbxFile, type FbxObject, sourcesOf } from "./fbx-file.js";
import { type Geometry, readGeometry } from "./geometry.js";
import type { FbxNode } from "./hierarchy.js";
import type { Materials } from "./materials.js";
import { type MorphChannel, readMorphs, weightsAt } from "./morphs.js";
import { readSkin, type Skin } from "./skin.js";
import type { Space } from "./space.js";
import { geometricMatrix, type Placement, savedPose } from "./transform.js";

export interface SceneNodes {
  nodes: ModelNode[];
  indices: Map<FbxNode, number>;
  /** The channels of each morphed mesh, by the index of the node that holds it. */
  morphChannels: Map<number, MorphChannel[]>;
  names: UniqueNames;
}

interface Surface extends Geometry {
  /** The same mesh, for materials that have a texture in place of its colours. */
  uncolored: Mesh;
  skin?: Skin;
  channels: MorphChannel[];
}

/**
 * A skin's joints must come before its mesh, and morph weights reach all that is below a node. So skinned meshes go last,
 * and a mesh that its node cannot hold goes to a child of its own.
 */
export async function readNodes(
  file: FbxFile,
  space: Space,
  hierarchy: readonly FbxNode[],
  rests: ReadonlyMap<FbxObject, Placement>,
  materials: Materials,
): Promise<SceneNodes> {
  const surfaces = await readSurfaces(file, space, hierarchy);
  const joints = new Set([...surfaces.values()].flatMap(({ skin }) => skin?.clusters.map(({ joint }) => joint) ?? []));
  const canWait = (node: FbxNode): boolean =>
    surfaces.get(node)?.skin?.needsOwnNode === false && node.children.length === 0 && !joints.has(node.object);
  const scene: SceneNodes = { nodes: [], indices: new Map(), morphChannels: new Map(), names: new UniqueNames() };
  const { nodes, indices, names } = scene;
  const byObject = new Map<FbxObject, number>();
  for (const node of [...hierarchy.filter((each) => !canWait(each)), ...hierarchy.filter(canWait)]) {
    const { object, parent, transform } = node;
    const fields: ModelNode["fields"] = space.fieldsOf(
      rests.get(object) ?? transform.placementIn(savedPose(file)),
      !parent,
    );
    const isCoarser = parent?.object.subkind === "LodGroup" && parent.children[0] !== node;
    if (isCoarser || file.number(object, "Visibility", 1) <= 0) fields.visible = false;
    indices.set(node, nodes.length);
    byObject.set(object, nodes.length);
    nodes.push({ name: names.claim(nodeName(object.name) || "node"), parent: parent && indices.get(parent), fields });
  }

  for (const [node, own] of [...indices]) {
    const surface = surfaces.get(node);
    if (!surface) continue;
    const { skin, channels } = surface;
    const worn = await materials.wornBy(node.object, surface);
    const content: ModelMesh = { mesh: worn.isTextured ? surface.uncolored : surface.mesh, materials: worn.indices };
    const nodeFromMesh = space.matrix(geometricMatrix(file, node.object));
    if (skin) {
      content.skin = {
        joints: [...skin.clusters.map(({ joint }) => byObject.get(joint) ?? own), ...(skin.needsOwnNode ? [own] : [])],
        jointFromMesh: [
          ...skin.clusters.map(({ jointFromNode }) => product(space.matrix(jointFromNode), nodeFromMesh)),
          ...(skin.needsOwnNode ? [nodeFromMesh] : []),
        ],
      };
    }
    const isOffset = !skin && !nearlyEqual(nodeFromMesh, IDENTITY);
    let holder = own;
    if (isOffset || (skin && !canWait(node)) || (channels.length > 0 && node.children.length > 0)) {
      const fields = isOffset ? { transform: [{ matrix: toRows(nodeFromMesh) }] } : {};
      holder = nodes.push({ name: names.claim(`${nodes[own].name}_mesh`), parent: own, fields }) - 1;
    }
    nodes[holder].content = content;
    if (channels.length > 0) scene.morphChannels.set(holder, channels);
    const weights = channels.flatMap((channel) => weightsAt(channel, channel.percent));
    if (weights.some(Boolean)) nodes[holder].fields.weights = weights;
  }
  return scene;
}

/** Nodes that have the same geometry share one mesh. */
async function readSurfaces(
  file: FbxFile,
  space: Space,
  hierarchy: readonly FbxNode[],
): Promise<Map<FbxNode, Surface>> {
  const known = new Map<FbxObject, Surface | undefined>();
  const surfaces = new Map<FbxNode, Surface>();
  for (const node of hierarchy) {
    const [object] = sourcesOf(node.object, "Geometry", "Mesh");
    if (object && !known.has(object)) known.set(object, await readSurface(file, object, space.lengthFactor));
    const surface = known.get(object);
    if (surface) surfaces.set(node, surface);
  }
  return surfaces;
}

async function readSurface(file: FbxFile, object: FbxObject, lengthFactor: number): Promise<Surface | undefined> {
  const geometry = await readGeometry(file, object, lengthFactor);
  if (!geometry) return undefined;
  const { mesh } = geometry;
  const skin = readSkin(file, object, geometry);
  const { channels, targets } = readMorphs(file, object, geometry, lengthFactor);
  if (skin) mesh.influences = skin.influences;
  if (targets.length > 0) mesh.morphTargets = targets;
  return { ...geometry, uncolored: mesh.colors ? { ...mesh, colors: undefined } : mesh, skin, channels };
}
