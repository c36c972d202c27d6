// Picks a face of a collection, by its number or by any of its names.
import { basename } from "node:path";
import type * as hb from "harfbuzzjs";
import { InputError } from "../../base/errors.js";

/** OpenType's numbers for the entries of the `name` table. */
const NAME = { family: 1, style: 2, full: 4, postScript: 6, typographicFamily: 16 };

const plain = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, "");

/** In every language that the font has, English first. */
function namesOf(face: hb.Face, id: number): string[] {
  const languages = face.listNames().flatMap(({ nameId, language }) => (nameId === id ? language : []));
  const isEnglish = (language: string): number => Number(language.startsWith("en"));
  return languages.sort((a, b) => isEnglish(b) - isEnglish(a)).map((language) => face.getName(id, language));
}

export const fullNameOf = (face: hb.Face): string =>
  [NAME.full, NAME.postScript, NAME.family].flatMap((id) => namesOf(face, id))[0] ?? "";

export const familyNameOf = (face: hb.Face): string =>
  [NAME.typographicFamily, NAME.family].flatMap((id) => namesOf(face, id))[0] ?? "";

export function indexOfFace(faces: readonly hb.Face[], wanted: number | string, file: string): number {
  const index = typeof wanted === "number" ? wanted : indexOfName(faces, plain(wanted));
  if (faces[index]) return index;
  const list = faces.map((face, i) => `${i} "${fullNameOf(face)}"`).join(", ");
  throw new InputError(`${basename(file)} has no face ${JSON.stringify(wanted)}. Its faces are: ${list}.`);
}

/** A face's own name wins over its family's, which means the family's regular face. */
function indexOfName(faces: readonly hb.Face[], wanted: string): number {
  const names = faces.map((face) => {
    const style = plain(namesOf(face, NAME.style)[0] ?? "");
    const families = namesOf(face, NAME.family).map(plain);
    const own = [NAME.full, NAME.postScript].flatMap((id) => namesOf(face, id)).map(plain);
    return [
      [...own, ...families.map((family) => family + style)],
      style === "regular" ? families : [],
      [...families, ...namesOf(face, NAME.typographicFamily).map(plain)],
    ];
  });
  const matches = [0, 1, 2].map((rank) => names.findIndex((ranks) => ranks[rank].includes(wanted)));
  return matches.find((index) => index >= 0) ?? -1;
}
