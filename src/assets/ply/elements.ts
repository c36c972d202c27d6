// The vertices and faces of a PLY file, under the property names that programs use.
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { linearFromSrgb } from "../../math/srgb.js";
import { MAX_COORDINATE } from "../model.js";
import { NumberList } from "../obj/number-list.js";
import { clamp } from "../ranges.js";
import type { PlyElement, PlyProperty, ScalarType } from "./header.js";
import type { ValueReader } from "./values.js";

const POSITION = [/^x$/i, /^y$/i, /^z$/i];
const NORMAL = [/^(nx|normal_x)$/i, /^(ny|normal_y)$/i, /^(nz|normal_z)$/i];
const UV = [/^(texture_)?[su]$/i, /^(texture_)?[tv]$/i];
const RGB = [/^(diffuse_)?r(ed)?$/i, /^(diffuse_)?g(reen)?$/i, /^(diffuse_)?b(lue)?$/i];
const ALPHA = [/^(diffuse_)?alpha$/i];
export const CORNERS = /^vertex_ind(ex|ices)$/i;

/** The value that stands for 1 in a colour. Floats are judged by their values. */
const WHITE: Partial<Record<ScalarType, number>> = { uint16: 65_535, float32: 1, float64: 1 };

/** Some of an element's scalar properties, side by side for each row. */
class Columns {
  readonly values: Float32Array;

  private constructor(
    readonly places: readonly number[],
    readonly type: ScalarType,
    count: number,
  ) {
    this.values = new Float32Array(count * places.length);
  }

  /** Finds the columns with these names, or nothing unless the element has them all. */
  static find({ properties, count }: PlyElement, names: readonly RegExp[]): Columns | undefined {
    const places = names.map((name) => properties.findIndex((each) => !each.lengthType && name.test(each.name)));
    return places.includes(-1) ? undefined : new Columns(places, properties[places[0]].type, count);
  }

  /** A value that is not finite becomes 0, as exporters leave NaN in the normals and UVs of faces with no area. */
  store(row: number, scalars: Float64Array): void {
    const { places, values } = this;
    for (let i = 0; i < places.length; i++) {
      values[row * places.length + i] = Math.abs(scalars[places[i]]) <= MAX_COORDINATE ? scalars[places[i]] : 0;
    }
  }

  get white(): number {
    const white = WHITE[this.type] ?? 255;
    return white === 1 && this.values.some((value) => value >= 2) ? 255 : white;
  }
}

type ListReader = (property: PlyProperty, length: number) => boolean;

/** Reads one row's scalars. A list that `readList` does not take is skipped. */
function readRow(reader: ValueReader, { properties }: PlyElement, scalars: Float64Array, readList?: ListReader): void {
  for (let place = 0; place < properties.length; place++) {
    const property = properties[place];
    if (!property.lengthType) {
      scalars[place] = reader.next(property.type);
      continue;
    }
    const length = reader.listLength(property.lengthType);
    if (!readList?.(property, length)) for (let i = 0; i < length; i++) reader.next(property.type);
  }
}

export function skipElement(reader: ValueReader, element: PlyElement): void {
  const scalars = new Float64Array(element.properties.length);
  reader.forEachRow(element, () => readRow(reader, element, scalars));
}

export interface PlyVertices {
  positions: Float32Array;
  normals?: Float32Array;
  /** The UVs are as written, with v running up. */
  uvs?: Float32Array;
  /** Linear RGBA. */
  colors?: Float32Array;
}

/** Reads the vertices, or returns nothing if they have no x, y and z. */
export function readVertices(reader: ValueReader, element: PlyElement): PlyVertices | undefined {
  const all = [POSITION, NORMAL, UV, RGB, ALPHA].map((names) => Columns.find(element, names));
  const [position, normal, uv, rgb, alpha] = all;
  if (!position) return undefined;
  const scalars = new Float64Array(element.properties.length);
  reader.forEachRow(element, (row) => {
    readRow(reader, element, scalars);
    for (const place of position.places) {
      if (!(Math.abs(scalars[place]) <= MAX_COORDINATE)) reader.fail(`has the coordinate ${scalars[place]}`);
    }
    for (const columns of all) columns?.store(row, scalars);
  });
  return { positions: position.values, normals: normal?.values, uvs: uv?.values, colors: linearColors(rgb, alpha) };
}

