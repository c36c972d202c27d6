// An SVG file with all that resvg needs in order to draw it.
import { loadSharp } from "../../base/sharp.js";
import { bytesIn, shortened } from "./css/values.js";
import { Resolver } from "./resolve.js";
import { plainText } from "./simplify.js";
import { parseXml, serialize, type XmlElement } from "./xml.js";

export interface Document {
  root: XmlElement;
  fonts: Uint8Array[];
}

interface Picture {
  url: string;
  aspect: number;
}

const MOST_NESTING = 4;

/** Adds to `notes` whatever is not understood. `nesting` counts the drawings that this one is a picture in. */
export async function readDocument(text: string, file: string, notes: Set<string>, nesting = 0): Promise<Document> {
  const { root, texts, pictures, sheet } = new Resolver(parseXml(text, file, notes), notes);
  const known = new Map<string, Picture | undefined>();
  for (const { name, attributes } of pictures) {
    const { href = "" } = attributes;
    if (!known.has(href)) known.set(href, await pictureIn(href, file, notes, nesting));
    const picture = known.get(href);
    attributes.href = picture?.url;
    if (name !== "image") continue;
    // A side that is not given keeps the picture's proportions.
    if (picture && attributes.width) attributes.height ??= `${Number(attributes.width) / picture.aspect}`;
    if (picture && attributes.height) attributes.width ??= `${Number(attributes.height) * picture.aspect}`;
  }
  const fonts = texts.length > 0 ? await (await import("./fonts.js")).chooseFonts(texts, sheet, notes) : [];
  return { root, fonts };
}

/** Gives a picture in a form that resvg reads. resvg would skip a damaged one, and draw a turned photo on its side. */
async function pictureIn(
  href: string,
  file: string,
  notes: Set<string>,
  nesting: number,
): Promise<Picture | undefined> {
  const bytes = bytesIn(href);
  if (!bytes) {
    if (href) notes.add(`The picture "${shortened(href)}" is left out, since it is not inside the file.`);
    return undefined;
  }
  try {
    // Only these reach sharp, which would also take SVG, a format that can name other files.
    if (/^(\x89PNG|\xff\xd8\xff|GIF8|RIFF.{4}WEBP|.{4}ftypavif)/s.test(bytes.toString("latin1", 0, 12))) {
      const png = loadSharp()(bytes, { failOn: "error" }).rotate().png({ compressionLevel: 1 });
      const { data, info } = await png.toBuffer({ resolveWithObject: true });
      return { url: `data:image/png;base64,${data.toString("base64")}`, aspect: info.width / info.height };
    }
    if (nesting < MOST_NESTING) {
      const { root, fonts } = await readDocument(bytes.toString(), file, notes, nesting + 1);
      const plain = Buffer.from(plainText(serialize(root), fonts)).toString("base64");
      const { width = 1, height = 1 } = root.attributes;
      return { url: `data:image/svg+xml;base64,${plain}`, aspect: Number(width) / Number(height) };
    }
  } catch {
    // The note below says so.
  }
  notes.add(`A picture inside it cannot be read, and is left out: "${href.slice(0, 30)}...".`);
  return undefined;
}
