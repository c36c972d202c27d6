#!/usr/bin/env node
import { openBundle } from "./open-bundle.js";

await (await openBundle()).run(process.argv.slice(2));
