import type { VideoFormat } from "./output.js";

/** The three-letter codes of ISO 639-2 for the languages that also have a two-letter one. */
const CODES = `aar abk afr aka amh ara arg asm ava ave aym aze bak bam bel ben bis bod bos bre bul cat ces cha che chu chv
  cor cos cre cym dan deu div dzo ell eng epo est eus ewe fao fas fij fin fra fry ful gla gle glg glv grn guj hat hau heb
  her hin hmo hrv hun hye ibo ido iii iku ile ina ind ipk isl ita jav jpn kal kan kas kat kau kaz khm kik kin kir kom kon
  kor kua kur lao lat lav lim lin lit ltz lub lug mah mal mar mkd mlg mlt mon mri msa mya nau nav nbl nde ndo nep nld nno
  nob nor nya oci oji ori orm oss pan pli pol por pus que roh ron run rus sag san sin slk slv sme smo sna snd som sot spa
  sqi srd srp ssw sun swa swe tah tam tat tel tgk tgl tha tir ton tsn tso tuk tur twi uig ukr urd uzb ven vie vol wln wol
  xho yid yor zha zho zul`;

/** ffmpeg turns a code into QuickTime's number for it by a list with these spellings. */
const IN_QUICKTIME: Readonly<Record<string, string>> = {
  deu: "ger",
  ell: "gre",
  fas: "per",
  isl: "ice",
  nld: "dut",
  swe: "sve",
  zho: "chi",
};

/** The code by which a video names the language of a tag such as `pt-BR`, if it has one. */
export function languageCode(tag: string, format: VideoFormat): string | undefined {
  const [given] = tag.match(/^[a-z]{2,3}(?=$|[-_])/i) ?? [];
  if (!given) return undefined;
  const { language } = new Intl.Locale(given);
  const known = CODES.split(/\s+/).find((code) => new Intl.Locale(code).language === language);
  const code = known ?? (given.length === 3 ? given.toLowerCase() : undefined);
  return code && format === "mov" ? (IN_QUICKTIME[code] ?? code) : code;
}
