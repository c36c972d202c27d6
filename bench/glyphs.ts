// Makes a bevelled solid of every Latin, Greek and Cyrillic letter of the shipped font, and fails if any has a flaw.
import { flawsOf, lettersOfInter } from "./support/glyphs.js";
import { printTable } from "./support/report.js";

export async function run(): Promise<void> {
  const letters = lettersOfInter();
  const flaws = [100, 900].map((weight) => ({ weight, found: letters.flatMap((letter) => flawsOf(letter, weight)) }));
  printTable(
    ["Weight", "Letters", "Flaws"],
    flaws.map(({ weight, found }) => [weight, `${letters.length}`, found.length]),
  );
  const all = flaws.flatMap(({ found }) => found);
  if (all.length > 0) throw new Error(all.join("\n"));
}
