// The decoders alone. The build turns this module into one file (scripts/bundle.ts).
export { woffDecode } from "woff-lib/woff/decode";
export { woff2Decode } from "woff-lib/woff2/decode";
