// The parts of libraries that read a workbook. The build turns this module into one file (scripts/bundle.ts).
export { unzipSync } from "fflate/browser";
export { format, getFormatFromId, getFormatInfo } from "numfmt";
export { SaxesParser } from "saxes";
