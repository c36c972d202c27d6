// Every code block, command, path and link in the README and the manual.
import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { load } from "js-yaml";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { loadScript, renderClip } from "../dist/index.js";
import { program } from "../src/cli/program.js";
import { STARTER } from "../src/cli/starter.js";
import { projectPath } from "./package/install.js";
import { startProcess } from "./support/keyray.js";
import { anchorsOf, commandsOf, pages, scriptPages, targetOf, wordsOf } from "./support/manual.js";
import { scratchFolder } from "./support/scratch.js";

const { scripts } = JSON.parse(readFileSync(projectPath("package.json"), "utf8"));
const inProject = (path) => existsSync(projectPath(path));

const SMALL = { size: "8x8", samples: "1", threads: "1" };

/** The script whose errors limits.md shows. */
const FAULTY = `materials:
  brass: {metallic: 1}
  tin: {metallic: 1}
  amber: {color: #ff8800}
nodes:
  a: {Sphere: {}, material: bras}
`;

// A command that would serve or connect is parsed, and stopped before it acts.
const PARSED_ONLY = new Error("parsed only");
program.hook("preAction", (_, command) => {
  if (command.name() === "preview" || command.opts().farm) throw PARSED_ONLY;
});
const commandNamed = (name) => program.commands.find((command) => command.name() === name);
const hasFlag = (command, flag) => command.options.some(({ short, long }) => flag === short || flag === long);

