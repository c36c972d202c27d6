// JavaScript calls these functions of the film's kernel.

export { addBloom } from "./bloom";
export { addDenoising, newDenoiser } from "./denoise";
export { BLOCK, CONTEXT } from "./denoise/crop";
export { offsetOfSlot, SLOTS } from "./denoise/workspace";
export { addExactColors } from "./exact-colors";
export { addExposure } from "./expose";
export { newFilm } from "./film";
export { startNoiseMarks } from "./noise";
export { addPatchList } from "./patches";
export { newPlane, planeRow } from "./plane";
export { addQuantization } from "./quantize";
export { abandonSteps, newStepList } from "./steps";
export { addToneMapping } from "./tone-mapping";
export { startVideoMarks } from "./video-marks";
