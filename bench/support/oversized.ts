import { LIMITS } from "../../src/base/limits.js";
import { formatCount } from "../../src/base/wording.js";

/** Input that is past one limit. The first file is the one to load. */
export interface Oversized {
  name: string;
  /** What the refusal must say. */
  says: string;
  files(): Record<string, string | Uint8Array>;
  /** Takes seconds to make or to refuse, so only the benchmark tries it. */
  isHeavy?: boolean;
}

const times = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join("");

const script = (text: string): Record<string, string> => ({ "scene.yaml": text });

/** Parts p1 to pN, each of ten of the one before, and a node that uses the last. */
function tenfoldParts(levels: number, first: string): string {
  const level = (below: number): string =>
    `  p${below + 1}: {children: {${times(10, (i) => `c${i}: {use: p${below}}, `)}}}\n`;
  return `parts:\n  p0: ${first}\n${times(levels, level)}nodes: {top: {use: p${levels}}}\n`;
}

function tenfoldAliases(levels: number): string {
  const level = (below: number): string =>
    `x-${below + 1}: &a${below + 1} {children: {${times(10, (i) => `c${i}: *a${below}, `)}}}\n`;
  return `x-0: &a0 {sphere: {}}\n${times(levels, level)}nodes: {top: *a${levels}}\n`;
}

const gltf = (json: object): string => JSON.stringify({ asset: { version: "2.0" }, ...json });

const NODES = `limit of ${formatCount(LIMITS.nodes)} nodes`;
const TRIANGLES = `limit of ${formatCount(LIMITS.triangles)}`;
const NESTING = `${LIMITS.nesting} levels`;

export const OVERSIZED: readonly Oversized[] = [
  { name: "A picture's side", says: formatCount(LIMITS.pictureSide), files: () => script("size: [100000, 10]") },
  { name: "A picture's pixels", says: formatCount(LIMITS.picturePixels), files: () => script("size: [16000, 16000]") },
  { name: "Frames", says: formatCount(LIMITS.frames), files: () => script("duration: 1e9") },
  {
    name: "Frames, by a late key",
    says: formatCount(LIMITS.frames),
    files: () => script("nodes: {a: {keys: [{at: 1e9, scale: 2}]}}"),
  },
  { name: "Samples", says: formatCount(LIMITS.samples), files: () => script("render: {samples: 1e9}") },
  { name: "Bounces", says: `limit of ${LIMITS.bounces}`, files: () => script("render: {bounces: 1000}") },
  { name: "A script's bytes", says: "limit of 16 MB", files: () => script("#".repeat(LIMITS.scriptBytes + 1)) },
  {
    name: "Values, written out",
    says: `${formatCount(LIMITS.scriptValues)} values`,
    files: () => script(`x-a: [${"0,".repeat(LIMITS.scriptBytes / 2 - 8)}]`),
    isHeavy: true,
  },
  {
    name: "Values, through aliases",
    says: `${formatCount(LIMITS.scriptValues)} values`,
    files: () => script(tenfoldAliases(12)),
  },
  {
    name: "Nodes, written out",
    says: NODES,
    files: () =>
      script(`nodes:\n${times(LIMITS.nodes + 1, (i) => `  n${i}: {sphere: {}, translate: [${i}, 0, 0]}\n`)}`),
    isHeavy: true,
  },
  { name: "Nodes, through aliases", says: NODES, files: () => script(tenfoldAliases(6)) },
  { name: "Nodes, through parts", says: NODES, files: () => script(tenfoldParts(12, "{sphere: {}}")) },
  {
    name: "Nodes, through a model placed many times",
    says: NODES,
    files: () => ({ ...script(tenfoldParts(4, "{model: m.gltf}")), "m.gltf": gltf({ nodes: Array(10_000).fill({}) }) }),
  },
  {
    name: "Keys, through parts",
    says: `${formatCount(LIMITS.keys)} keys`,
    files: () => script(tenfoldParts(5, `{keys: [${times(1000, (i) => `{at: ${i}, scale: 2}, `)}]}`)),
  },
  {
    name: "Nesting of nodes",
    says: NESTING,
    files: () => script(`nodes: ${"{a: {children: ".repeat(100_000)}{}${"}}".repeat(100_000)}`),
  },
  {
    name: "Nesting of parts",
    says: NESTING,
    files: () => script(`parts:\n${times(10_000, (i) => `  p${i}: {use: p${i + 1}}\n`)}  p10000: {}\n`),
  },
  {
    name: "Nesting of includes",
    says: NESTING,
    files: () => Object.fromEntries(Array.from({ length: 300 }, (_, i) => [`s${i}.yaml`, `include: s${i + 1}.yaml`])),
  },
  {
    name: "Triangles in an OBJ",
    says: TRIANGLES,
    files: () => ({
      "m.obj": `v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvn 0 0 1\n${"f 1/1/1 2/1/1 3/1/1\n".repeat(LIMITS.triangles + 1)}`,
    }),
    isHeavy: true,
  },
  {
    name: "Triangles in a glTF",
    says: TRIANGLES,
    files: () => ({
      "m.gltf": gltf({
        accessors: [{ type: "VEC3", componentType: 5126, count: 3e9 }],
        meshes: [{ primitives: [{ attributes: { POSITION: 0 } }] }],
        nodes: [{ mesh: 0 }],
      }),
    }),
  },
  {
    name: "Triangles, declared by a PLY",
    says: TRIANGLES,
    files: () => ({
      "m.ply":
        "ply\nformat ascii 1.0\nelement vertex 3\nelement face 3000000000\nproperty list uchar int vertex_index\nend_header\n",
    }),
  },
  {
    name: "Texels of a panorama",
    says: `${formatCount(LIMITS.floatTexels)} texels`,
    files: () => ({ ...script("background: {image: sky.hdr}"), "sky.hdr": "#?RADIANCE\n\n-Y 30000 +X 60000\n" }),
  },
];

/** This one is found only when a frame is rendered. */
export const TOO_FAST: Oversized = {
  name: "Motion pieces",
  says: formatCount(LIMITS.motionPieces),
  files: () => script("nodes: {fan: {box: {}, keys: [{at: 0, rotate: [0, 0, 0]}, {at: 1, rotate: [0, 1e11, 0]}]}}"),
};
