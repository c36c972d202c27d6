// Random small scripts, and an edit of each kind that could leave a stale frame.
import sharp from "sharp";
import { seededRandom } from "../../bench/support/random.js";

export const FRAMES = 12;

export function dice(seed) {
  const next = seededRandom(seed);
  const between = (low, high) => Number((low + (high - low) * next()).toFixed(3));
  const pick = (items) => items[Math.floor(next() * items.length)];
  const frame = (from = 0, to = FRAMES) => `${Math.floor(between(from, to))}f`;
  const color = () => [between(0.1, 1), between(0.1, 1), between(0.1, 1)];
  return { between, pick, frame, color, point: () => [between(-1.2, 1.2), between(0.3, 1), between(-1, 1)] };
}

const image = ({ color }) =>
  sharp(
    Uint8Array.from([...color(), ...color(), ...color(), ...color()], (share) => 255 * share),
    {
      raw: { width: 2, height: 2, channels: 3 },
    },
  )
    .png()
    .toBuffer();

const flag = ({ between }) => `v -1 0 0\nv 1 0 0\nv ${between(-1, 1)} ${between(0.6, 1.4)} 0\nf 1 2 3\n`;

/** It is still but for a few frames, so that most edits leave holds and other frames as they were. */
export async function randomFilm(d) {
  const start = Math.floor(d.between(5, 8));
  const keys = [
    { at: `${start}f`, translate: d.point() },
    { at: `${start + 2}f`, translate: d.point() },
  ];
  const script = {
    duration: `${FRAMES}f`,
    size: [20, 12],
    render: { samples: 2, bounces: 1, denoiseRadius: 1 },
    data: { table: "table.csv" },
    materials: { paint: { color: d.color() }, tiles: { texture: "tiles.png" } },
    nodes: {
      eye: { camera: { fov: 40 }, translate: [0, 1.5, 4], lookAt: [0, 0.4, 0] },
      sun: { light: { type: "sun", intensity: 3 }, translate: [-6, 8, 0], lookAt: [0, 0, 0] },
      floor: { plane: { size: 8 }, material: "tiles" },
      flag: { model: "flag.obj", material: "paint", translate: [0, 0, -1] },
      ball: { sphere: { radius: "= table[0].radius" }, material: "paint", keys },
      // Only its shadow is in the picture.
      cloud: { box: { size: 1 }, translate: [-4.5, 6, 0] },
    },
  };
  return {
    script,
    files: { "tiles.png": await image(d), "sky.png": await image(d), "flag.obj": flag(d), "table.csv": "radius\n0.4" },
  };
}

const late = (d, field, from, to) => [
  { at: "8f", [field]: from },
  { at: d.frame(9, 11), [field]: to },
];
const thing = (d) => d.pick([{ box: { size: 0.8 } }, { torus: { radius: 0.5, tube: 0.2 } }, { model: "flag.obj" }]);
const toggle = (map, field, value) => (field in map ? delete map[field] : Object.assign(map, { [field]: value }));

function labelOf(script) {
  script.overlay = { label: { text: { string: "T", size: 5 } }, ...script.overlay };
  return script.overlay.label;
}

