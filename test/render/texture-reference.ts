// Exact answers by polygon clipping, and the images and footprints on which the filters are compared.
import type { Image, TextureFilter } from "../../src/scene/material.js";
import type { Lookup, Probe } from "./texture-probe.js";

type Point = readonly [number, number];

export function seededRandom(seed: number): () => number {
  let state = seed;
  return (): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function paint(width: number, height: number, codesAt: (x: number, y: number) => readonly number[]): Image {
  const data = new Uint8Array(4 * width * height);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) data.set(codesAt(x, y), 4 * (y * width + x));
  return { width, height, data };
}

/** The mean, over a footprint, of a pattern that is constant in each cell of a grid with `cells` to a unit of uv. */
export function exactMean({ uv, footprint }: Lookup, cells: Point, valueAt: (x: number, y: number) => number): number {
  const corner = (a: number, b: number): Point => [
    (uv[0] + a * footprint[0] + b * footprint[2]) * cells[0],
    (uv[1] + a * footprint[1] + b * footprint[3]) * cells[1],
  ];
  const outline = [corner(-0.5, -0.5), corner(0.5, -0.5), corner(0.5, 0.5), corner(-0.5, 0.5)];
  let sum = 0;
  for (const [y, row] of slices(outline, 1)) {
    for (const [x, piece] of slices(row, 0)) sum += areaOf(piece) * valueAt(x, y);
  }
  return sum / areaOf(outline);
}

function* slices(polygon: Point[], axis: number): Generator<[number, Point[]]> {
  const positions = polygon.map((point) => point[axis]);
  for (let cell = Math.floor(Math.min(...positions)); cell < Math.max(...positions); cell++) {
    const after = clip(polygon, (point) => point[axis] - cell);
    yield [cell, clip(after, (point) => cell + 1 - point[axis])];
  }
}

function clip(polygon: Point[], depth: (point: Point) => number): Point[] {
  return polygon.flatMap((from, index) => {
    const to = polygon[(index + 1) % polygon.length];
    const kept = depth(from) >= 0 ? [from] : [];
    if (depth(from) * depth(to) >= 0) return kept;
    const share = depth(from) / (depth(from) - depth(to));
    return [...kept, [from[0] + share * (to[0] - from[0]), from[1] + share * (to[1] - from[1])] as const];
  });
}

function areaOf(polygon: Point[]): number {
  const twice = polygon.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = polygon[(index + 1) % polygon.length];
    return sum + (x - nextX) * (y + nextY);
  }, 0);
  return Math.abs(twice) / 2;
}

export const BOARD_SQUARES = 16;

export function squareValue(x: number, y: number): number {
  return (x + y) & 1;
}

const boards = new Map<number, Image>();

/** Sixteen black and white squares each way, each `side` texels wide. */
export function boardImage(side = 16): Image {
  const board = boards.get(side) ?? paintBoard(side);
  boards.set(side, board);
  return board;
}

function paintBoard(side: number): Image {
  return paint(BOARD_SQUARES * side, BOARD_SQUARES * side, (x, y) => {
    const code = 255 * squareValue(Math.floor(x / side), Math.floor(y / side));
    return [code, code, code, 255];
  });
}

export function exactBoardMean(lookup: Lookup): number {
  return exactMean(lookup, [BOARD_SQUARES, BOARD_SQUARES], squareValue);
}

/** Parallelograms at any angle and place: half a square to four squares long, `aspect` times thinner, and sheared. */
export function slantedLookups(aspect: number, count = 2000): Lookup[] {
  const random = seededRandom(aspect);
  return Array.from({ length: count }, () => {
    const length = (0.5 * 8 ** random()) / BOARD_SQUARES;
    const angle = 2 * Math.PI * random();
    const acrossAngle = angle + (Math.PI / 2) * (0.5 + random());
    const edge = (size: number, turn: number): Point => [size * Math.cos(turn), size * Math.sin(turn)];
    return { uv: [random(), random()], footprint: [...edge(length, angle), ...edge(length / aspect, acrossAngle)] };
  });
}

export function rootMeanSquareError(found: readonly number[][], exact: readonly number[]): number {
  return Math.sqrt(found.reduce((sum, [red], index) => sum + (red - exact[index]) ** 2, 0) / found.length);
}

export function boardError(probe: Probe, image: Image, filter: TextureFilter, lookups: readonly Lookup[]): number {
  const found = probe.lookUp(probe.upload({ image, filter }), lookups);
  return rootMeanSquareError(found, lookups.map(exactBoardMean));
}
