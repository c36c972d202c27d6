import type { Location, Problem } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { MAX_COORDINATE, MAX_MATERIAL_SLOTS } from "../model.js";
import { quote } from "../text.js";
import { findExcessFace } from "./face-count.js";
import { NumberList } from "./number-list.js";
import { Scanner } from "./scanner.js";

/** An OBJ file's content, with each face cut into a fan of triangles. */
export interface ObjData {
  positions: Float32Array;
  /** RGB as written, for each position. */
  colors?: Float32Array;
  uvs: Float32Array;
  normals: Float32Array;
  /** Each corner of each triangle has a row of the arrays above, or -1. */
  cornerPositions: Int32Array;
  cornerUvs?: Int32Array;
  cornerNormals?: Int32Array;
  /**
   * Each face of more than three corners has three numbers: its start in the corner arrays, its corners and its offset.
   */
  polygons: Int32Array;
  /** Pairs of a first triangle and the material slot, or smoothing group, that holds from there on. */
  slotRuns: number[];
  groupRuns: number[];
  /** Each slot's material is named here. Faces before any `usemtl` have the name "". */
  materials: NamedAt[];
  libraries: NamedAt[];
  locate(offset: number): Location;
}

export interface NamedAt {
  name: string;
  location: Location;
}

const SPACE = 32;
const SLASH = 47;
const [F, N, T, V] = [..."fntv"].map((letter) => letter.charCodeAt(0));

const HARMLESS = new Set("g o mg vp lod bevel c_interp d_interp usemap maplib shadow_obj trace_obj".split(" "));
const FREE_FORM = new Set("cstype deg bmat step curv curv2 surf parm trim hole scrv sp end con ctech stech".split(" "));
const MOST_WARNINGS = 8;

/** One of the three lists that faces point into. */
class Attribute {
  readonly values = new NumberList(Float32Array);
  readonly corners = new NumberList(Int32Array);
  count = 0;
  /** Rows of the current face's first, previous and latest corners. */
  first = -1;
  previous = -1;
  latest = -1;
  /** A face may name a row that comes later in the file, so the highest is checked at the end. */
  highest = 0;
  highestOffset = 0;

  constructor(readonly noun: string) {}

  /** Takes in a face's next corner. From the third on, each makes a triangle that starts at `place`. */
  advance(corner: number, place: number): void {
    if (corner === 0) this.first = this.latest;
    if (corner >= 2 && (this.first & this.previous & this.latest) !== -1) {
      this.corners.padTo(place, -1);
      this.corners.push(this.first);
      this.corners.push(this.previous);
      this.corners.push(this.latest);
    }
    this.previous = this.latest;
    this.latest = -1;
  }

  finish(cornerCount: number): Int32Array | undefined {
    if (this.corners.length === 0) return undefined;
    this.corners.padTo(cornerCount, -1);
    return this.corners.view();
  }
}

export function parseObj(bytes: Uint8Array, file: string, warn: (problem: Problem) => void): ObjData {
  return new ObjParser(new Scanner(bytes, file), warn).parse();
}

class ObjParser {
  private readonly positions = new Attribute("vertex");
  private readonly uvs = new Attribute("texture coordinate");
  private readonly normals = new Attribute("normal");
  private readonly colors = new NumberList(Float32Array);
  private readonly polygons = new NumberList(Int32Array);
  private readonly slots = new Map<string, number>();
  private readonly groups = new Map([
    ["off", 0],
    ["0", 0],
    ["", 0],
  ]);
  private readonly slotRuns: number[] = [];
  private readonly groupRuns: number[] = [];
  private readonly materials: NamedAt[] = [];
  private readonly libraries: NamedAt[] = [];
  private readonly skipped = new Set<string>();
  /** A material gets its slot with its first face. */
  private pendingMaterial: { name: string; offset: number } | undefined = { name: "", offset: 0 };

  constructor(
    private readonly scanner: Scanner,
    private readonly warn: (problem: Problem) => void,
  ) {}