/** Each face as a fan of triangles. */
export interface PlyFaces {
  cornerPositions: Int32Array;
  /**
   * Each face of more than three corners has three numbers: its start in the corner arrays, its corners and its offset.
   */
  polygons: Int32Array;
  /** If faces have their own UVs, these are the UVs, and each corner's row in them. */
  uvs?: Float32Array;
  cornerUvs?: Int32Array;
  /** If faces have their own colours, these are the colours, and each corner's row in them. */
  colors?: Float32Array;
  cornerColors?: Int32Array;
}

/** Reads the element `face`, or `tristrips`, where -1 starts a new strip. */
export function readFaces(reader: ValueReader, element: PlyElement, vertexCount: number): PlyFaces {
  const isStrips = element.name === "tristrips";
  const [rgb, alpha] = [RGB, ALPHA].map((names) => Columns.find(element, names));
  const cornerList = element.properties.find(({ name, lengthType }) => lengthType && CORNERS.test(name));
  const uvList = element.properties.find(({ name, lengthType }) => lengthType && name === "texcoord");
  const [corners, cornerUvs, cornerColors, polygons] = Array.from({ length: 4 }, () => new NumberList(Int32Array));
  const uvs = new NumberList(Float32Array);
  const scalars = new Float64Array(element.properties.length);
  const vertices: number[] = [];

  const readList: ListReader = (property, length) => {
    if (property !== cornerList && property !== uvList) return false;
    if (length > 4 * LIMITS.triangles) reader.fail(`has a list of ${formatCount(length)} values, past the limit`);
    for (let i = 0; i < length; i++) {
      const value = reader.next(property.type);
      if (property === uvList) uvs.push(Math.abs(value) <= MAX_COORDINATE ? value : 0);
      else if (Number.isInteger(value) && value >= (isStrips ? -1 : 0) && value < vertexCount) vertices.push(value);
      else reader.fail(`uses vertex ${value}, but they run from 0 to ${formatCount(vertexCount - 1)}`);
    }
    return true;
  };

  reader.forEachRow(element, (row) => {
    const firstUv = uvs.length / 2;
    vertices.length = 0;
    readRow(reader, element, scalars, readList);
    rgb?.store(row, scalars);
    alpha?.store(row, scalars);
    const hasUvs = uvs.length === 2 * (firstUv + vertices.length);
    if (!hasUvs) uvs.length = 2 * firstUv;
    if (!isStrips && vertices.length > 3) {
      for (const value of [corners.length, vertices.length, reader.rowAt]) polygons.push(value);
    }
    for (let last = 2, stripStart = 0; last < vertices.length; last++) {
      if (vertices[last - 2] < 0) stripStart = last - 1;
      if (vertices[last - 2] < 0 || vertices[last - 1] < 0 || vertices[last] < 0) continue;
      if (corners.length === 3 * LIMITS.triangles) {
        reader.fail(`passes the limit of ${formatCount(LIMITS.triangles)} triangles`);
      }
      const turn = isStrips ? (last - stripStart) % 2 : 0;
      for (let i = 0; i < 3; i++) {
        const corner = i === 0 ? (isStrips ? last - 2 : 0) : i === 1 ? last - 1 + turn : last - turn;
        corners.push(vertices[corner]);
        if (uvList) cornerUvs.push(hasUvs ? firstUv + corner : -1);
        if (rgb) cornerColors.push(row);
      }
    }
  });
  return {
    cornerPositions: corners.view(),
    polygons: polygons.view(),
    ...(uvs.length > 0 && { uvs: uvs.view(), cornerUvs: cornerUvs.view() }),
    ...(rgb && { colors: linearColors(rgb, alpha), cornerColors: cornerColors.view() }),
  };
}

/** Colours are written in sRGB. An alpha that is 0 everywhere was never filled in. */
function linearColors(rgb?: Columns, alpha?: Columns): Float32Array | undefined {
  if (!rgb) return undefined;
  const [{ values, white }, opaque] = [rgb, alpha?.white ?? 1];
  const colors = new Float32Array((values.length / 3) * 4).fill(1);
  for (let i = 0; i < values.length; i++) colors[i + Math.floor(i / 3)] = linearFromSrgb(clamp(values[i] / white));
  if (alpha?.values.some((value) => value > 0)) {
    for (let i = 0; i < alpha.values.length; i++) colors[4 * i + 3] = clamp(alpha.values[i] / opaque);
  }
  return colors;
}
