// The files of one load as texts that can be edited, and go back into the encodings that they had.
import { basename } from "node:path";
import { decodeText } from "../../assets/text.js";
import { isModulePath } from "../../script/data-script.js";
import { encoderOf } from "./encoding.js";
import { refuse } from "./refusal.js";
import { YamlText } from "./yaml-text.js";

/** Bytes, by the path that each file was asked for by. */
export type Scripts = ReadonlyMap<string, Uint8Array>;

export type Texts = ReadonlyMap<string, string>;

export const cannotWriteCode = (file: string): string =>
  `${basename(file)} is a module, and the studio cannot write code`;

export class ScriptTexts {
  private readonly texts = new Map<string, string>();

  constructor(private readonly scripts: Scripts) {}

  has(file: string): boolean {
    return this.scripts.has(file);
  }

  get(file: string): string {
    return this.texts.get(file) ?? decodeText(this.bytesOf(file));
  }

  set(file: string, text: string): void {
    if (text === decodeText(this.bytesOf(file))) this.texts.delete(file);
    else this.texts.set(file, text);
  }

  /** Makes one batch of edits. */
  edit(file: string, batch: (yaml: YamlText) => void): void {
    const yaml = new YamlText(this.get(file));
    batch(yaml);
    this.set(file, yaml.edited);
  }

  /** The texts that are no longer as they were loaded. */
  get changed(): Texts {
    return this.texts;
  }

  get changedBytes(): Scripts {
    const encoded = ([file, text]: [string, string]): [string, Uint8Array] => {
      const encode = encoderOf(this.bytesOf(file));
      const bytes = encode?.(text) ?? refuse(`${basename(file)} mixes text encodings. Save it as UTF-8 first`);
      if (decodeText(bytes) !== text)
        refuse(`the encoding of ${basename(file)} lacks a letter. Save it as UTF-8 first`);
      return [file, bytes];
    };
    return new Map([...this.texts].map(encoded));
  }

  /** All the files, changed or not. */
  get bytes(): Scripts {
    return new Map([...this.scripts, ...this.changedBytes]);
  }

  private bytesOf(file: string): Uint8Array {
    if (isModulePath(file)) refuse(cannotWriteCode(file));
    return this.scripts.get(file) ?? refuse(`${basename(file)} is not one of the script's files`);
  }
}
