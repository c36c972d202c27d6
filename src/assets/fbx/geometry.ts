// A mesh's polygons join its control points. Each layer, such as normals or UVs, is mapped onto them in its own way.
import { linearFromSrgb } from "../../math/srgb.js";
import type { Mesh } from "../../scene/geometry.js";
import { normalizeAll } from "../mesh/normals.js";
import { gather, renumber, TripleIds } from "../mesh/vertices.js";
import { MAX_MATERIAL_SLOTS } from "../model.js";
import { triangulateConcaveFaces } from "../obj/concave-faces.js";
import { clamp } from "../ranges.js";
import { quote } from "../text.js";
import { type FbxFile, type FbxObject, isInRange } from "./fbx-file.js";
import { childNamed, childrenNamed, type FbxRecord, textOf, valueNamed } from "./record.js";

export interface Geometry {
  mesh: Mesh;
  controlPoints: Float32Array;
  /** Each vertex's control point. */
  pointOfVertex: Uint32Array;
  /** For each of the mesh's slots, which of a node's materials it takes. */
  materialIndices: number[];
  uvSetNames: string[];
}

/** Each corner of each triangle has a control point, a place in the file's list of corners, and a polygon. */
interface Corners {
  points: Int32Array;
  places: Int32Array;
  polygons: Int32Array;
}

/** Each corner of each triangle has a row of the values, or -1. */
interface Layer {
  values: Float32Array;
  size: number;
  rows: Int32Array;
}

/** Returns undefined for a mesh with no triangles. */
export async function readGeometry(
  file: FbxFile,
  object: FbxObject,
  lengthFactor: number,
): Promise<Geometry | undefined> {
  const { record } = object;
  const controlPoints = Float32Array.from(file.finiteArray(record, "Vertices")).map((value) => value * lengthFactor);
  if (!controlPoints.every(isInRange)) file.fail(`the mesh ${quote(object.name)} is too large`, record);
  const corners = await triangulate(file, record, controlPoints);
  if (corners.points.length === 0) return undefined;

  const layersOf = (kind: string, values: string, size: number): (Layer | undefined)[] =>
    childrenNamed(record, `LayerElement${kind}`)
      .slice(0, kind === "UV" ? 2 : 1)
      .map((element) => readLayer(file, element, corners, values, size));
  const [normals] = layersOf("Normal", "Normals", 3);
  const [colors] = layersOf("Color", "Colors", 4);
  const [uvs, secondUvs] = layersOf("UV", "UV", 2);
  const points = new Uint32Array(corners.points.buffer);
  const vertices = renumber(points, controlPoints.length / 3, idsOf(normals), combinedIds([uvs, secondUvs, colors]));
  const valuesOf = ({ values, size, rows }: Layer): Float32Array => gather(values, size, rows, vertices.corners);
  const downwards = (layer: Layer): Float32Array => valuesOf(layer).map((value, i) => (i % 2 ? 1 - value : value));

  const mesh: Mesh = { positions: gather(controlPoints, 3, points, vertices.corners), indices: vertices.indices };
  if (normals) mesh.normals = normalizeAll(valuesOf(normals));
  if (uvs) mesh.uvs = downwards(uvs);
  if (secondUvs) mesh.secondUvs = downwards(secondUvs);
  if (colors) mesh.colors = valuesOf(colors).map((value, i) => (i % 4 === 3 ? 1 : linearFromSrgb(clamp(value))));
  return {
    mesh,
    controlPoints,
    pointOfVertex: vertices.corners.map((corner) => points[corner]),
    materialIndices: assignSlots(file, record, corners, mesh),
    uvSetNames: childrenNamed(record, "LayerElementUV").map((element) => textOf(valueNamed(element, "Name"))),
  };
}

