// The part of lowlight that is used, with highlight.js's 37 common languages. The build turns this module into one file.
export { common, createLowlight } from "lowlight";
