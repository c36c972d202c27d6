// Writes the manual's copy of the page that `keyray help script` prints.
import { writeFileSync } from "node:fs";
import { languagePage } from "../src/script/language-page.js";

writeFileSync("docs/language.md", languagePage());
