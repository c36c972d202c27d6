import { readFileSync } from "node:fs";
import type { Kernel } from "../base/arena.js";
import { takeMemory } from "./kernel-memory.js";
import type { Exports } from "./kernel-types.js";

/** The instrumented build counts its work, and holds all that a plain render does not need. */
export type KernelBuild = "kernel" | "instrumented";

export interface LoadedKernel extends Kernel<Exports> {
  module: WebAssembly.Module;
}

const modules = new Map<KernelBuild, WebAssembly.Module>();

/** A file that the build makes. The path holds from src/ and from dist/ alike. */
export function builtFile(name: string): URL {
  return new URL(`../../dist/${name}`, import.meta.url);
}

/** A new instance, with a memory of its own that threads can share. */
export function loadKernel(build: KernelBuild): LoadedKernel {
  const module = modules.get(build) ?? new WebAssembly.Module(readFileSync(builtFile(`${build}.wasm`)));
  modules.set(build, module);
  const memory = takeMemory();
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  return { module, memory, exports: exports as Exports };
}