/** Runs a command small, and gives what it prints. In this process: a start for each would take half a minute. */
async function runKeyray(args) {
  const command = commandNamed(args[0]);
  const small = Object.entries(SMALL).filter(([name]) => command && hasFlag(command, `--${name}`));
  let printed = "";
  const print = (text) => {
    printed += text;
    return true;
  };
  const spies = [
    ...["log", "error"].map((name) => vi.spyOn(console, name).mockImplementation((line) => print(`${line}\n`))),
    vi.spyOn(process.stderr, "write").mockImplementation(print),
  ];
  try {
    await program.parseAsync([...args, ...small.flatMap(([name, value]) => [`--${name}`, value])], { from: "user" });
  } catch (error) {
    if (error !== PARSED_ONLY) throw new Error(`keyray ${args.join(" ")}: ${error.message}`);
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
  return printed;
}

/** Leaves a render unfinished, as `runKeyray` would have begun it. */
async function interrupt([, file, , output]) {
  const scene = await loadScript(file);
  scene.settings = { ...scene.settings, size: [8, 8], samples: 1 };
  const controller = new AbortController();
  const onProgress = ({ done }) => done === 2 && controller.abort("enough");
  await expect(renderClip(scene, output, { threads: 1, signal: controller.signal, onProgress })).rejects.toBe("enough");
}

/** Whether a command names only what exists. It need not be whole, as in a sentence. */
function isReal([tool, verb, ...rest]) {
  if (tool === "keyray") {
    if (verb === undefined || verb === "help" || hasFlag(program, verb)) return true;
    const command = commandNamed(verb);
    return command !== undefined && rest.filter((word) => /^--?[a-z]/.test(word)).every((f) => hasFlag(command, f));
  }
  if (tool === "npx") {
    if (verb === "keyray") return isReal([verb, ...rest]);
    return inProject(`node_modules/.bin/${verb}`) && rest.filter((word) => word.includes("/")).every(inProject);
  }
  if (tool === "micromamba") return verb === "create" && rest.includes("-f") && inProject(rest[rest.indexOf("-f") + 1]);
  if (/^[A-Z_]+=/.test(tool)) return isReal([verb, ...rest]);
  if (tool !== "npm") return false;
  if (verb !== "run") return ["install", "ci", "link", "pack"].includes(verb) || verb in scripts;
  const [script, , ...names] = rest;
  const isNamed = {
    bench: (name) => name !== "main" && inProject(`bench/${name}.ts`),
    train: (flag) => readFileSync(projectPath("train/main.ts"), "utf8").includes(`[${flag}`),
    gallery: (name) => name === "tutorial" || ["yaml", "ts"].some((ending) => inProject(`examples/${name}.${ending}`)),
  }[script];
  const isPlaceholder = (name) => /^[A-Z]+(\.\.\.|…)?$/.test(name);
  return script in scripts && names.every((name) => isPlaceholder(name) || isNamed?.(name));
}

async function checkCommands(block) {
  for (const { words, printed } of commandsOf(block)) {
    expect(isReal(words), words.join(" ")).toBe(true);
    if (words[0] !== "keyray") continue;
    const resumes = printed.startsWith("Resuming");
    if (resumes) await interrupt(words.slice(1));
    const isWholeClip = words[1] === "render" && !resumes && !/--frame|\.png/.test(words.join(" "));
    const output = await runKeyray([...words.slice(1), ...(isWholeClip ? ["--frames", "0-1"] : [])]);
    // An export names what glTF cannot hold, and nearly every scene has some of that.
    const unexpected = words[1] === "export" ? output.replace(/^warning: glTF.*$/gm, "") : output;
    expect(unexpected, words.join(" ")).not.toContain("warning:");
    if (resumes) expect(output.replace(/\d+/g, "N")).toContain(printed.replace(/\d+/g, "N"));
    else if (printed) expect(output.trimEnd()).toBe(printed);
  }
}

/** How each kind of block is checked. A page's blocks are taken in order, in one folder, as a reader would take them. */
const CHECKS = {
  sh: checkCommands,
  console: checkCommands,

  async yaml({ code }) {
    const file = /^# (\S+\.yaml)\n/.exec(code)?.[1] ?? "sample.yaml";
    writeFileSync(file, code);
    const { manager, warnings } = await loadScript(file);
    expect(warnings).toEqual([]);
    expect(manager.bounds(0)).not.toBeNull();
  },

  /** A script as a module, which the page's commands then use. */
  async ts({ code }) {
    const [, file] = /^\/\/ (\S+)\n/.exec(code);
    writeFileSync(file, code);
    expect(await runKeyray(["check", file])).toMatch(/: no errors; \d+ nodes/);
  },

  async js({ code }) {
    const command = [process.execPath, "--input-type=module", "--eval", code];
    expect(await startProcess(command, { cwd: projectPath() }).ended).toMatchObject({ status: 0, stderr: "" });
  },

  /** A workflow. Its commands run on two fresh machines, of which the second has only the folder that the first saved. */
  async yml({ code }) {
    const { env, jobs } = load(code);
    const { steps } = Object.values(jobs)[0];
    const pathFor = (action) => steps.find(({ uses }) => uses?.startsWith(`actions/${action}@`)).with.path;
    const commands = steps.flatMap(({ run }) => (run ? [wordsOf(run)] : []));
    expect(commands.filter((words) => !isReal(words))).toEqual([]);
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    async function tracedOn(machine) {
      process.chdir(machine);
      let output = "";
      for (const [, , ...args] of commands.filter(([tool]) => tool === "npx")) output += await runKeyray(args);
      expect(existsSync(pathFor("upload-artifact"))).toBe(true);
      return JSON.parse(/^\{.*\}$/m.exec(output)[0]).traced;
    }
    const film = { "scene.yaml": "duration: 2f\nnodes: { ball: { sphere: {}, translate: [= t, 0, 0] } }" };
    const [first, second] = [scratchFolder(film), scratchFolder(film)];
    expect(await tracedOn(first)).toBe(2);
    cpSync(join(first, pathFor("cache/save")), join(second, pathFor("cache/restore")), { recursive: true });
    expect(await tracedOn(second)).toBe(0);
  },

  /** Only error messages are shown as plain text. */
  async text({ code }) {
    writeFileSync("scene.yaml", FAULTY);
    await expect(loadScript("scene.yaml")).rejects.toHaveProperty("message", code.trimEnd());
  },

  /** Only files of labels are shown with tabs. */
  async tsv({ code }) {
    writeFileSync("labels.txt", code);
    writeFileSync("scene.yaml", "cues: labels.txt\nduration: rise\nnodes: { ball: { sphere: {} } }");
    expect((await loadScript("scene.yaml")).settings.duration).toBe(Number.parseFloat(code));
  },

  /** Only a table of versions is shown as CSV. */
  async csv({ code }) {
    const script = "vars: { lang: en, title: Hi }\nduration: 1f\noverlay: { words: { text: = title } }";
    writeFileSync("versions.yaml", script);
    writeFileSync("rows.csv", code);
    for (const name of code.match(/\w+\.srt/g)) writeFileSync(name, "00:00:00,000 --> 00:00:01,000\nHello\n");
    await runKeyray(["render", "versions.yaml", "--each", "rows.csv", "-o", "out/{lang}.mp4"]);
    expect(readdirSync("out")).toHaveLength(code.trim().split("\n").length - 1);
  },

  /** A flowchart in which every line is a chain of arrows, and every box has a label. */
  mermaid({ code }) {
    const [header, ...lines] = code.trim().split("\n");
    const chains = lines.map((line) => line.trim().split(/ (?:-- .+? )?--> /));
    expect(header).toMatch(/^flowchart (LR|TD)$/);
    expect(chains.filter((chain) => chain.length < 2)).toEqual([]);
    const isLabelled = (box) => /^\w+\[[^[\]]+\]$/.test(box) || new RegExp(`\\b${box}\\[`).test(code);
    expect(chains.flat().filter((box) => !isLabelled(box))).toEqual([]);
  },
};

/** By test/package/package.test.ts, test/script/reference.test.ts, test/examples.test.ts and test/content/new-kind.test.ts. */
function isCheckedElsewhere(page, block) {
  const { name, blocks } = page;
  if (name === "docs/gallery.md") return block.language !== "sh";
  if (block.language === "fields") return name === "docs/language.md";
  if (block.language === "js") return name === "docs/library.md";
  if (block.language === "ts") return name === "docs/extending.md";
  if (block.language !== "yaml") return false;
  return scriptPages.includes(page) || (name === "docs/models.md" && block === firstScript(blocks));
}

const firstScript = (blocks) => blocks.find(({ language }) => language === "yaml");

/** Moves to a folder with the files that the manual takes for granted. */
function enterFolderFor({ blocks }) {
  const before = process.cwd();
  process.chdir(scratchFolder({ "scene.yaml": firstScript(blocks)?.code ?? STARTER, "film.yaml": STARTER }));
  onTestFinished(() => process.chdir(before));
  cpSync(projectPath("examples"), "examples", { recursive: true });
}

describe.each(pages)("$name", (page) => {
  const spans = [...page.prose.matchAll(/`([^`]+)`/g)].map(([, span]) => span);
  const blocks = page.blocks.filter((block) => !isCheckedElsewhere(page, block));

  if (blocks.length > 0) {
    test("has code blocks that work", async () => {
      expect(blocks.filter(({ language }) => !Object.hasOwn(CHECKS, language))).toEqual([]);
      enterFolderFor(page);
      for (const block of blocks) await CHECKS[block.language](block);
    });
  }

  test("names real commands, flags, benchmarks and files in its sentences", () => {
    expect(spans.filter((span) => /^(keyray|npm|npx)\s/.test(span) && !isReal(wordsOf(span)))).toEqual([]);
    const paths = spans.filter((span) => /^(src|test|bench|scripts|examples|docs)\/[\w./-]*$/.test(span));
    expect(paths.filter((path) => !inProject(path))).toEqual([]);
  });

  test("has links, anchors and pictures that resolve", () => {
    const links = page.prose.replace(/`[^`]+`/g, "").match(/(?<=\]\()[^)\s]+|(?<=\b(?:src|href)=")[^"]+/g) ?? [];
    function resolves(link) {
      const { name: target, anchor } = targetOf(page, link);
      const linked = pages.find(({ name }) => name === target);
      return anchor === undefined ? inProject(target) : linked !== undefined && anchorsOf(linked).includes(anchor);
    }
    expect(links.filter((link) => !/^https?:/.test(link) && !resolves(link))).toEqual([]);
  });
});

