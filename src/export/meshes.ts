// What a node draws: its mesh and materials, its skin and morphs, and when it is hidden.
import type { Mesh as GltfMesh, Skin as GltfSkin, Node, Primitive } from "@gltf-transform/core";
import type { SceneInstance } from "../anim/instances.js";
import type { NodeId, Skin } from "../anim/types.js";
import { boxRadius } from "../math/box.js";
import { shapeMesh } from "../meshes/tessellate.js";
import type { Mesh } from "../scene/geometry.js";
import { instancesIn } from "../scene/instanced-mesh.js";
import { geometryBox } from "../scene/shape-bounds.js";
import type { ExportContext } from "./context.js";
import { type Fade, fadeOf } from "./fade.js";
import { keysOf, largestDifference, type Numbers, type Sample } from "./keyframes.js";
import type { MaterialWriter } from "./materials.js";
import { fittedMorph, type Morph, ownMorph } from "./morphs.js";
import { createPrimitive, type TriangleGroup, triangleGroups } from "./primitives.js";

interface Written {
  /** By the number of materials. */
  groups: Map<number, TriangleGroup[]>;
  primitives: Map<string, Primitive>;
  meshes: Map<string, GltfMesh>;
}

export class MeshWriter {
  private readonly shapes = new Map<string, Mesh>();
  /** Nodes that have the same triangles share their data, and their whole mesh if their materials are the same too. */
  private readonly written = new Map<Mesh, Written>();
  private readonly skins = new Map<string, GltfSkin>();

  constructor(
    private readonly context: ExportContext,
    private readonly materials: MaterialWriter,
    private readonly nodes: ReadonlyMap<NodeId, Node>,
  ) {}

  /** Returns a node that belongs at the top of the scene, if it made one. */
  add(instance: SceneInstance, node: Node): Node | undefined {
    const { manager, document, animation, lose } = this.context;
    const id = instance.node;
    const shadow = manager.shadowOf(id);
    if (shadow === "catch") {
      lose("glTF has no shadow catchers, so they are left out", id);
      return undefined;
    }
    if (shadow === "none") lose("glTF cannot say that a node casts no shadow", id);
    for (const section of instance.sections ?? []) lose("glTF has no sections, so nothing is cut away", section.node);
    const fade = fadeOf(this.context, id);
    const shown = this.visibility(id, fade);
    if (shown.every(({ value }) => value[0] === 0)) return undefined;
    const geometry = manager.geometry(id);
    const skin = geometry?.type === "mesh" && geometry.mesh.influences ? geometry.skin : undefined;
    const { mesh, weights } = this.morphOf(instance, skin !== undefined);

    let holder = node;
    if (skin) {
      // glTF ignores where a skinned mesh's node is, and asks that it have no parent.
      holder = document.createNode(`${node.getName()} (skinned)`).setSkin(this.skinOf(skin));
      holder.setExtras({ skinOf: manager.path(id) });
      if (shown.length > 1) lose("glTF cannot hide a skinned mesh, so it is always shown", id);
    } else if (shown.length > 1) {
      // Every player can scale to nothing, and few know an extension that hides.
      holder = document.createNode(`${node.getName()} (shown)`);
      node.addChild(holder);
      animation.animateNode(holder, "scale", shown);
    }
    const use = { isSkinned: skin !== undefined, fade, name: node.getName() };
    const instances = instancesIn(mesh);
    if (!instances) holder.setMesh(this.gltfMesh(mesh, instance, use));
    for (const [i, { mesh: own, translate }] of instances?.entries() ?? []) {
      const child = document.createNode(`${use.name} (${i})`).setTranslation([...translate]);
      const box = geometryBox({ type: "mesh", mesh: own });
      holder.addChild(child.setMesh(this.gltfMesh(own, { ...instance, box }, use)));
    }
    if (weights?.[0].value.length) animation.animateNode(holder, "weights", weights);
    return skin && holder;
  }

