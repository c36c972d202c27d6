// The parts of libraries that read XML and CSS. The build turns this module into one file (scripts/bundle.ts).
export { calc } from "@csstools/css-calc";
export { color, serializeRGB } from "@csstools/css-color-parser";
export {
  type ComponentValue,
  isFunctionNode,
  isSimpleBlockNode,
  parseListOfComponentValues,
} from "@csstools/css-parser-algorithms";
export { isTokenComment, tokenize } from "@csstools/css-tokenizer";
export { compile, type Options as SelectOptions } from "css-select";
export { parse as parseSelectors, type Selector, stringify as stringifySelectors } from "css-what";
export { SaxesParser } from "saxes";
