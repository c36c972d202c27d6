// A million triangles from file to first pixel: as OBJ against Blender's importer and Cycles' first sample, and as STL.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { AssetLibrary } from "../src/assets/library.js";
import { memoryFiles } from "./support/memory-files.js";
import { toBinaryStl, toTextStl } from "./support/mesh-files.js";
import { type Cost, keyrayCommand, measureProcess, withFiles } from "./support/peak-memory.js";
import { median, peerInstalled, printTable } from "./support/report.js";

const [AROUND, ACROSS] = [1000, 500];
const [WIDTH, HEIGHT] = [64, 36];
const RUNS = 3;

const SCRIPT = `size: [${WIDTH}, ${HEIGHT}]
background: white
render: {samples: 1}
nodes:
  eye: {camera: {fov: 40}, translate: [0, 0, 5]}
  ring: {model: ring.obj}
`;

// Blender's C++ importer, the quicker of its two. It prints the seconds from before the import to after the picture.
const BLENDER_SCRIPT = `import bpy, math, os, time
bpy.ops.wm.read_factory_settings(use_empty=True)
scene = bpy.context.scene
scene.camera = bpy.data.objects.new("eye", bpy.data.cameras.new("eye"))
scene.camera.data.sensor_fit, scene.camera.data.angle_y = "VERTICAL", math.radians(40)
scene.camera.location, scene.camera.rotation_euler = (0, -5, 0), (math.pi / 2, 0, 0)
scene.collection.objects.link(scene.camera)
scene.world = bpy.data.worlds.new("white")
scene.world.color = (1, 1, 1)
scene.render.engine, scene.render.filepath = "CYCLES", os.path.abspath("cycles.png")
scene.render.resolution_x, scene.render.resolution_y = ${WIDTH}, ${HEIGHT}
scene.cycles.samples, scene.cycles.use_denoising = 1, False
started = time.perf_counter()
bpy.ops.wm.obj_import(filepath=os.path.abspath("ring.obj"))
bpy.ops.render.render(write_still=True)
print("WORKED", time.perf_counter() - started)
`;

export async function run(): Promise<void> {
  if (!peerInstalled("time", "time")) return;
  const hasBlender = peerInstalled("blender", "blender");
  const obj = rippledRing();
  const mesh = (await new AssetLibrary(memoryFiles({ "ring.obj": obj })).model("ring.obj")).nodes[0].content?.mesh;
  if (!mesh) throw new Error("The ring has no mesh.");
  const stls = { "binary.stl": toBinaryStl(mesh), "text.stl": toTextStl(mesh) };
  const [ours, theirs, binary, text]: Cost[][] = [[], [], [], []];
  withFiles({ ...stls, "ring.obj": obj, "scene.yaml": SCRIPT, "cycles.py": BLENDER_SCRIPT }, (folder) => {
    const measure = (command: string[], picture: string): Cost => {
      const cost = measureProcess(command, folder);
      if (cost.status !== 0 || !existsSync(join(folder, picture))) throw new Error(`No ${picture}:\n${cost.output}`);
      return cost;
    };
    const render = (model: string): Cost =>
      measure(
        keyrayCommand("render", "scene.yaml", "--set", `nodes.ring.model=${model}`, "-o", "keyray.png"),
        "keyray.png",
      );
    for (let turn = 0; turn < RUNS; turn++) {
      ours.push(render("ring.obj"));
      binary.push(render("binary.stl"));
      text.push(render("text.stl"));
      if (hasBlender)
        theirs.push(measure(["blender", "-b", "--factory-startup", "-P", join(folder, "cycles.py")], "cycles.png"));
    }
  });

  const ourSeconds = median(ours.map(({ seconds }) => seconds));
  const row = (name: string, costs: Cost[], secondsOf: (cost: Cost) => number): (string | number)[] => {
    const seconds = median(costs.map(secondsOf));
    return [name, seconds, seconds / ourSeconds, Math.max(...costs.map(({ megabytes }) => megabytes))];
  };
  const rows = Object.entries({ OBJ: ours, "binary STL": binary, "text STL": text }).map(([format, costs]) =>
    row(`keyray, ${format}, whole process`, costs, ({ seconds }) => seconds),
  );
  if (hasBlender) {
    rows.push(row("Blender, import and render only", theirs, ({ output }) => Number(/WORKED (\S+)/.exec(output)?.[1])));
    rows.push(row("Blender, whole process", theirs, ({ seconds }) => seconds));
  }
  console.log(`${2 * AROUND * ACROSS} triangles with UVs and normals, ${Math.round(obj.length / 1e6)} MB.\n`);
  printTable(["File to first pixel", "Seconds", "Times keyray's OBJ", "Peak MB"], rows);
}

/** A torus with ripples, written as modellers write it: six decimals, and v/vt/vn at each corner. */
function rippledRing(): string {
  const [positions, uvs, normals, faces]: string[][] = [[], [], [], []];
  const numbers = (...values: number[]): string => values.map((value) => value.toFixed(6)).join(" ");
  const corner = (i: number, j: number): string => {
    const index = (i % AROUND) * ACROSS + (j % ACROSS) + 1;
    return `${index}/${index}/${index}`;
  };
  for (let i = 0; i < AROUND; i++) {
    for (let j = 0; j < ACROSS; j++) {
      const [u, v] = [(2 * Math.PI * i) / AROUND, (2 * Math.PI * j) / ACROSS];
      const tube = 0.4 + 0.02 * Math.sin(30 * u) * Math.sin(12 * v);
      const [x, y, z] = [Math.cos(u) * Math.cos(v), Math.sin(u) * Math.cos(v), Math.sin(v)];
      positions.push(`v ${numbers(Math.cos(u) + tube * x, Math.sin(u) + tube * y, tube * z)}`);
      uvs.push(`vt ${numbers(i / AROUND, j / ACROSS)}`);
      normals.push(`vn ${numbers(x, y, z)}`);
      faces.push(`f ${corner(i, j)} ${corner(i + 1, j)} ${corner(i + 1, j + 1)}`);
      faces.push(`f ${corner(i, j)} ${corner(i + 1, j + 1)} ${corner(i, j + 1)}`);
    }
  }
  return `${[positions, uvs, normals, faces].flat().join("\n")}\n`;
}
