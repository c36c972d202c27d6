// Small scripts that ask for much work. Times are CPU time, so other work may run beside this.
import { type Cost, keyrayCommand, measureProcess, withFiles } from "./support/peak-memory.js";
import { peerInstalled, printTable } from "./support/report.js";

const EYE = "eye: {camera: {fov: 35}, lookAt: [0, 1, 0], translate: [0, 4, 12]}";

const tube = (points: number, keys = ""): string => `${EYE}, a: {${keys}
  tube: {radius: 0.01, through: [{each: {i: ${points}}, point: [= 3 * cos(i / 20), = 3 * i / ${points}, = 3 * sin(i / 20)]}]}}`;
const DRAWING = "keys: [{at: 0, tube: {draw: 0}}, {at: 1, tube: {draw: 1}}],";

const DIMPLES = `${EYE}, floor: {plane: {size: 40}}, a: {combine: subtract, children: {slab: {box: {size: [6, 3, 0.2]}},
  ball: {each: {i: 30, j: 15}, sphere: {radius: 0.12}, translate: [= i * 0.19 - 2.8, = j * 0.19 - 1.4, 0.1]}}}`;

const SUM = Array.from({ length: 13 }, (_, k) => `sin(t * ${k + 1} + i)`).join(" + ");
const MANY_STEPS = `a: {each: {i: 200000}, sphere: {}, translate: [= ${SUM}, 0, 0]}`;

const pond = (time: string): string =>
  `a: {surface: {steps: 1024, u: [-2, 2], v: [-2, 2], point: [= u, = 0.2 * sin(4 * sqrt(u^2 + v^2) - ${time}), = v]}}`;

function render(nodes: string, frame: number, status = 0): Cost {
  const command = keyrayCommand("render", "scene.yaml", "--frame", String(frame), "-o", "out.png");
  const files = { "scene.yaml": `size: 64x36\nduration: 1s\nnodes: {${nodes}}` };
  const cost = withFiles(files, (folder) => measureProcess(command, folder));
  if (cost.status !== status) throw new Error(`The exit status is ${cost.status}.\n${cost.output}`);
  return cost;
}

export async function run(): Promise<void> {
  if (!peerInstalled("time", "time")) return;
  const rows: (string | number)[][] = [];
  function add(name: string, { cpuSeconds, megabytes }: Cost, aim: string, isMet: boolean): void {
    if (!isMet) process.exitCode = 1;
    rows.push([name, cpuSeconds, megabytes, aim, isMet ? "yes" : "NO"]);
  }
  for (const points of [1000, 10_000]) {
    const [still, drawing] = ["", DRAWING].map((keys) => render(tube(points, keys), 20));
    const aim = `Under 1.5 times a still one's ${Math.round(still.megabytes)} MB`;
    add(`A tube of ${points} points that draws itself`, drawing, aim, drawing.megabytes < 1.5 * still.megabytes);
  }
  const dimples = render(DIMPLES, 0);
  add("450 dimples, cut by `combine`", dimples, "Under 1 GB", dimples.megabytes < 1000);
  const refusal = render(MANY_STEPS, 0, 2);
  add("200,000 copies, refused for their steps", refusal, "Under 2 s", refusal.cpuSeconds < 2);
  const [still, moving] = ["0", "tau * t"].map((time) => render(pond(time), 0));
  const beside = `None. A still one takes ${still.cpuSeconds.toFixed(1)} s`;
  rows.push(["A moving surface of 1,024 steps a side", moving.cpuSeconds, moving.megabytes, beside, ""]);
  printTable(["One frame of 64×36", "CPU seconds", "Peak MB", "Aim", "Met"], rows);
}
