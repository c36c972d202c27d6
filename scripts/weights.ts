/** Training writes these files. The build copies them into dist/. */
export const WEIGHTS = ["src/film/denoiser.bin", "src/render/sampling-map.bin"];
