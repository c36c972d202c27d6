// An SVG file as a tree, and back.
import { decodeHTMLStrict } from "entities/decode";
import { InputError } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { SaxesParser } from "../libraries/css.js";

export interface XmlElement {
  name: string;
  attributes: Record<string, string | undefined>;
  children: (XmlElement | string)[];
  /** Only the elements that were read from the file have one. */
  parent?: XmlElement;
}

/** As in resvg. */
export const MOST_DEPTH = 1024;
export const NAMESPACE = "http://www.w3.org/2000/svg";

export const element = (
  name: string,
  attributes: XmlElement["attributes"],
  children: XmlElement["children"] = [],
): XmlElement => ({ name, attributes, children });

export const isElement = (child: XmlElement | string): child is XmlElement => typeof child !== "string";

export const textOf = (node: XmlElement | string): string =>
  isElement(node) ? node.children.map(textOf).join("") : node;

export function descendantsOf(node: XmlElement, list: XmlElement[] = []): XmlElement[] {
  list.push(node);
  for (const child of node.children) if (isElement(child)) descendantsOf(child, list);
  return list;
}

export const unreadable = (why: string): InputError => new InputError(`the SVG cannot be read: ${why}.`);

/** Markup that is copied from a web page has no namespaces, and has HTML's entities. Both are accepted. */
export function parseXml(text: string, file: string, notes: Set<string>): XmlElement {
  const uncommented = text.replace(/<!--.*?-->/gs, (comment) => comment.replace(/./g, " "));
  const start = /<([\w.-]+:)?svg(?=[\s/>]|$)/.exec(uncommented);
  if (!start) throw new InputError(text.trim() ? "this is not an SVG: it has no <svg> element." : "the file is empty.");
  const [head, prefix = ""] = [uncommented.slice(0, start.index), start[1]];
  if (head.includes("<?xml-stylesheet")) notes.add("The style sheet that xml-stylesheet names is not read.");

  const parser = new SaxesParser();
  const fail = (why: string): never => {
    const location = { file, line: parser.line + head.split("\n").length - 1 };
    throw new InputError({ message: `the SVG cannot be read: ${why}.`, location });
  };
  const top = element("", {});
  const open = [top];
  parser.ENTITIES = entitiesOf(head, notes, fail);
  parser.on("error", ({ message }) => fail(message.replace(/^\d+:\d+: |\.$/g, "")));
  parser.on("opentag", ({ name, attributes }) => {
    const node = element(prefix && name.startsWith(prefix) ? name.slice(prefix.length) : name, { ...attributes });
    // The prefix of XLink is the file's own choice, and a plain `href` wins over it.
    const link = attributes.href ?? Object.entries(attributes).find(([key]) => key.endsWith(":href"))?.[1];
    if (link !== undefined) node.attributes.href = link.trim();
    if (open.length > 1) node.parent = open[open.length - 1];
    open[open.length - 1].children.push(node);
    if (open.push(node) > MOST_DEPTH) fail(`its elements are nested more than ${MOST_DEPTH} deep`);
  });
  parser.on("closetag", () => open.pop());
  for (const event of ["text", "cdata"] as const) parser.on(event, (part) => open[open.length - 1].children.push(part));
  parser.write(text.slice(start.index).replace(/[\0\cZ]+$/, "")).close();
  return top.children.filter(isElement)[0];
}

function entitiesOf(head: string, notes: Set<string>, fail: (why: string) => never): Record<string, string> {
  const declared = new Map<string, string>();
  let length = 0;
  function lookUp(name: string): string | undefined {
    const value = declared.get(name) ?? decodeHTMLStrict(`&${name};`);
    length += value.length;
    if (length > LIMITS.svgBytes) fail("with its entities written out, it is too large");
    if (declared.get(name)?.includes("<")) notes.add(`The elements in the entity "&${name};" are left out.`);
    return value === `&${name};` ? undefined : value;
  }
  for (const [, name, , value] of head.matchAll(/<!ENTITY\s+(\S+)\s+(["'])(.*?)\2/gs)) {
    declared.set(
      name,
      value.replace(/&([^\s&;]+);/g, (whole, inner) => lookUp(inner) ?? whole),
    );
  }
  return new Proxy({}, { get: (_, name) => lookUp(String(name)) });
}

const escaped = (text: string): string => text.replace(/[<>&"]/g, (character) => `&#${character.charCodeAt(0)};`);

export function serialize(node: XmlElement | string): string {
  if (!isElement(node)) return escaped(node);
  let tag = node.name;
  for (const [name, value] of Object.entries(node.attributes)) {
    if (value !== undefined) tag += ` ${name}="${escaped(value)}"`;
  }
  return `<${tag}>${node.children.map(serialize).join("")}</${node.name}>`;
}
