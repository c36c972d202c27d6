import { LIMITS } from "../../base/limits.js";
import { formatCount } from "../../base/wording.js";
import { MAX_COORDINATE } from "../model.js";
import { NumberList } from "../obj/number-list.js";
import { Scanner } from "../obj/scanner.js";
import { quote } from "../text.js";

const LOWER_CASE = 32;
const SPACE = 32;

/** The corners of every triangle, of every solid in the file. */
export function parseTextStl(bytes: Uint8Array, file: string): Float32Array {
  const scanner = new Scanner(bytes, file);
  const positions = new NumberList(Float32Array);
  do {
    expect(scanner, "solid");
    scanner.nextLine();
    while (!accept(scanner, "endsolid")) {
      if (!accept(scanner, "facet")) refuse(scanner, 'facet" or "endsolid');
      if (positions.length === 9 * LIMITS.triangles) {
        scanner.fail(`the model passes the limit of ${formatCount(LIMITS.triangles)} triangles here`);
      }
      readFacet(scanner, positions);
    }
    scanner.nextLine();
  } while (toNextWord(scanner));
  return positions.view();
}

function readFacet(scanner: Scanner, positions: NumberList<Float32Array>): void {
  // The normal is skipped unread, since a face with no area has NaN there in any spelling.
  while (!accept(scanner, "outer")) {
    if (scanner.isDone || accept(scanner, "vertex")) refuse(scanner, "outer loop");
    while (scanner.byteAt(++scanner.at) > SPACE);
  }
  expect(scanner, "loop");
  for (let corner = 0; corner < 3; corner++) {
    expect(scanner, "vertex");
    for (let axis = 0; axis < 3; axis++) positions.push(scanner.number(MAX_COORDINATE));
  }
  expect(scanner, "endloop");
  expect(scanner, "endfacet");
}

function toNextWord(scanner: Scanner): boolean {
  while (!scanner.isDone && !scanner.hasMore()) scanner.nextLine();
  return !scanner.isDone;
}

/** Steps over a keyword, in either case, if it comes next. Some programs write "end solid" for "endsolid". */
function accept(scanner: Scanner, keyword: string): boolean {
  toNextWord(scanner);
  let { at } = scanner;
  for (let i = 0; i < keyword.length; i++) {
    if (i === 3 && scanner.byteAt(at) === SPACE) at++;
    if ((scanner.byteAt(at++) | LOWER_CASE) !== keyword.charCodeAt(i)) return false;
  }
  scanner.at = at;
  return true;
}

function expect(scanner: Scanner, keyword: string): void {
  if (!accept(scanner, keyword)) refuse(scanner, keyword);
}

function refuse(scanner: Scanner, expected: string): never {
  const at = Math.min(scanner.at, scanner.bytes.length);
  const word = scanner.wordAt(at);
  if (!toNextWord(scanner)) scanner.fail(`the file is cut off: "${expected}" should come next`, at);
  scanner.fail(`this is not valid STL: "${expected}" should come here, not ${quote(word)}`, at);
}