/** Each changes the script or its files in place. */
export const EDITS = {
  "a key's value": ({ nodes }, d) => Object.assign(d.pick(nodes.ball.keys), { translate: d.point() }),
  "a key's time": ({ nodes }, d) => Object.assign(nodes.ball.keys[1], { at: d.frame(9, 12) }),
  "a shadow from outside the picture": ({ nodes }, d) =>
    Object.assign(nodes.cloud, { translate: [d.between(-5, -4), 6, d.between(-1, 1)] }),
  "a shadow that comes late": ({ nodes }, d) => toggle(nodes.cloud, "keys", late(d, "scale", 1, 2)),
  "a texture under the same name": async (_, d, files) => Object.assign(files, { "tiles.png": await image(d) }),
  "a video's frames under the same names": async ({ materials }, d, files) => {
    materials.paint.emissionTexture ??= { video: "v%d.png", at: "7f" };
    Object.assign(files, { "v0.png": files["sky.png"], "v1.png": await image(d), "v2.png": await image(d) });
  },
  "when a video plays, over the picture too": (script, d, files) => {
    Object.assign(files, { "v0.png": files["sky.png"], "v1.png": files["tiles.png"] });
    const playback = { video: "v%d.png", at: d.frame(3, 9), repeat: d.pick(["hold", "loop"]) };
    script.materials.paint.emissionTexture = playback;
    script.overlay = { ...script.overlay, inset: { image: playback, place: "top-left" } };
  },
  "a model under the same name": (_, d, files) => Object.assign(files, { "flag.obj": flag(d) }),
  "a gradient in the overlay's SVG file": (script, d, files) => {
    script.overlay = { ...script.overlay, logo: { extrude: { file: "logo.svg", size: 4 } } };
    const stops = `<stop/><stop offset="${d.between(0.1, 1)}" stop-color="red"/>`;
    files["logo.svg"] =
      `<svg><linearGradient id="g">${stops}</linearGradient><path d="M0 0h90v9z" fill="url(#g)"/></svg>`;
  },
  "a data file": (_, d, files) => Object.assign(files, { "table.csv": `radius\n${d.between(0.2, 0.6)}` }),
  "a surface's colour": ({ nodes }, d) =>
    Object.assign(nodes, {
      hill: { surface: { point: "= [u, v, 1]", steps: 2, color: `= [u, v, ${d.between(0, 1)}]` } },
    }),
  "words that change late": ({ nodes }, d) =>
    Object.assign(nodes, { words: { translate: [0, 1, 1], keys: late(d, "text", "ab", d.pick(["ba", "b", "cab"])) } }),
  "a file of code under the same name": ({ nodes }, d, files) => {
    nodes.listing = {
      code: { file: "a.py", size: 1 },
      translate: [0, 0.6, 1],
      keys: late(d, "code", { typed: 1 }, { typed: 0.4 }),
    };
    files["a.py"] = `x = ${d.between(0, 9)}`;
  },
  "the last glyph of a listing": ({ nodes }, d) =>
    Object.assign(nodes, {
      snippet: { code: { string: `ab${d.pick(["c", "d", " c"])}`, language: "text", size: 1 }, translate: [0, 0.3, 1] },
    }),
  "a body that is thrown late": ({ nodes }, d) =>
    Object.assign(nodes, {
      thrown: { box: { size: 0.6 }, translate: [0, 1, 1], body: { at: "8f", velocity: d.point() } },
    }),
  "particles that are thrown late": ({ nodes }, d) =>
    Object.assign(nodes, {
      spray: {
        box: { size: 0.4 },
        translate: [0, 0.5, 1],
        material: { emission: d.pick([0, 2]) },
        particles: { count: 4, at: "7f", from: 1, speed: d.between(0, 1), floor: 0.2, colors: [d.color()] },
      },
    }),
  "a colour": ({ materials }, d) => Object.assign(materials.paint, { color: d.color() }),
  "a material's keys": ({ materials }, d) => toggle(materials.paint, "keys", late(d, "roughness", 0.1, 0.9)),
  "a glow that comes late": ({ materials }, d) =>
    toggle(materials.tiles, "keys", late(d, "emission", [0, 0, 0], d.color())),
  glass: ({ materials }) => toggle(materials.paint, "transmission", 1),
  "a light's keys": ({ nodes }, d) => toggle(nodes.sun, "keys", late(d, "light", { intensity: 3 }, { intensity: 1 })),
  "a lamp": ({ nodes }, d) =>
    toggle(nodes, "lamp", {
      light: { type: "point", intensity: 9 },
      translate: [1, 2, 1],
      keys: late(d, "opacity", 0, 1),
    }),
  "a node that shows late": ({ nodes }, d) =>
    Object.assign(nodes, { shown: { ...thing(d), translate: d.point(), keys: late(d, "visible", false, true) } }),
  "a node that fades in late": ({ nodes }, d) =>
    Object.assign(nodes, { faded: { ...thing(d), translate: d.point(), keys: late(d, "opacity", 0, 1) } }),
  "a glowing node that fades in late": ({ nodes }, d) =>
    Object.assign(nodes, {
      glow: { ...thing(d), material: { emission: d.color() }, translate: d.point(), keys: late(d, "opacity", 0, 1) },
    }),
  "a node that is half gone": ({ nodes }) => toggle(nodes.flag, "opacity", 0.5),
  "a hidden node before the others": (script, d) => {
    script.nodes = { [`first${d.frame(0, 999)}`]: { ...thing(d), keys: late(d, "opacity", 0, 0.7) }, ...script.nodes };
  },
  "the order of the nodes": (script) =>
    Object.assign(script, { nodes: Object.fromEntries(Object.entries(script.nodes).reverse()) }),
  "a shape that changes": ({ nodes }, d) =>
    Object.assign(nodes, {
      wave: {
        surface: { steps: 3, point: ["= u", `= 0.3 + ${d.between(0.1, 0.6)} * v * smoothstep(0.3, 0.4, t)`, "= v"] },
      },
    }),
  "a sector that opens late": ({ nodes }, d) =>
    Object.assign(nodes, {
      dial: { circle: {}, translate: d.point(), keys: late(d, "circle", { to: 90 }, { to: d.between(180, 360) }) },
    }),
  "images in a layout": ({ nodes }, d) =>
    Object.assign(nodes, {
      gallery: {
        layout: { gap: d.between(0, 1) },
        children: { a: { image: { file: "tiles.png", height: 1 } }, b: { image: { file: "sky.png", width: 1 } } },
      },
    }),
  "a plot in axes that zoom late": ({ nodes }, d) =>
    Object.assign(nodes, {
      graph: {
        axes: { size: [3, 2], ticks: false },
        keys: late(d, "axes", { x: [-5, 5] }, { x: [-4, d.between(3, 4)] }),
        children: { line: { plot: { y: `= ${d.between(0.2, 0.5)} * x`, width: 0.3 } } },
      },
    }),
  "a section": ({ nodes }, d) =>
    Object.assign(nodes.ball, {
      section: { normal: d.point(), offset: d.between(-0.2, 0.2), cap: d.pick(["paint", "tiles"]) },
    }),
  "a section that moves late": ({ nodes }, d) =>
    toggle(nodes.cloud, "keys", late(d, "section", { offset: 0.6 }, { offset: d.between(-0.4, 0.2) })),
  "a pattern": ({ materials }, d) =>
    Object.assign(materials.paint, { texture: { pattern: d.pick(["wood", "noise"]), scale: d.between(1, 3) } }),
  "what casts a shadow": ({ nodes }) => toggle(nodes.cloud, "shadow", "none"),
  "a shadow catcher": ({ nodes }) => toggle(nodes.floor, "shadow", "catch"),
  "the lens": ({ nodes }, d) =>
    nodes.eye && Object.assign(nodes.eye.camera, { fov: d.between(30, 50), aperture: d.pick([0, 0.2]) }),
  "the default camera, and a late key that moves it": (script, d) => {
    delete script.cuts;
    for (const camera of ["eye", "close"]) delete script.nodes[camera];
    script.nodes.ball.keys[1].translate = [d.between(2, 9), 0.5, 0];
  },
  "a cut": (script, d) => {
    script.nodes.eye ??= { camera: {}, translate: [0, 1.5, 4], lookAt: [0, 0.4, 0] };
    script.nodes.close = { camera: {}, translate: [2, 1, 2], lookAt: [0, 0.4, 0] };
    script.cuts = [
      { at: 0, camera: "eye" },
      { at: d.frame(2, 11), camera: "close" },
    ];
  },
  "the background": (script, d) =>
    Object.assign(script, { background: d.pick([{ color: d.color() }, { sky: d.color() }, { transparent: true }]) }),
  "a panorama under the same name": async (script, d, files) => {
    Object.assign(script, { background: { image: "sky.png" } });
    files["sky.png"] = await image(d);
  },
  "the light rig": (script, d) => Object.assign(script, { lighting: d.pick(["studio", "daylight", "sunset"]) }),
  "the shutter": (script, d) => Object.assign(script, { shutter: d.pick([0, 90, 360]) }),
  "the rate": (script, d) => Object.assign(script, { fps: d.pick([25, 30, 29.97]) }),
  "the length": (script, d) => Object.assign(script, { duration: d.frame(8, 12) }),
  "the size": (script, d) => Object.assign(script, { size: [d.pick([18, 22]), 12] }),
  "a caption": (script, d) =>
    Object.assign(script, { captions: [{ text: d.pick(["I", "O"]), size: 0.5, at: d.frame(), fade: "2f" }] }),
  "a label's words": (script, d) => Object.assign(labelOf(script), { text: { string: d.pick(["I", "O"]), size: 5 } }),
  "a label's colour": (script, d) => Object.assign(labelOf(script), { color: d.color() }),
  "a label that fades late": (script, d) => toggle(labelOf(script), "keys", late(d, "opacity", 1, 0.2)),
  "a label that is pinned to a mover": (script) => toggle(labelOf(script), "pin", "ball"),
  "a window over a label": (script, d) => {
    labelOf(script);
    toggle(script.overlay, "window", { box: { size: 3 }, clip: true, keys: late(d, "scale", 1, 2) });
  },
  "a line that is drawn over the picture": (script, d) => {
    const through = [[-5, -3, 0], d.point(), [5, 3, 0]];
    script.overlay = { line: { tube: { through, radius: 0.5, draw: "= smoothstep(0.3, 0.4, t)" } }, ...script.overlay };
  },
  "the denoiser": ({ render }) => toggle(render, "denoise", false),
  "the sampling": ({ render }, d) =>
    Object.assign(
      render,
      d.pick([{ samples: 3 }, { seed: 7 }, { bounces: 2 }, { filter: "box" }, { denoiseRadius: 2 }]),
    ),
  "the look": ({ render }, d) =>
    Object.assign(render, d.pick([{ exposure: d.between(-1, 1) }, { tonemap: "agx" }, { bloom: 0.5 }])),
};