  parse(): ObjData {
    const { scanner, positions, uvs, normals, colors, slotRuns, groupRuns, materials, libraries } = this;
    const excess = findExcessFace(scanner.bytes);
    if (excess !== undefined) this.refuseSize(excess);
    for (; !scanner.isDone; scanner.nextLine()) if (scanner.hasMore()) this.statement();
    for (const { highest, highestOffset, count, noun } of [positions, uvs, normals]) {
      if (highest > count) scanner.fail(`there is no ${noun} ${highest}; the file has ${count}`, highestOffset);
    }
    if (positions.corners.length === 0)
      scanner.fail("the file has no faces. Is it cut off, or only points and lines?", 0);
    if (colors.length > 0) colors.padTo(positions.values.length, Number.NaN);
    return {
      positions: positions.values.view(),
      colors: colors.length > 0 ? colors.view() : undefined,
      uvs: uvs.values.view(),
      normals: normals.values.view(),
      cornerPositions: positions.corners.view(),
      cornerUvs: uvs.finish(positions.corners.length),
      cornerNormals: normals.finish(positions.corners.length),
      polygons: this.polygons.view(),
      slotRuns,
      groupRuns,
      materials,
      libraries,
      locate: (offset) => scanner.locate(offset),
    };
  }

  private statement(): void {
    const { scanner } = this;
    const start = scanner.at;
    const first = scanner.byteAt(start);
    const second = scanner.byteAt(start + 1);
    if (second <= SPACE && (first === V || first === F)) {
      scanner.at++;
      if (first === V) this.vertex();
      else this.face(start);
    } else if (first === V && (second === T || second === N) && scanner.byteAt(start + 2) <= SPACE) {
      scanner.at += 2;
      if (second === T) this.uv();
      else this.normal();
    } else {
      this.rareStatement(scanner.word().toLowerCase(), start);
    }
  }

  private rareStatement(keyword: string, start: number): void {
    const { scanner } = this;
    if (keyword === "v") this.vertex();
    else if (keyword === "vt") this.uv();
    else if (keyword === "vn") this.normal();
    else if (keyword === "f" || keyword === "fo") this.face(start);
    else if (keyword === "usemtl") this.pendingMaterial = { name: scanner.rest(), offset: start };
    else if (keyword === "mtllib") this.libraries.push({ name: scanner.rest(), location: scanner.locate(start) });
    else if (keyword === "s") this.smoothingGroup(scanner.rest().toLowerCase());
    else this.skip(keyword, start);
  }

  private vertex(): void {
    const { scanner, positions, colors } = this;
    if (++positions.count > 3 * LIMITS.triangles) this.refuseSize();
    for (let axis = 0; axis < 3; axis++) positions.values.push(scanner.number(MAX_COORDINATE));
    if (!scanner.hasMore()) return;
    // One more number is a weight, which only curves use. Three or four more are a colour.
    const red = scanner.number(MAX_COORDINATE);
    if (!scanner.hasMore()) return;
    colors.padTo(positions.values.length - 3, Number.NaN);
    colors.push(red);
    colors.push(scanner.number(MAX_COORDINATE));
    colors.push(scanner.number(MAX_COORDINATE));
  }

  private uv(): void {
    const { scanner, uvs } = this;
    uvs.count++;
    uvs.values.push(this.numberOrZero());
    uvs.values.push(1 - (scanner.hasMore() ? this.numberOrZero() : 0));
  }

  private normal(): void {
    this.normals.count++;
    for (let axis = 0; axis < 3; axis++) this.normals.values.push(this.numberOrZero());
  }

