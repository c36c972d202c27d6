import { linearFromSrgb } from "../../math/srgb.js";
import type { Mesh } from "../../scene/geometry.js";
import { faceFrames, meanNormals, normalizeAll } from "../mesh/normals.js";
import { gather, renumber } from "../mesh/vertices.js";
import type { ObjData } from "./parse-obj.js";

export function buildMesh(data: ObjData): Mesh {
  const { cornerPositions, cornerUvs } = data;
  const points = new Uint32Array(cornerPositions.buffer, cornerPositions.byteOffset, cornerPositions.length);
  const { normals, cornerNormals } = withGroupNormals(data, points);
  const { indices, corners } = renumber(points, data.positions.length / 3, cornerUvs, cornerNormals);
  const mesh: Mesh = { positions: gather(data.positions, 3, points, corners), indices };
  if (cornerUvs) mesh.uvs = gather(data.uvs, 2, cornerUvs, corners);
  if (cornerNormals) mesh.normals = normalizeAll(gather(normals, 3, cornerNormals, corners));
  if (data.colors) mesh.colors = linearColors(gather(data.colors, 3, points, corners));
  if (data.materials.length > 1) mesh.materialSlots = fillRuns(new Uint16Array(points.length / 3), data.slotRuns, 1);
  return mesh;
}

function fillRuns<Values extends Uint16Array | Int32Array>(
  values: Values,
  runs: number[],
  perTriangle: number,
): Values {
  for (let i = 0; i < runs.length; i += 2) {
    values.fill(runs[i + 1], runs[i] * perTriangle, i + 2 < runs.length ? runs[i + 2] * perTriangle : values.length);
  }
  return values;
}

/** A corner in a smoothing group that has no normal of its own gets the mean of the group's faces at its vertex. */
function withGroupNormals(data: ObjData, points: Uint32Array): Pick<ObjData, "normals" | "cornerNormals"> {
  if (data.groupRuns.length === 0 || data.cornerNormals?.includes(-1) === false) return data;
  const groups = fillRuns(new Int32Array(points.length), data.groupRuns, 3);
  const { indices: owners, corners } = renumber(points, data.positions.length / 3, groups);
  const normals = new Float32Array(data.normals.length + corners.length * 3);
  normals.set(data.normals);
  normals.set(meanNormals(faceFrames(data.positions, points), owners, corners.length), data.normals.length);
  const cornerNormals = data.cornerNormals ?? new Int32Array(points.length).fill(-1);
  const firstRow = data.normals.length / 3;
  for (let i = 0; i < points.length; i++)
    if (cornerNormals[i] < 0 && groups[i] !== 0) cornerNormals[i] = firstRow + owners[i];
  return { normals, cornerNormals };
}

/** Scanners write sRGB, from 0 to 1 or to 255. A vertex without a colour is NaN here, and becomes white. */
function linearColors(written: Float32Array): Float32Array {
  const white = written.some((value) => value >= 2) ? 255 : 1;
  const colors = new Float32Array((written.length / 3) * 4).fill(1);
  for (let i = 0; i < written.length; i++) {
    if (written[i] < white) colors[i + Math.floor(i / 3)] = linearFromSrgb(Math.max(0, written[i] / white));
  }
  return colors;
}
