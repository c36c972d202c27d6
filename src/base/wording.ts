import { distance } from "fastest-levenshtein";

const LONGEST_QUOTE = 60;

/** Writes a user's value short enough for a message and on one line. */
export function show(value: unknown): string {
  if (typeof value === "number") {
    if (Number.isNaN(value)) return ".nan";
    return Number.isFinite(value) ? String(value) : `${value < 0 ? "-" : ""}.inf`;
  }
  if (Array.isArray(value)) return value.length === 0 ? "an empty list" : `a list of ${value.length}`;
  if (value === null || value === undefined) return "nothing";
  if (typeof value === "object") return "a map";
  const isLong = typeof value === "string" && value.length > LONGEST_QUOTE;
  return JSON.stringify(isLong ? `${value.slice(0, LONGEST_QUOTE)}...` : value);
}

/** Puts commas between thousands. `toLocaleString` would cost every start the loading of its locale data. */
export const formatCount = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ",");

/** Joins words as "a, b or c". */
export function either(words: readonly string[]): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${words.at(-1)}`;
}

/** Removes differences of case, of full-width letters, and of how accents are stored, so that names can be compared. */
const folded = (word: string): string => (/\P{ASCII}/u.test(word) ? word.normalize("NFKC") : word).toLowerCase();

/** Returns the known name that a slip of the hand could have turned into `name`. */
export function nearest(name: string, known: Iterable<string>): string | undefined {
  const typed = folded(name);
  // Joining words another way, as in easeInOut for ease-in-out, counts as half a slip.
  const joined = (word: string): string => word.replace(/[-_ ]/g, "");
  const typedJoined = joined(typed);
  const letters = (word: string): string => [...word].sort().join("");
  let best: string | undefined;
  let least = Math.max(1, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const lower = folded(candidate);
    if (lower !== typed && joined(lower) === typedJoined && least > 0.5) [best, least] = [candidate, 0.5];
    if (Math.abs(lower.length - typed.length) >= least) continue;
    let slips = distance(typed, lower);
    // Two letters swapped are one slip, though they are two edits.
    if (slips === 2 && letters(typed) === letters(lower)) slips = 1;
    if (slips < least) [best, least] = [candidate, slips];
  }
  return best;
}

/** A sentence that offers the near name, or nothing. */
export function suggestion(name: string, known: Iterable<string>): string | undefined {
  const near = nearest(name, known);
  if (near === undefined) return undefined;
  if (near !== name && near.normalize() === name.normalize()) {
    return `Did you mean ${show(near)}? It looks the same, but its accents are stored another way. Copy it from here.`;
  }
  const isCase = near.toLowerCase() === name.toLowerCase();
  return `Did you mean ${show(near)}?${isCase ? " Letter case matters." : ""}`;
}

/** Words the error for a name that should have been defined under the top-level field `section`. */
export function unknownName(kind: string, name: string, section: string, known: Iterable<string>): string {
  return `No ${kind} is named ${show(name)}. ${suggestion(name, known) ?? `Define it under "${section}".`}`;
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? "" : "s"}`;
