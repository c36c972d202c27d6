// Falling, spinning chips as particles, and as nodes that `each` makes. Each figure is of a whole process that renders one
// frame. The picture is tiny, so the time is nearly all spent in getting ready to trace.
// $BASELINE may name the dist/cli/main.js of another build, which then takes the nodes too. $ONLY may name some rows' numbers.
import { keyrayCommand, measureProcess, withFiles } from "./support/peak-memory.js";
import { printTable } from "./support/report.js";

const scriptWith = (chips: string): string => `
duration: 4
nodes:
  eye: { camera: { fov: 30 }, translate: [0, 2, 12], lookAt: [0, 2, 0] }
  floor: { plane: { size: 80 } }
  chip:
    box: { size: [0.03, 0.002, 0.02] }
    ${chips}`;

const particles = (count: number): string =>
  scriptWith(`translate: [0, 4, 0]
    particles: { count: ${count}, from: [8, 5, 4], gravity: [0, -1, 0], spin: [200, 700] }`);

const NODES = scriptWith(`each: { i: 100000 }
    translate: ["= 8 * random(i) - 4", "= 5 * random(i + 0.3) + 1.5 - t * t / 2", "= 4 * random(i + 0.6) - 2"]
    rotate: ["= (200 + 500 * random(i + 0.1)) * t", "= 360 * random(i + 0.2)", 0]`);

const TINY = ["--size", "16x10"];
/** A draft is one film. Any other frame is denoised from five. */
const DRAFT = [...TINY, "--draft"];

export async function run(): Promise<void> {
  const { BASELINE, ONLY } = process.env;
  const cases: [name: string, script: string, flags: string[], main?: string][] = [
    ["1 particle, as a draft", particles(1), DRAFT],
    ["100,000 particles, as a draft", particles(100_000), DRAFT],
    ["100,000 nodes, as a draft", NODES, DRAFT],
    ["100,000 particles", particles(100_000), TINY],
    ["100,000 nodes", NODES, TINY],
    ["1,000,000 particles, as a draft at 160x90", particles(1_000_000), ["--size", "160x90", "--draft"]],
  ];
  if (BASELINE) {
    cases.push(["100,000 nodes in the baseline, as a draft", NODES, DRAFT, BASELINE]);
    cases.push(["100,000 nodes in the baseline", NODES, TINY, BASELINE]);
  }
  const rows = cases.flatMap(([name, script, flags, main], index) => {
    if (ONLY && !ONLY.split(",").includes(`${index + 1}`)) return [];
    const args = ["render", "s.yaml", "--frame", "24", "-o", "s.png", "--quiet", ...flags];
    const command = main ? [process.execPath, main, ...args] : keyrayCommand(...args);
    const { status, output, seconds, megabytes } = withFiles({ "s.yaml": script }, (folder) =>
      measureProcess(command, folder),
    );
    if (status !== 0) throw new Error(`${name}: ${output}`);
    return [[name, seconds, megabytes]];
  });
  printTable(["One frame of", "Seconds", "Peak MB"], rows);
}
