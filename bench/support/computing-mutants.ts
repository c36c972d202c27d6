// Seeded damage to expressions and to CSV files.
import { InputError } from "../../src/base/errors.js";
import { loadScript } from "../../src/script/index.js";
import { memoryFiles } from "./memory-files.js";
import { seeded, type Trial } from "./mutants.js";

const SCRIPT = `duration: 2s
data: { sales: sales.csv }
vars:
  count: 3
  top: "= max(sales.amount)"
  wave: "= sin(tau * t) * exp(-t) + noise(3 * t)"
  name: "= 'n' + fixed(top, 1)"
parts:
  post:
    params: { height: 1, half: "= height / 2" }
    cylinder: { height: "= height" }
    translate: "= [0, half, 0] + [1, 2, 3] * wave"
nodes:
  bar:
    each: { row: "= sales", i: "= count" }
    use: post
    with: { height: "= 1 + abs(row['amount'] / top)^2" }
    rotate: ["= t < 1 and not i == 2 ? 90 * floor(4 * t) : degrees(atan2(t, -1))", 0, "= t % 0.3"]
    scale: "= mix(1, [1, 2, 3], smoothstep(0, 1, t)) * [1, 2][floor(t) % 2]"
    visible: "= random(index + round(t)) < 0.9 or len(name + row.region) > 3"
    material: { color: "= hsl(360 * t, 0.5, clamp(sqrt(t), 0, 1))", emission: "= min(t, sum([1, 2]))" }
`;
const TABLES = [
  'Sales\n\nregion,amount\n"North, far",1200.5\nSouth,"1,000.25"\nEast,-3\n',
  "region;amount;\r\nNorth;1.200,5;\r\n;;\r\nSouth;12%;\r\n",
];

const TOKENS = [
  ..."t i row sales top wave index pi fps 0 -1 0.5 1e9 1e308 1e-320 true 'a' [] [t,t] [[1]] __proto__ constructor".split(
    " ",
  ),
  ..."+ - * / % ^ < == ? : ( ) [ ] , . ' and not tan log sqrt floor random len sum fixed u é".split(" "),
];
const CSV_MARKS = [...'",;\t|\n\r\0 .-e%#', '""', "\ufeff", "sep=;\n", "1e999", "__proto__", "amount", ""];

type Pick = ReturnType<typeof seeded>;

function damagedScript(script: string, pick: Pick): string {
  const expressions = [...script.matchAll(/(?<="= )[^"]+/g)];
  const { 0: text, index } = expressions[pick(expressions.length)];
  const tokens = text.match(/[\w.]+|'[^']*'|\S/g) ?? [];
  const isValue = (token: string): boolean => /^\w/.test(token);
  const [at, token] = [pick(tokens.length), TOKENS[pick(TOKENS.length)]];
  // Most keep the syntax whole, so that they get past the parser to the code behind it.
  const alike = TOKENS.filter((each) => isValue(each) === isValue(tokens[at] ?? "")).slice(0, 16);
  const other = expressions[pick(expressions.length)][0];
  const replacements = [
    token,
    "",
    alike[pick(alike.length)],
    `(${other})`,
    `${tokens[at]} ${"+-*/%^"[pick(6)]} ${TOKENS[pick(16)]}`,
  ];
  tokens[at] = replacements[pick(replacements.length)];
  return script.slice(0, index) + tokens.join(" ").replace(/([<=>]) =/g, "$1=") + script.slice(index + text.length);
}

function damagedTable(table: string, pick: Pick): string {
  const at = pick(table.length);
  return table.slice(0, at) + CSV_MARKS[pick(CSV_MARKS.length)] + table.slice(at + [0, 1, 3, 99][pick(4)]);
}

/** Damages the one or the other in a way that depends only on the seed, then loads the scene and follows its motion. */
export async function tryComputingMutant(seed: number): Promise<Trial> {
  const pick = seeded(seed);
  const isTable = seed % 3 === 0;
  const files = { "s.yaml": SCRIPT, "sales.csv": TABLES[pick(TABLES.length)] };
  const [name, damage] = isTable ? (["sales.csv", damagedTable] as const) : (["s.yaml", damagedScript] as const);
  for (let left = 1 + pick(2); left > 0; left--) files[name] = damage(files[name], pick);
  const trial = { file: isTable ? name : "s.expressions", text: files[name] };
  let isLoaded = false;
  try {
    const { manager } = await loadScript("s.yaml", { files: memoryFiles(files) });
    isLoaded = true;
    const options = { box: { min: [0, 0, 0], max: [1, 1, 1] }, tolerance: 0.01 } as const;
    const pieces = manager
      .nodes()
      .slice(0, 3)
      .flatMap((node) => manager.motion(node, 0.99, 1.01, options));
    const colors = manager
      .materials()
      .slice(0, 1)
      .flatMap((material) => manager.materialPieces(material, 0.99, 1.01));
    const numbers = [...pieces.flatMap(({ end }) => [...end]), ...colors.flatMap(({ end }) => [...end.color])];
    return numbers.every(Number.isFinite)
      ? { ...trial, outcome: "loaded" }
      : { ...trial, outcome: "failed", reason: "A pose is not finite." };
  } catch (error) {
    // Motion that is too fast to follow is refused when it is asked for, by its node's name.
    const isPlaced =
      error instanceof InputError &&
      (error.problems.every(({ location }) => location?.line !== undefined) ||
        (isLoaded && /too fast/.test(error.message)));
    if (isPlaced) return { ...trial, outcome: "refused" };
    return { ...trial, outcome: "failed", reason: `${error instanceof Error ? error.stack : error}\n${trial.text}` };
  }
}
