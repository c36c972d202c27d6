import { spawnSync } from "node:child_process";

type Row = readonly (string | number)[];

export function printRow(row: Row): void {
  const cell = (value: string | number): string =>
    typeof value === "string" ? value : Number(value.toPrecision(3)).toLocaleString("en", { maximumFractionDigits: 6 });
  console.log(`| ${row.map(cell).join(" | ")} |`);
}

export function printHeader(header: readonly string[]): void {
  printRow(header);
  printRow(header.map(() => "---"));
}

export function printTable(header: readonly string[], rows: readonly Row[]): void {
  printHeader(header);
  for (const row of rows) printRow(row);
  console.log();
}

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

/** Whether a peer's program runs. If not, it says so. */
export function peerInstalled(program: string, debianPackage: string): boolean {
  if (!spawnSync(program, ["--version"]).error) return true;
  console.log(`Not measured: ${program} is not installed (Debian: ${debianPackage}).\n`);
  return false;
}
