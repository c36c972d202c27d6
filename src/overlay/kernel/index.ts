// JavaScript calls these functions to describe an overlay and to have it drawn.

export { forgetTiles, newCanvas } from "./canvas";
export { addFill, beginLayer, blendLayer, maskWithLayer, newDrawing, newOutline } from "./drawing";
export { newOverlayImage } from "./image";
export { abandonOverlay, newOverlayJob } from "./overlay-job";
export { newRamp } from "./ramp";
