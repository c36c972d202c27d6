// A blend shape has channels. Each goes from 0 to 100 percent, through one shape or several in turn.
import type { MorphTarget } from "../../scene/geometry.js";
import { faceFrames, meanNormals } from "../mesh/normals.js";
import { TripleIds } from "../mesh/vertices.js";
import { quote } from "../text.js";
import { type FbxFile, type FbxObject, isInRange, sourcesOf } from "./fbx-file.js";
import { atVertices, type Geometry } from "./geometry.js";
import { numberOf, valueNamed } from "./record.js";

export const PERCENT = "DeformPercent";

export interface MorphChannel {
  object: FbxObject;
  /** The value that the file was saved with. */
  percent: number;
  /** The percent at which each of its targets is at full weight, rising. */
  fullAt: number[];
}

export interface Morphs {
  channels: MorphChannel[];
  targets: MorphTarget[];
}

export function readMorphs(file: FbxFile, object: FbxObject, geometry: Geometry, lengthFactor: number): Morphs {
  const morphs: Morphs = { channels: [], targets: [] };
  const objects = sourcesOf(object, "Deformer", "BlendShape").flatMap((each) => sourcesOf(each, "Deformer"));
  const turnedNormals = objects.length > 0 ? normalsTurner(geometry) : undefined;
  for (const channel of objects) {
    const shapes = sourcesOf(channel, "Geometry", "Shape");
    if (shapes.length === 0) continue;
    const written = [...file.finiteArray(channel.record, "FullWeights")];
    const isPerShape = written.length === shapes.length && written.every((at, i) => at > (written[i - 1] ?? 0) + 1e-6);
    if (!isPerShape && shapes.length > 1)
      file.warn(`the shapes of the morph ${quote(channel.name)} are spaced evenly, and not as the file has them`);
    const fullAt = isPerShape && !file.isFromBlender ? written : shapes.map((_, i) => (100 * (i + 1)) / shapes.length);
    const saved = numberOf(valueNamed(channel.record, PERCENT));
    const percent = channel.properties.has(PERCENT) || !isInRange(saved) ? file.number(channel, PERCENT, 0) : saved;
    morphs.channels.push({ object: channel, percent, fullAt });
    for (const shape of shapes) {
      file.reserve(2 * Math.max(geometry.mesh.positions.length, geometry.controlPoints.length));
      // Blender uses the list for a percent of each vertex's offset.
      const positions = offsetsOf(file, shape, geometry, lengthFactor, file.isFromBlender ? written : []);
      morphs.targets.push({ positions, normals: turnedNormals?.(positions) });
    }
  }
  return morphs;
}

/** The weights of a channel's targets. Past the first or last of them, it carries on in a line. */
export function weightsAt({ fullAt }: MorphChannel, percent: number): number[] {
  const next = fullAt.findIndex((at, i) => percent <= at || i === fullAt.length - 1);
  const from = fullAt[next - 1] ?? 0;
  const share = (percent - from) / (fullAt[next] - from);
  return fullAt.map((_, i) => (i === next ? share : i === next - 1 ? 1 - share : 0));
}

function offsetsOf(
  file: FbxFile,
  shape: FbxObject,
  geometry: Geometry,
  factor: number,
  percents: number[],
): Float32Array {
  const [points, moves] = [file.array(shape.record, "Indexes"), file.finiteArray(shape.record, "Vertices")];
  const offsets = new Float32Array(geometry.controlPoints.length);
  if (moves.length !== 3 * points.length || !points.every((point) => Number.isInteger(point) && 3 * point in offsets))
    file.fail(`the morph ${quote(shape.name)} does not fit its mesh`, shape.record);
  for (const [i, point] of points.entries()) {
    const scale = (factor * (percents[i] ?? 100)) / 100;
    for (let axis = 0; axis < 3; axis++) offsets[3 * point + axis] = moves[3 * i + axis] * scale;
  }
  if (!offsets.every(isInRange)) file.fail(`the morph ${quote(shape.name)} is too large`, shape.record);
  return atVertices(offsets, 3, geometry);
}

/**
 * Most files leave a shape's normals at zero, so they are worked out: each changes as the mean of its faces' normals does.
 * Vertices that differ only in their UVs count as one, so that a texture's seam does not show.
 */
function normalsTurner({ mesh, pointOfVertex }: Geometry): ((offsets: Float32Array) => Float32Array) | undefined {
  const { positions, indices, normals } = mesh;
  if (!normals) return undefined;
  const [bits, directions, groups] = [new Int32Array(normals.buffer), new TripleIds(), new TripleIds()];
  const groupOf = pointOfVertex.map((point, i) =>
    groups.id(point, directions.id(bits[3 * i], bits[3 * i + 1], bits[3 * i + 2]), 0),
  );
  const owners = indices.map((vertex) => groupOf[vertex]);
  const meansOf = (points: Float32Array): Float32Array =>
    meanNormals(faceFrames(points, indices), owners, groups.count);
  const before = meansOf(positions);
  return (offsets) => {
    const after = meansOf(positions.map((value, i) => value + offsets[i]));
    return normals.map((_, i) => {
      const at = 3 * groupOf[Math.floor(i / 3)] + (i % 3);
      return after[at] - before[at];
    });
  };
}
