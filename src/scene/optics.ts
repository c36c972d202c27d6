export * from "./camera.js";
export * from "./light.js";
