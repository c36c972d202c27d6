// Unicode's line breaking (UAX #14). The build turns this module into one file (scripts/bundle.ts).
export { LineBreaker } from "linebreak";
