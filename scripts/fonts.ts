// The fonts that ship, each with its licence.
import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { brotliCompressSync, constants } from "node:zlib";

const FONTS = {
  Inter: ["inter-ui/variable/InterVariable.woff2", "inter-ui/LICENSE.txt"],
  JetBrainsMono: [
    "@fontsource-variable/jetbrains-mono/files/jetbrains-mono-latin-wght-normal.woff2",
    "@fontsource-variable/jetbrains-mono/LICENSE",
  ],
};

const NEW_CM = "@mathjax/mathjax-newcm-font";
const NEW_CM_PARTS = `latin latin-b latin-i latin-bi greek cyrillic symbols symbols-b-i accents accents-b-i
  sans-serif sans-serif-r monospace monospace-l`.split(/\s+/);
const STYLES = ["normal", "bold", "italic", "bold-italic", "sans-serif", "monospace"];
/** Latin with its accents, Greek, Cyrillic, punctuation, currencies and signs such as ™. */
const RUNNING_TEXT =
  /[\u00a1-\u021b\u0384-\u03ce\u0400-\u045f\u0490\u0491\u1e9e-\u1ef9\u2010-\u203a\u20a0-\u20bf\u2100-\u2122]/;

/** They are unpacked, so that they load at once. */
export async function writeFonts(): Promise<void> {
  const { woff2Decode } = await import("woff-lib/woff2/decode");
  mkdirSync("dist/fonts", { recursive: true });
  for (const [name, [file, licence]] of Object.entries(FONTS)) {
    writeFileSync(`dist/fonts/${name}.ttf`, await woff2Decode(new Uint8Array(readFileSync(`node_modules/${file}`))));
    copyFileSync(`node_modules/${licence}`, `dist/fonts/${name}.LICENSE.txt`);
  }
  await writeMoreLetters();
  await writeFaces();
}

/** For src/outlines/shipped-faces.ts: ASCII, and the signs of axes' labels, at the regular weight. */
async function writeFaces(): Promise<void> {
  const { faceOf } = await import("../src/outlines/extrude.js");
  const { fill } = await import("../src/outlines/region.js");
  const { FACES_FILE, packFace } = await import("../src/outlines/shipped-faces.js");
  const { layOut } = await import("../src/outlines/text/layout.js");
  const { Typeface } = await import("../src/outlines/text/typeface.js");
  const { centeredContours } = await import("../src/outlines/typeset.js");
  const { SHIPPED_FONTS } = await import("../src/scene/font.js");
  const letters = [...Array.from({ length: 94 }, (_, i) => String.fromCharCode(33 + i)), "−", "×"];
  const glyphs = SHIPPED_FONTS.flatMap((name) => {
    const fonts = [Typeface.shipped(name).at()];
    return letters.flatMap((letter) => layOut(letter, fonts, { align: "left", spacing: 0, lineHeight: 1 }).glyphs);
  });
  const faces = glyphs
    .map(({ outline }) => centeredContours(outline))
    .map((each) => packFace(each, faceOf(fill(each))));
  writeFileSync(FACES_FILE, JSON.stringify(Object.fromEntries(faces)));
}

/** For src/outlines/tex/more-letters.ts. The whole font is 50 MB. TypeScript has the text of the Apache licence. */
async function writeMoreLetters(): Promise<void> {
  const { MathJaxNewcmFont } = await import(`${NEW_CM}/js/svg.js`);
  const font = new MathJaxNewcmFont();
  for (const part of NEW_CM_PARTS) {
    await import(`${NEW_CM}/js/svg/dynamic/${part}.js`);
    MathJaxNewcmFont.dynamicFiles[part].setup(font);
  }
  const letters: Record<string, Record<number, [number, string]>> = {};
  for (const style of STYLES) {
    letters[style] = {};
    for (let code = 0; code < 0x2200; code++) {
      const letter = font.variant[style].chars[code];
      const isOwn = style === "normal" || letter !== font.variant.normal.chars[code];
      if (!RUNNING_TEXT.test(String.fromCodePoint(code)) || !isOwn || !letter?.[3]?.p) continue;
      letters[style][code] = [letter[2], `M${letter[3].p}Z`];
    }
  }
  const params = { [constants.BROTLI_PARAM_QUALITY]: 6 };
  writeFileSync("dist/fonts/NewComputerModern.json.br", brotliCompressSync(JSON.stringify(letters), { params }));
  const credit = `Glyphs of New Computer Modern, by Antonis Tsolomitis, as the MathJax Consortium ships them in ${NEW_CM}.`;
  const licence = readFileSync("node_modules/typescript/LICENSE", "utf8");
  writeFileSync("dist/fonts/NewComputerModern.LICENSE.txt", `${credit}\n\n${licence}`);
}
