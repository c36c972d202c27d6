#!/usr/bin/env node
import module from "node:module";

// Node 22.8 and later keep compiled code between starts, for the modules that load after this call.
(module as { enableCompileCache?(): void }).enableCompileCache?.();

const { run } = await import("./run.js");
await run(process.argv.slice(2));
