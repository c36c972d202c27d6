// The part of d3-format that is used. The build turns this module into one file (scripts/bundle.ts).
export { format, formatSpecifier } from "d3-format";
