#!/usr/bin/env node
// An install from git has no dist/ if the package manager forbade its build. Then the first run makes it.
import { existsSync } from "node:fs";

const main = new URL("../dist/cli/main.js", import.meta.url);

if (existsSync(main) || (await import("./first-build.js")).buildInPlace()) await import(main.href);
else process.exitCode = 1;
