// The part of Sucrase that is used. The build turns this module into one file (scripts/bundle.ts).
export { transform } from "sucrase";
