// These tables name the inputs of three networks: the denoiser's U-Net, the one that weighs neighbouring frames, and
// the one that decides which pixels get more samples. The inputs are in the order in which their first layers read
// them. The training code reads this file too, so a change here needs new weights.

/**
 * The denoiser's U-Net has these inputs for each pixel, after neighbouring frames have been blended into it. "Toned"
 * light is about what a display shows.
 */
export enum PixelInput {
  tonedRed,
  tonedGreen,
  tonedBlue,
  /** This is 1 / √(the pixel's number of samples), counting those of all the frames that were blended. */
  inverseRootCount,
  albedoRed,
  albedoGreen,
  albedoBlue,
  speed,
  normalAcross,
  normalUp,
  hasError,
  standardError,
  /** A contrast is the pixel's value minus the mean of the 3×3 pixels centred on it. */
  brightnessContrast,
  albedoContrast,
  depthContrast,
  /** This says how much the frames that were merged differ in brightness. */
  deviation,
}

/**
 * The network that weighs a neighbouring frame has these inputs for each cell of 4×4 pixels. A change is the
 * neighbour's value, less that of the frame being denoised.
 */
export enum TrustInput {
  /**
   * These four are changes in displayed light. The first three are means over the cell, and over the 3×3 and 7×7 cells
   * around it. The fourth is the cell's change minus the mean of all the frames' changes there.
   */
  change,
  changeOver3,
  changeOver7,
  changeFromMean,
  /**
   * A change is a frame's light minus that of the frame being denoised. A paired change is the mean of the changes of
   * the two frames equally far before and after it, so it is 0 for light that rises or falls at a steady rate.
   */
  pairedChange,
  pairedChangeOver3,
  meanChange,
  albedoChange,
  /**
   * These are the two frames' absolute differences in light, and in albedo and geometry. They are taken pixel by pixel
   * and then averaged over the cell, so noise does not cancel in them.
   */
  lightDifference,
  guideDifference,
  ownError,
  neighborError,
  /** This says how far the two frames' motion vectors disagree. */
  mismatch,
  isInside,
  speed,
  /** This says how far the surface lies from the centre of the neighbouring frame's pixel. */
  offCenter,
  normalChange,
  brightness,
  framesApart,
  inverseRootCount,
}

/**
 * The sampling map is the network that decides which pixels get more samples. It has these inputs for each pixel. Those
 * named "far" are measured over the 9×9 pixels around it, and the rest over 3×3. Both leave out the pixel itself.
 */
export enum MapInput {
  /**
   * Each contrast is the variance of light, albedo or normal from pixel to pixel. The sample variance is the variance
   * of light among the samples within one pixel.
   */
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
  /** This is the share of the samples that met metal or glass first. */
  mirroring,
  speed,
  /** This is the share of the samples that met a surface, rather than the background. */
  coverage,
  /**
   * The last four inputs are the same for every pixel: the `samples` setting, the size of a pixel's first batch of
   * samples, the number of frames that the denoiser blends, and whether it blends them while the camera moves.
   */
  samples,
  firstSamples,
  period,
  pans,
}