  /** As a scale of 1 or 0. What has faded right out is hidden too, for players that cannot fade. */
  private visibility(id: NodeId, fade?: Fade): Sample<Numbers>[] {
    const { manager, end } = this.context;
    const times = [...(manager.isStill(id) ? [0] : [0, ...manager.jumps(id, 0, end), end]), ...(fade?.times ?? [])];
    const isShown = (time: number): boolean => manager.isVisible(id, time) && fade?.at(time) !== 0;
    return keysOf(times, (time) => (isShown(time) ? [1, 1, 1] : [0, 0, 0]), largestDifference(0.01));
  }

  private morphOf(instance: SceneInstance, isSkinned: boolean): Pick<Morph, "mesh"> & Partial<Morph> {
    const mesh = this.meshOf(instance);
    if (mesh.morphTargets?.length) return ownMorph(this.context, instance.node, mesh);
    return instance.deforms && !isSkinned ? fittedMorph(this.context, instance.node, mesh) : { mesh };
  }

  private meshOf({ geometry }: SceneInstance): Mesh {
    if (geometry.type === "mesh") return geometry.mesh;
    const key = JSON.stringify(geometry);
    const mesh = this.shapes.get(key) ?? shapeMesh(geometry);
    this.shapes.set(key, mesh);
    return mesh;
  }

  private gltfMesh(
    mesh: Mesh,
    instance: SceneInstance,
    { isSkinned, fade, name }: { isSkinned: boolean; fade?: Fade; name: string },
  ): GltfMesh {
    const { document } = this.context;
    const written: Written = this.written.get(mesh) ?? { groups: new Map(), primitives: new Map(), meshes: new Map() };
    this.written.set(mesh, written);
    const { primitives, meshes } = written;
    const hasColors = !instance.hasMaterialOverride;
    const key = JSON.stringify([instance.materials, hasColors, isSkinned, fade?.node]);
    const known = meshes.get(key);
    if (known) return known;

    const hasVertexAlpha = hasColors && (mesh.colors?.some((value, i) => i % 4 === 3 && value < 1) ?? false);
    const use = { hasVertexAlpha, thickness: boxRadius(instance.box), fade };
    const primitiveOf = (group: TriangleGroup): Primitive => {
      const { material, uvSets } = this.materials.add(instance.materials[group.slot], use);
      // A mesh keeps its texture coordinates, for whoever gives it a texture later.
      const options = {
        hasColors,
        isSkinned,
        uvSets: uvSets.length === 0 && mesh.uvs ? [{ isSecond: false }] : uvSets,
      };
      const dataKey = JSON.stringify([group.slot, group.isFlat, instance.materials.length, options]);
      const primitive = primitives.get(dataKey)?.clone() ?? createPrimitive(document, mesh, group, options);
      primitives.set(dataKey, primitive);
      return primitive.setMaterial(material);
    };
    const created = document.createMesh(name);
    const slots = instance.materials.length;
    const groups = written.groups.get(slots) ?? triangleGroups(mesh, slots);
    written.groups.set(slots, groups);
    for (const group of groups) created.addPrimitive(primitiveOf(group));
    meshes.set(key, created);
    return created;
  }

  private skinOf({ joints, jointFromMesh }: Skin): GltfSkin {
    const { document } = this.context;
    const matrices = jointFromMesh.flatMap((m) =>
      [0, 1, 2, 3].flatMap((c) => [m[c], m[4 + c], m[8 + c], c === 3 ? 1 : 0]),
    );
    const key = `${joints} ${matrices}`;
    const known = this.skins.get(key);
    if (known) return known;
    const inverses = document.createAccessor().setType("MAT4").setArray(Float32Array.from(matrices));
    const skin = document.createSkin().setInverseBindMatrices(inverses);
    for (const [index, id] of joints.entries()) {
      const joint = this.nodes.get(id) as Node;
      // glTF lets a skin name a node only once.
      const own = joints.indexOf(id) === index ? joint : document.createNode(`${joint.getName()} (again)`);
      if (own !== joint) joint.addChild(own);
      skin.addJoint(own);
    }
    this.skins.set(key, skin);
    return skin;
  }
}