test("every page is listed, by the README or by the script reference's index", () => {
  const [readme, ...manual] = pages;
  const [index, ...subjects] = scriptPages;
  const isListed = (page) =>
    subjects.includes(page)
      ? index.prose.includes(`| [${/^# (.*)/.exec(page.prose)[1]}](${page.name.replace("docs/", "")})`)
      : readme.prose.includes(`](${page.name})`);
  expect(manual.filter((page) => !isListed(page)).map(({ name }) => name)).toEqual([]);
});

describe("the map of the code", () => {
  const { prose } = pages.find(({ name }) => name === "docs/architecture.md");
  const spansOf = (text) => [...text.matchAll(/`([^`]+)`/g)].map(([, span]) => span);

  test("names real files, though by the ends of their paths", () => {
    const files = ["src", "test", "scripts"]
      .flatMap((folder) => readdirSync(projectPath(folder), { recursive: true }).map((name) => `/${folder}/${name}`))
      .map((path) => path.replaceAll("\\", "/"));
    const named = spansOf(prose).filter((span) => /^[\w./-]+\.ts$/.test(span));
    expect(named.length).toBeGreaterThan(50);
    expect(named.filter((name) => !files.some((file) => file.endsWith(`/${name}`)))).toEqual([]);
  });

  test("follows a frame through functions that are in the files beside them", () => {
    const steps = prose.split("\n## ")[1].match(/^\|.*\.ts` +\|$/gm);
    expect(steps.length).toBeGreaterThan(10);
    for (const step of steps) {
      const [, , names, files] = step.split("|").map(spansOf);
      const code = files.map((file) => readFileSync(projectPath(`src/${file}`), "utf8")).join("\n");
      const isDeclared = (name) =>
        new RegExp(`(function\\*? |class |^ +(async \\*?)?)${name}( \\{|\\()`, "m").test(code);
      expect(names.flatMap((name) => name.split(".")).filter((name) => !isDeclared(name))).toEqual([]);
    }
  });
});

test.each([
  "keyray paint scene.yaml",
  "keyray check scene.yaml --draft",
  "npm run paint",
  "npm run bench -- paint",
  "npx tsx scripts/paint.ts",
  "make film",
  "PYTHON=python npm run paint",
  "micromamba create -f train/paint.yml",
])("a page could not say: %s", (line) => {
  expect(isReal(wordsOf(line))).toBe(false);
});
