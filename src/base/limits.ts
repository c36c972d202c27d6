/** Sizes well above real use. Past one, input is refused at once instead of exhausting the machine. */
export const LIMITS = {
  pictureSide: 16_384,
  picturePixels: 8192 * 8192,
  frames: 1_000_000,
  /** The scenes in one film. */
  scenes: 1000,
  /** The rows of one `--each`. */
  versions: 10_000,
  samples: 65_536,
  bounces: 64,
  /** The bytes in one script file. */
  scriptBytes: 16 * 2 ** 20,
  /** Numbers, words, lists and maps in one script, after aliases are expanded. */
  scriptValues: 5_000_000,
  /** The nodes in a script, after `use`, aliases and models are expanded. */
  nodes: 250_000,
  /** The keys in all of a script's nodes, after `use` and aliases are expanded. */
  keys: 1_000_000,
  /** The depth of nodes in nodes, parts in parts, and scripts in scripts. */
  nesting: 200,
  /** The size of any number in a script: far beyond any scene, and a few multiplied together stay finite. */
  number: 1e12,
  /** Characters in one expression. */
  expressionLength: 4096,
  /** The depth of brackets and operators in one expression. */
  expressionNesting: 100,
  /** The depth of operations in operations, counted through the names that they use. */
  expressionDepth: 500,
  /** Characters in a text that an expression joins. */
  expressionText: 100_000,
  /** The numbers and texts in one result. A list of lists can be far larger than the work that made it. */
  expressionItems: 1_000_000,
  /** Operations in all of a script's expressions, for all copies. */
  expressionSteps: 50_000_000,
  /** The bytes in one file of data, labels or subtitles. */
  dataBytes: 16 * 2 ** 20,
  /** The bytes in one sheet of a workbook, once it is unpacked. */
  sheetBytes: 128 * 2 ** 20,
  /** The rows in one table. */
  dataRows: 500_000,
  /** The cues in one map, or in one file of labels. */
  cues: 100_000,
  /** The triangles in one model file. */
  triangles: 10_000_000,
  /** The texels in one image. */
  texels: 16_384 * 16_384,
  /** The texels in one panorama or OpenEXR image. */
  floatTexels: 8192 * 4096,
  /** The pixels on a side of a video that is a texture. */
  videoSide: 8192,
  /** The linear pieces of one node's motion in one shutter. */
  motionPieces: 16_384,
  /** The bodies in one scene that are not fixed. */
  bodies: 10_000,
  /** The steps of one simulation. */
  simulationSteps: 1_000_000,
  /** Those steps, times those bodies. */
  bodySteps: 50_000_000,
  /** The steps for which bodies are moved by their keys, all together. */
  keyedSteps: 5_000_000,
  /** The particles in one scene. One that has several shapes counts once for each. */
  particles: 2_000_000,
  /** The colours of one node's particles. */
  particleColors: 256,
  /** The characters in one text, formula or caption. */
  characters: 20_000,
  /** The characters in one listing of code. */
  listing: 200_000,
  /** The bytes in one font, once it is unpacked. */
  fontBytes: 64 * 2 ** 20,
  /** The bytes in one SVG file, once it is unpacked. */
  svgBytes: 16 * 2 ** 20,
  /** The shapes in one SVG file that take their places from each other. */
  svgShapes: 5_000,
  /** The points in one drawing or outline, once its curves are cut into chords. */
  outlinePoints: 500_000,
  /** The points that a lathe or a tube goes through. */
  curvePoints: 10_000,
  /** The steps along each side of a surface. */
  surfaceSteps: 1_024,
  /** In one film. */
  sounds: 10_000,
  /** Of the part of one sound file that is decoded. */
  soundSeconds: 3 * 3600,
  /** In one video. */
  subtitleTracks: 64,
  /** In one track, or one file. */
  subtitles: 20_000,
} as const;
