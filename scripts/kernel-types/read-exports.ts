// Asks the AssemblyScript compiler what a kernel exports. It parses and resolves, and compiles nothing.
import { existsSync, readFileSync } from "node:fs";
import * as compiler from "assemblyscript";
import { libraryFiles, libraryPrefix } from "assemblyscript/asc";

export interface KernelExports {
  functions: Map<string, compiler.Function>;
  constants: Map<string, compiler.Global>;
}

/** `entry` is a path from the working folder, with forward slashes. */
export function readExports(entry: string): KernelExports {
  const program = parseProgram(entry);
  const found: KernelExports = { functions: new Map(), constants: new Map() };
  const file = program.filesByName.get(entry.replace(/\.ts$/, ""));
  for (const [name, element] of file ? exportsOf(file) : []) {
    if (element instanceof compiler.Global) {
      found.constants.set(name, element);
    } else if (element instanceof compiler.FunctionPrototype && !element.is(compiler.CommonFlags.Generic)) {
      const resolved = program.resolver.resolveFunction(element, null);
      if (resolved) found.functions.set(name, resolved);
    } else {
      throw new Error(`${entry} exports ${name}, but JavaScript can use only constants and non-generic functions.`);
    }
  }
  throwErrors(program);
  return found;
}

function parseProgram(entry: string): compiler.Program {
  const options = compiler.newOptions();
  compiler.setFeature(options, compiler.FEATURE_SIMD, true);
  compiler.setFeature(options, compiler.FEATURE_THREADS, true);
  const program = compiler.newProgram(options);
  for (const [name, text] of Object.entries(libraryFiles)) {
    if (!name.includes("/")) compiler.parse(program, text, `${libraryPrefix}${name}.ts`, false);
  }
  compiler.parse(program, libraryFiles["rt/index-minimal"], `${libraryPrefix}rt/index-minimal.ts`, true);
  compiler.parse(program, readFileSync(entry, "utf8"), entry, true);
  for (let path = compiler.nextFile(program); path !== null; path = compiler.nextFile(program)) {
    const { file, text } = findImport(path);
    compiler.parse(program, text, file, false);
  }
  throwErrors(program);
  compiler.initializeProgram(program);
  return program;
}

/** The text of a missing file is null, which the parser reports at the line that imports it. */
function findImport(path: string): { file: string; text: string | null } {
  for (const name of [path, `${path}/index`]) {
    const file = `${name}.ts`;
    const text = name.startsWith(libraryPrefix)
      ? libraryFiles[name.slice(libraryPrefix.length)]
      : existsSync(file) && readFileSync(file, "utf8");
    if (typeof text === "string") return { file, text };
  }
  return { file: `${path}.ts`, text: null };
}

function exportsOf(file: compiler.File): [string, compiler.DeclaredElement][] {
  return [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap(exportsOf)];
}

function throwErrors(program: compiler.Program): void {
  const errors = program.diagnostics.filter(compiler.isError);
  if (errors.length > 0) throw new Error(errors.map((each) => compiler.formatDiagnostic(each, false, true)).join("\n"));
}