  /** Exporters write C's spellings of NaN for the normals and UVs of faces with no area. */
  private numberOrZero(): number {
    const { scanner } = this;
    scanner.hasMore();
    const start = scanner.at;
    const value = scanner.tryNumber();
    if (Math.abs(value) <= MAX_COORDINATE) return value;
    if (/^[-+]?(nan|1\.#(ind|qnan))/i.test(scanner.wordAt(start))) return 0;
    scanner.at = start;
    return scanner.number(MAX_COORDINATE);
  }

  private face(start: number): void {
    const { scanner, positions, uvs, normals } = this;
    if (this.pendingMaterial) this.useMaterial(this.pendingMaterial.name, this.pendingMaterial.offset);
    const firstPlace = positions.corners.length;
    let corner = 0;
    for (; scanner.hasMore(); corner++) {
      const cornerStart = scanner.at;
      this.index(positions, cornerStart);
      if (this.skipSlash() && scanner.byteAt(scanner.at) !== SLASH && !scanner.isAtWordEnd)
        this.index(uvs, cornerStart);
      if (this.skipSlash() && !scanner.isAtWordEnd) this.index(normals, cornerStart);
      if (!scanner.isAtWordEnd) this.refuseCorner(cornerStart);
      const place = positions.corners.length;
      if (place >= 3 * LIMITS.triangles) this.refuseSize();
      positions.advance(corner, place);
      uvs.advance(corner, place);
      normals.advance(corner, place);
    }
    if (corner < 3)
      scanner.fail(`a face needs three corners or more, and this has ${corner}. Is the file cut off?`, start);
    if (corner === 3) return;
    this.polygons.push(firstPlace);
    this.polygons.push(corner);
    this.polygons.push(start);
  }

  private skipSlash(): boolean {
    const isSlash = this.scanner.byteAt(this.scanner.at) === SLASH;
    if (isSlash) this.scanner.at++;
    return isSlash;
  }

  private index(attribute: Attribute, cornerStart: number): void {
    const { scanner } = this;
    const start = scanner.at;
    const index = scanner.tryInteger();
    if (index > 0) {
      attribute.latest = (index - 1) | 0;
      if (index <= attribute.highest) return;
      attribute.highest = index;
      attribute.highestOffset = start;
    } else if (index < 0 && -index <= attribute.count) {
      attribute.latest = attribute.count + index;
    } else if (Number.isNaN(index)) {
      this.refuseCorner(cornerStart);
    } else {
      const reason = index === 0 ? "they count from 1" : `only ${attribute.count} come before this face`;
      scanner.fail(`there is no ${attribute.noun} ${index}; ${reason}`, start);
    }
  }

  private useMaterial(name: string, offset: number): void {
    const slot = this.slots.get(name) ?? this.materials.push({ name, location: this.scanner.locate(offset) }) - 1;
    if (slot >= MAX_MATERIAL_SLOTS)
      this.scanner.fail(`a model may use up to ${formatCount(MAX_MATERIAL_SLOTS)} materials`, offset);
    this.slots.set(name, slot);
    this.slotRuns.push(this.positions.corners.length / 3, slot);
    this.pendingMaterial = undefined;
  }

  private smoothingGroup(name: string): void {
    const group = this.groups.get(name) ?? this.groups.size;
    this.groups.set(name, group);
    if (group !== (this.groupRuns.at(-1) ?? 0)) this.groupRuns.push(this.positions.corners.length / 3, group);
  }

  private skip(keyword: string, start: number): void {
    this.scanner.rest();
    if (HARMLESS.has(keyword)) return;
    let message = `${quote(keyword)} is not an OBJ statement, and is skipped`;
    if (keyword === "l" || keyword === "p") message = "points and lines have no surface, and are skipped";
    if (FREE_FORM.has(keyword)) message = "free-form curves and surfaces are skipped; export them as a mesh";
    if (this.skipped.has(message) || this.skipped.size >= MOST_WARNINGS) return;
    this.skipped.add(message);
    this.warn({ message, location: this.scanner.locate(start) });
  }

  private refuseCorner(start: number): never {
    const word = quote(this.scanner.wordAt(start));
    return this.scanner.fail(
      `${word} is not a face's corner; write v, v/vt, v//vn or v/vt/vn, in whole numbers`,
      start,
    );
  }

  private refuseSize(offset?: number): never {
    return this.scanner.fail(`the model is past the limit of ${formatCount(LIMITS.triangles)} triangles`, offset);
  }
}