/** A polygon's last corner is written as its complement, which is negative. */
async function triangulate(file: FbxFile, record: FbxRecord, positions: Float32Array): Promise<Corners> {
  const written = file.array(record, "PolygonVertexIndex");
  const at = childNamed(record, "PolygonVertexIndex");
  const pointAt = (place: number): number => (written[place] < 0 ? -1 - written[place] : written[place]);
  const ends: number[] = [];
  let count = 0;
  for (let place = 0, start = 0; place < written.length; place++) {
    if (!(Number.isInteger(written[place]) && 3 * pointAt(place) + 2 < positions.length))
      file.fail(`a polygon uses vertex ${pointAt(place)}, but its mesh has ${Math.floor(positions.length / 3)}`, at);
    if (written[place] >= 0 && place + 1 < written.length) continue;
    count += 3 * Math.max(0, place - start - 1);
    start = place + 1;
    ends.push(start);
  }
  if (positions.length % 3 !== 0) file.fail("a mesh's vertices must have three numbers each", record);
  file.countTriangles(count / 3);

  const [places, polygons] = [new Int32Array(count), new Int32Array(count)];
  const fans: number[] = [];
  let corner = 0;
  for (const [polygon, end] of ends.entries()) {
    const start = ends[polygon - 1] ?? 0;
    if (end - start > 3) fans.push(corner, end - start, 0);
    for (let place = start + 2; place < end; place++, corner += 3) {
      places[corner] = start;
      places[corner + 1] = place - 1;
      places[corner + 2] = place;
      polygons.fill(polygon, corner, corner + 3);
    }
  }
  const points = places.map(pointAt);
  await triangulateConcaveFaces({
    positions,
    polygons: Int32Array.from(fans),
    cornerPositions: points,
    // Any list that has an entry for each corner is put in the same new order.
    cornerUvs: places,
    locate: () => ({ file: file.path, line: at?.line }),
  });
  return { points, places, polygons };
}

/** For each corner, which of a layer's entries it takes. */
function entriesOf(element: FbxRecord, corners: Corners): Int32Array | undefined {
  const mapping = textOf(valueNamed(element, "MappingInformationType"));
  if (mapping === "ByPolygonVertex") return corners.places;
  if (mapping === "ByPolygon") return corners.polygons;
  if (/^By(Vertex|Vertice|ControlPoint)$/.test(mapping)) return corners.points;
  return mapping === "AllSame" ? new Int32Array(corners.points.length) : undefined;
}

function readLayer(
  file: FbxFile,
  element: FbxRecord,
  corners: Corners,
  valuesName: string,
  size: number,
): Layer | undefined {
  // Exporters write NaN for the normal or the UV of a face with no area. Adding zero turns -0 into 0.
  const values = Float32Array.from(file.array(element, valuesName)).map((value) => (isInRange(value) ? value + 0 : 0));
  if (values.length === 0) return undefined;
  const entries = entriesOf(element, corners);
  const list = element.children.find(({ name }) => name.endsWith("Index"));
  const isDirect = !list || valueNamed(element, "ReferenceInformationType") === "Direct";
  const indices = isDirect ? undefined : file.array(element, list.name);
  const fits = (entry: number): boolean => ((indices ? indices[entry] : entry) + 1) * size <= values.length;
  if (!entries?.every(fits)) {
    file.warn(`a mesh's ${quote(valuesName)} do not fit its polygons, and are left out`);
    return undefined;
  }
  return { values, size, rows: indices ? entries.map((entry) => Math.max(-1, indices[entry])) : entries };
}

/** Gives corners with equal values one id, since most files write a value again for each corner. */
function idsOf(layer: Layer | undefined): Int32Array | undefined {
  if (!layer) return undefined;
  const { values, size, rows } = layer;
  const [bits, ids] = [new Int32Array(values.buffer), new TripleIds()];
  return rows.map((row) =>
    row < 0 ? -1 : ids.id(bits[row * size], bits[row * size + 1], size > 2 ? bits[row * size + 2] : 0),
  );
}

function combinedIds(layers: (Layer | undefined)[]): Int32Array | undefined {
  const [first, second, third] = layers.flatMap((layer) => idsOf(layer) ?? []);
  if (!second) return first;
  const ids = new TripleIds();
  return first.map((id, corner) => ids.id(id, second[corner], third?.[corner] ?? 0));
}

function assignSlots(file: FbxFile, record: FbxRecord, corners: Corners, mesh: Mesh): number[] {
  const element = childNamed(record, "LayerElementMaterial");
  const entries = element && entriesOf(element, corners);
  if (!entries) return [0];
  const written = file.array(element, "Materials");
  const slots = new Map<number, number>();
  const materialSlots = new Uint16Array(entries.length / 3).map((_, triangle) => {
    const index = written[entries[3 * triangle]] ?? written[0] ?? 0;
    if (!slots.has(index)) slots.set(index, slots.size);
    return slots.get(index) ?? 0;
  });
  file.refuseAbove(slots.size, MAX_MATERIAL_SLOTS, "materials on one mesh");
  if (slots.size > 1) mesh.materialSlots = materialSlots;
  return [...slots.keys()];
}

/** Copies `size` numbers from each control point to its vertices. */
export function atVertices(values: ArrayLike<number>, size: number, { pointOfVertex }: Geometry): Float32Array {
  return gather(
    values,
    size,
    pointOfVertex,
    pointOfVertex.map((_, vertex) => vertex),
  );
}
