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
  speed,
  albedoRed,
  albedoGreen,
  albedoBlue,
  /** This is 1 if the standard error was measured, and 0 if it is a guess. */
  hasError,
  normalAcross,
  normalUp,
  /** This is 1 if each sample was weighed into the pixels around it too, so that neighbours share their noise. */
  usesFilmTiles,
  /** Blending the frames left this share of one frame's noise. */
  noiseLeft,
  /**
   * These four are logarithms, so that what holds at few samples carries over to many. The count is that of all the
   * frames that were blended, and the deviation says how much those frames differ in brightness.
   */
  inverseRootCount,
  standardError,
  deviation,
  /** This is the size of the difference in brightness between the frame's own pixel and the blend. */
  ownDifference,
  /** A contrast is the pixel's value minus the mean of the 3×3 pixels centred on it. */
  brightnessContrast,
  albedoContrast,
  depthContrast,
  errorContrast,
  /** A score is a contrast in light over the standard error around the pixel, with a soft limit. */
  redScore,
  greenScore,
  blueScore,
  /** This is the logarithm of the mean standard error of the 3×3 pixels. */
  nearbyError,
}

/**
 * The network that weighs a neighbouring frame has these inputs for each cell of 4×4 pixels. A change is the
 * neighbour's value, less that of the frame being denoised. The inputs up to `brightness` are given as logarithms.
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
   * A paired change is the mean of the changes of the two frames equally far before and after the one being denoised,
   * so it is 0 for light that rises or falls at a steady rate.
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
  normalChange,
  ownInverseRootCount,
  neighborInverseRootCount,
  brightness,
  /** This says how far the two frames' motion vectors disagree. */
  mismatch,
  isInside,
  speed,
  /** This says how far the surface lies from the centre of the neighbouring frame's pixel. */
  offCenter,
  framesApart,
  usesFilmTiles,
  /** This is 1 if the window has the frame that is as far away on the other side. */
  isPaired,
  /** This is 1 if some pixels have only one sample, and so an error that is guessed from the pixels around. */
  hasSingleSamples,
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
   * The last four inputs are the same for every pixel: the `samples` setting, the number of frames that the denoiser
   * blends, whether each sample is weighed into the pixels around it, and whether the camera moves as they are blended.
   */
  samples,
  period,
  usesFilmTiles,
  pans,
}
