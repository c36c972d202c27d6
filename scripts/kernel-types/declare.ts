// Turns a kernel's exports into TypeScript: one module for each layer, with what that layer's `kernel` folder defines.
import type { Class, DeclaredElement, Function as KernelFunction, Type } from "assemblyscript";
import type { KernelExports } from "./read-exports.js";

interface Layer {
  /** The other layers whose records it names. */
  uses: Set<string>;
  records: Map<string, string>;
  members: string[];
}

/** The path of a definition is `src/LAYER/kernel/...`. */
const layerOf = (element: DeclaredElement): string => element.file.internalName.split("/")[1];

/** Gives each layer's module. That of `top`, the entry's layer, holds all the others. */
export function declareExports({ functions, constants }: KernelExports, top: string): Map<string, string> {
  const layers = new Map<string, Layer>();
  const definitions = new Map<string, string>();

  function layerNamed(name: string): Layer {
    const layer = layers.get(name) ?? { uses: new Set(), records: new Map(), members: [] };
    layers.set(name, layer);
    return layer;
  }

  /** Declares a record in its own layer, and gives the name by which the layer `user` knows it. */
  function recordName(record: Class, user: string): string {
    const { name, internalName, typeParameterNodes } = record.prototype;
    const home = layerOf(record.prototype);
    const other = definitions.get(name) ?? internalName;
    if (other !== internalName) throw new Error(`JavaScript is given both ${other} and ${internalName}. Rename one.`);
    if (!definitions.has(name)) {
      definitions.set(name, internalName);
      const parameters = (typeParameterNodes ?? []).map((parameter) => parameter.name.text);
      // As in the kernel, an array of one record cannot stand for an array of its base.
      const generic = angled(parameters.map((parameter) => `in out ${parameter}`));
      const heritage = record.base && isOurs(record.base) ? ` extends ${recordName(record.base, home)}` : "";
      const brand = `readonly "${internalName}": [${parameters.join(", ")}];`;
      layerNamed(home).records.set(name, `export interface ${name}${generic}${heritage} {\n  ${brand}\n}`);
    }
    if (home !== user) layerNamed(user).uses.add(home);
    const elements = (record.typeArguments ?? []).map((type) => {
      const element = type.getClass();
      return element ? recordName(element, user) : `"${type}"`;
    });
    return `${home === user ? "" : `${home}.`}${name}${angled(elements)}`;
  }

  /** WebAssembly takes a boolean, but gives a number back. */
  function typeName(type: Type, user: string, bool: string): string {
    const record = type.getClass();
    if (record && isOurs(record)) return `Address<${recordName(record, user)}>`;
    if (type.isReference || type.isVectorValue) return "never";
    if (type.size === 0) return "void";
    if (type.isBooleanValue) return bool;
    return type.isLongIntegerValue ? "bigint" : "number";
  }

  function method(name: string, { prototype, signature }: KernelFunction): string {
    const layer = layerOf(prototype);
    const parameters = prototype.functionTypeNode.parameters.map(({ name, type }, index) => {
      // The compiler resolves the kernel's `Address` to `usize`, so the name is read as it was written.
      const isAddress = type.range.toString() === "Address";
      return `${name.text}: ${isAddress ? "Address" : typeName(signature.parameterTypes[index], layer, "boolean")}`;
    });
    return `${name}: (${parameters.join(", ")}) => ${typeName(signature.returnType, layer, "0 | 1")};`;
  }

  for (const [name, each] of functions) layerNamed(layerOf(each.prototype)).members.push(method(name, each));
  for (const [name, each] of constants) layerNamed(layerOf(each)).members.push(`${name}: { readonly value: number };`);
  for (const name of layers.keys()) if (name !== top) layerNamed(top).uses.add(name);
  return new Map([...layers].map(([name, layer]) => [name, moduleOf(layer)]));
}

/** The compiler's own classes, such as `Object` and `String`, are not records. */
const isOurs = (record: Class): boolean => !record.prototype.file.source.isLibrary;

const angled = (types: string[]): string => (types.length > 0 ? `<${types.join(", ")}>` : "");

function moduleOf({ uses, records, members }: Layer): string {
  const lower = [...uses].sort();
  return [
    'import type { Address } from "../base/address.js";',
    ...lower.map((layer) => `import type * as ${layer} from "../${layer}/kernel-types.js";`),
    ...lower.map((layer) => `export * from "../${layer}/kernel-types.js";`),
    ...records.values(),
    `export type Exports = ${lower.map((layer) => `${layer}.Exports & `).join("")}{`,
    ...members.map((member) => `  ${member}`),
    "};\n",
  ].join("\n");
}
