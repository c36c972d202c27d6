// A workbook's package: XML parts in a zip file, which name each other by relationships (ECMA-376, part 2).
import { posix } from "node:path";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { fileError, messageOf } from "../reading.js";
import { decodeText } from "../text.js";
import { SaxesParser, unzipSync } from "./libraries.js";

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Names come without their prefixes. `text` is all that an element holds after its last child. */
export interface Visitor {
  open?(name: string, attributes: Attributes, parent: string | undefined): void;
  close?(name: string, text: string, parent: string | undefined): void;
}

export interface Relationship {
  id: string;
  /** This is the last word of its type, such as "worksheet". */
  type: string;
  part: string;
}

const localName = (name: string): string => name.slice(name.indexOf(":") + 1);

export class Package {
  constructor(
    private readonly file: string,
    private readonly bytes: Uint8Array,
  ) {}

  /** Goes through a part's elements, and tells whether there is such a part. */
  visit(part: string, visitor: Visitor): boolean {
    try {
      const xml = this.unpack(part);
      if (xml) parse(decodeText(xml), visitor);
      return xml !== undefined;
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw fileError(this.file, `the workbook is cut off or damaged (${messageOf(error)})`);
    }
  }

  /** The package's own are those of the part "". */
  relationships(part: string): Relationship[] {
    const folder = posix.dirname(`/${part}`);
    const found: Relationship[] = [];
    this.visit(posix.join(folder, "_rels", `${posix.basename(part)}.rels`).slice(1), {
      open(name, { Id = "", Type = "", Target = "" }): void {
        if (name === "Relationship")
          found.push({ id: Id, type: posix.basename(Type), part: posix.resolve(folder, Target).slice(1) });
      },
    });
    return found;
  }

  private unpack(part: string): Uint8Array | undefined {
    const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
      if (name.replaceAll("\\", "/").toLowerCase() !== part.toLowerCase()) return false;
      if (originalSize <= LIMITS.sheetBytes) return true;
      throw fileError(this.file, `once unpacked, ${part} passes the limit of ${LIMITS.sheetBytes / 2 ** 20} MB.`);
    };
    return Object.values(unzipSync(this.bytes, { filter }))[0];
  }
}

function parse(xml: string, { open, close }: Visitor): void {
  const parser = new SaxesParser({ position: false });
  const names: string[] = [];
  let text = "";
  parser.on("opentag", (tag) => {
    const name = localName(tag.name);
    open?.(name, tag.attributes as Attributes, names.at(-1));
    names.push(name);
    text = "";
  });
  for (const event of ["text", "cdata"] as const) {
    parser.on(event, (more) => {
      text += more;
    });
  }
  parser.on("closetag", () => {
    const name = names.pop() as string;
    close?.(name, text, names.at(-1));
    text = "";
  });
  parser.write(xml).close();
}
