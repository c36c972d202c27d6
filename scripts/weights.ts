/** What training writes, for each filter. The build copies them into dist/. */
export const WEIGHTS = ["box", "gaussian"].flatMap((filter) => [
  `src/film/denoiser-${filter}.bin`,
  `src/render/sampling-map-${filter}.bin`,
]);
