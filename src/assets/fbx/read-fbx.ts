import { stickFigure } from "../character/stick-figure.js";
import type { Model } from "../model.js";
import type { ReadContext } from "../reading.js";
import { ClipMaker } from "./clips.js";
import { FbxFile } from "./fbx-file.js";
import { isJoint, readHierarchy } from "./hierarchy.js";
import { Materials } from "./materials.js";
import { readNodes } from "./nodes.js";
import { restPlacements } from "./rest-pose.js";
import { Space } from "./space.js";
import { readTakes } from "./takes.js";

/** Each entry is a kind of object, its subkinds, and what to say of them. */
const UNREAD: readonly [string, RegExp, string][] = [
  ["Model", /^(Camera|Light)/, "the file's cameras and lights are left out, though their nodes are kept"],
  ["Geometry", /Nurbs|Patch|Line/, "curves and NURBS surfaces are left out; convert them to polygons on export"],
  ["Deformer", /VertexCache/, "a cache of moving vertices is left out"],
  ["Constraint", /^(?!Character|ControlSet)/, "constraints are left out; bake the animation on export"],
];

/** A binary or text .fbx file, in metres and with Y up. Every index, length and number in the result has been checked. */
export async function readFbx(path: string, context: ReadContext): Promise<Model> {
  const file = await FbxFile.open(path, context);
  const hierarchy = readHierarchy(file);
  const space = new Space(
    file,
    hierarchy.flatMap(({ object, parent }) => (parent ? [] : object)),
  );
  const takes = readTakes(file);
  const rests = restPlacements(file, space, hierarchy, takes);
  const materials = new Materials(file);
  const scene = await readNodes(file, space, hierarchy, rests, materials);
  const maker = new ClipMaker(file, space, scene, new Set(rests.keys()));
  const clips = takes.map((take) => maker.clipOf(take)).filter(({ channels }) => channels.length > 0);
  for (const [kind, subkinds, message] of UNREAD)
    if (file.all(kind).some(({ subkind }) => subkinds.test(subkind))) file.warn(message);

  const { nodes, indices, names } = scene;
  const model = { file: path, nodes, materials: materials.list, clips };
  if (nodes.some(({ content }) => content)) return model;
  const joints = [...indices].flatMap(([{ object }, index]) => (isJoint(object) ? index : []));
  if (joints.length > 0) return { ...model, joints, nodes: [...nodes, ...stickFigure(nodes, joints, names)] };
  file.warn("the model has no triangles");
  return model;
}
