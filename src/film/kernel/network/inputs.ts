// These tables name the inputs of the three networks, in the order in which their first layers read them. The training
// code reads this file too, so a change here needs new weights.

/** The U-Net has these inputs for each pixel of the merged frames. "Toned" light is about what a display shows. */
export enum PixelInput {
  tonedRed,
  tonedGreen,
  tonedBlue,
  /** This is 1 over the root of the pixel's samples in all the frames that were merged. */
  inverseRootCount,
  albedoRed,
  albedoGreen,
  albedoBlue,
  speed,
  normalAcross,
  normalUp,
  hasError,
  standardError,
  /** A contrast is the difference from the mean of the 3×3 pixels around. */
  brightnessContrast,
  albedoContrast,
  depthContrast,
  /** This says how much the frames that were merged differ in brightness. */
  deviation,
}

/** The network that judges a neighbour has these inputs for each cell. A change is the neighbour's, less the frame's. */
export enum TrustInput {
  /** These are changes in toned light: in the cell, over 3×3 and 7×7 cells, and from the window's mean. */
  change,
  changeOver3,
  changeOver7,
  changeFromMean,
  /** These two are averaged with the opposite neighbour's, in which a steady change cancels. */
  pairedChange,
  pairedChangeOver3,
  meanChange,
  albedoChange,
  /** These two are found pixel by pixel and then averaged, so noise does not cancel in them. */
  lightDifference,
  guideDifference,
  ownError,
  neighborError,
  /** This says how far the two frames' motion vectors disagree. */
  mismatch,
  isInside,
  speed,
  /** This says how far the surface lies from the centre of the neighbour's pixel. */
  offCenter,
  normalChange,
  brightness,
  framesApart,
  inverseRootCount,
}

/** The sampling map has these inputs for each pixel. "Far" ones cover 9×9 pixels, and the rest 3×3, less the pixel. */
export enum MapInput {
  /** The first three are variances from pixel to pixel, and the fourth is that of the samples within a pixel. */
  farLightContrast,
  farAlbedoContrast,
  farNormalContrast,
  farSampleVariance,
  farBrightness,
  farBrightnessVariance,
  farBounceVariance,
  farGlossySquared,
  lightContrast,
  albedoContrast,
  normalContrast,
  sampleVariance,
  brightness,
  brightnessVariance,
  bounceVariance,
  glossySquared,
  farMover,
  farMovingShadow,
  farMovingMetal,
  farBounces,
  mover,
  movingShadow,
  movingMetal,
  bounces,
  roughness,
  /** This is the share of metal and glass. */
  mirroring,
  speed,
  /** This is the share that is not background. */
  coverage,
  /** The last four are the same all over the frame. */
  samples,
  firstSamples,
  period,
  pans,
}
