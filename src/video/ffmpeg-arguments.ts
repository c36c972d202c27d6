// Everything here must work from ffmpeg 4.1 (2018) on.
import { availableParallelism } from "node:os";
import { fileArgument, fileInput, QUIET, words } from "../media/arguments.js";
import { exactRate } from "../scene/timing.js";
import { SAMPLE_RATE } from "../sound/decode.js";
import { colorFilters } from "./color-filters.js";
import { trackClock } from "./fragmented-mp4.js";
import type { SideTracks } from "./side-tracks.js";
import type { PictureSpec, VideoSpec } from "./video-spec.js";
import { takesYuv420 } from "./yuv420.js";

/** Browsers slow a GIF right down when its frames last under two hundredths of a second. */
export const MAX_GIF_FPS = 50;

/** The values are sRGB's. Apple's players would show them too bright under BT.709's own transfer function. */
const COLOR_TAGS = words("-colorspace bt709 -color_primaries bt709 -color_trc iec61966-2-1 -color_range tv");

/** The output does not name this ffmpeg or draw random ids. */
const REPEATABLE = words("-fflags +bitexact");
const FRAGMENTS = "-movflags empty_moov+default_base_moof+frag_keyframe+write_colr";

const X264 = [
  // Left to itself, x264 rounds away the faint steps of a gradient.
  "trellis=0:deadzone-intra=0",
  // All segments share the first one's parameter sets.
  "stitchable=1",
  // It states the rate that it is given, which ffmpeg would round.
  "force-cfr=1",
].join(":");

/** What a segment shows: one frame that is held, motion with no traced node in it, or any other motion. */
export const SEGMENT_KINDS = ["held", "flat", "moving"] as const;
export type SegmentKind = (typeof SEGMENT_KINDS)[number];

/** The faint steps of colour are the first to be rounded away. */
const THOROUGH = "chroma-qp-offset=-6";

/**
 * In flat graphics nearly every block stands still, and x264 tries that first only when its search is this light. It then no
 * longer takes 2 from the chroma offset, which is among the parameters that all segments share.
 */
const LIGHT = "chroma-qp-offset=-8:subme=1:me=dia:weightp=1:mixed-refs=0:b-adapt=0:scenecut=0:rc-lookahead=10";

/** A frame that is held is worth more bits than one that passes, and its encoder cannot see that it is. */
const CODECS = {
  mp4: {
    video: "-c:v libx264",
    quality: { moving: "-crf 17", held: "-crf 7" },
    // The fast coder is the default of the packaged ffmpeg. Later ones take nearly twice as long by default.
    audio: "-c:a aac -b:a 192k -aac_coder fast",
    muxer: "-movflags +faststart",
  },
  webm: {
    video: "-c:v libvpx-vp9 -b:v 0 -cpu-used 3 -auto-alt-ref 0",
    quality: { moving: "-crf 20", held: "-crf 20" },
    audio: "-c:a libopus -b:a 160k",
    muxer: "",
  },
  mov: {
    video: "-c:v prores_ks -profile:v 4444 -vendor apl0",
    quality: { moving: "-qscale:v 4", held: "-qscale:v 4" },
    audio: "-c:a pcm_s16le",
    muxer: "-movflags +faststart+write_colr",
  },
};

function codecOf({ format }: Pick<PictureSpec, "format">): (typeof CODECS)[keyof typeof CODECS] {
  if (format === "gif") throw new Error("A GIF is not made of packets.");
  return CODECS[format];
}

/** Raw frames on standard input into a segment on standard output. */
export function segmentArguments(spec: PictureSpec, kind: SegmentKind): string[] {
  const isHold = kind === "held";
  const search = kind === "flat" ? LIGHT : THOROUGH;
  const { video, quality } = codecOf(spec);
  const pixels = takesYuv420(spec) ? "yuv420p" : "rgba";
  // An encoder's bytes depend on its threads, so their count must show among the arguments.
  const threads = isHold ? 1 : Math.min(16, Math.ceil(1.5 * availableParallelism()));
  return [
    ...[...QUIET, ...rateOption(spec), ...words(`-f rawvideo -pix_fmt ${pixels} -s ${spec.size.join("x")} -i pipe:0`)],
    ...["-vf", colorFilters(spec), ...words(`${video} ${isHold ? quality.held : quality.moving} -threads ${threads}`)],
    ...(spec.format === "mp4" ? ["-x264-params", `${X264}:${search}:fps=${exactRate(spec.fps).join("/")}`] : []),
    ...[...COLOR_TAGS, ...REPEATABLE, ...clockOption(spec), ...words(spec.format === "webm" ? "" : FRAGMENTS)],
    ...["-f", spec.format, "pipe:1"],
  ];
}

/** A stream of segments on standard input, and the other tracks, into a video. */
export function joinArguments(spec: VideoSpec, sides: SideTracks, path: string): string[] {
  const { audio, muxer } = codecOf(spec);
  const { mix, soundDelay, subtitles, chapters } = sides;
  const isWebm = spec.format === "webm";
  const inputs = [words(`-probesize 32 -f ${isWebm ? "matroska" : "mov"} -i pipe:0`)];
  /** Gives the input's number. */
  const input = (options: string, file: string): number => inputs.push([...words(options), ...fileInput(file)]) - 1;
  const tracks = words(`-map 0:v -c:v copy ${isWebm && spec.alpha ? "-metadata:s:v alpha_mode=1" : ""}`);
  if (mix) {
    const samples = `-itsoffset ${soundDelay} -f f32le -ar ${SAMPLE_RATE} -ac ${mix.channels}`;
    tracks.push(...words(`-map ${input(samples, mix.path)} ${audio}`));
  }
  for (const [index, { path, language, name }] of subtitles.entries()) {
    tracks.push(
      ...words(`-map ${input(isWebm ? "-f webvtt" : "-f mov", path)} -c:s copy ${isWebm ? "" : "-tag:s tx3g"}`),
    );
    const tags = [`language=${language}`, ...(name ? [`${isWebm ? "title" : "handler_name"}=${name}`] : [])];
    tracks.push(...tags.flatMap((tag) => [`-metadata:s:s:${index}`, tag]), `-disposition:s:${index}`, "0");
  }
  tracks.push("-map_chapters", String(chapters ? input("-f ffmetadata", chapters) : -1));
  return [
    ...[...QUIET, ...inputs.flat(), ...tracks, ...words("-map_metadata:g -1 -map_metadata:s -1")],
    ...[...COLOR_TAGS, ...REPEATABLE, ...clockOption(spec), ...words(muxer), "-f", spec.format, fileArgument(path)],
  ];
}

/** PNG frames on standard input into the 256 colours that suit them best, on standard output. */
export function paletteArguments(spec: PictureSpec): string[] {
  return [...pngInput(spec), ...words("-vf palettegen -c:v png -f image2pipe pipe:1")];
}

/** PNG frames on standard input, and the input of their palette, into a GIF on standard output. */
export function gifArguments(spec: PictureSpec, palette: readonly string[]): string[] {
  const rate = spec.fps > MAX_GIF_FPS ? `fps=${MAX_GIF_FPS}:eof_action=pass` : "null";
  // An ordered dither stands still where the picture does, so the GIF neither crawls nor swells.
  const graph = `[0:v]${rate}[frames];[frames][1:v]paletteuse=dither=bayer:bayer_scale=4`;
  return [
    ...[...pngInput(spec), "-f", "png_pipe", ...palette, "-filter_complex", graph],
    // Storing only what changed would leave the last frame showing through a transparent one.
    ...(spec.alpha ? words("-gifflags 0") : []),
    ...words("-loop 0 -f gif pipe:1"),
  ];
}

/** Decodes a whole video, and reports the count of frames on standard output. */
export function readBackArguments(path: string, fps: number): string[] {
  // Times that round to one value would be reported as a fault, so the frames are set whole seconds apart.
  const spread = `setpts=N*${Math.ceil(1 / fps)}/TB`;
  // Deblocking finds no faults, and takes much of the time.
  return [
    ...QUIET,
    "-skip_loop_filter",
    "all",
    ...fileInput(path),
    "-vf",
    spread,
    ...words("-progress pipe:1 -f null -"),
  ];
}

/** Decodes a segment into numbered PNG files. Only libvpx's decoder reads a WebM's alpha. */
export function extractArguments(segment: string, isWebm: boolean, folder: string): string[] {
  const pattern = `${fileArgument(folder).replaceAll("%", "%%")}/%06d.png`;
  const colors = "scale=in_color_matrix=bt709:in_range=tv:flags=bicubic+accurate_rnd+full_chroma_int,format=rgba";
  return [
    ...QUIET,
    ...words(isWebm ? "-c:v libvpx-vp9" : ""),
    ...fileInput(segment),
    "-vsync",
    "0",
    "-vf",
    colors,
    pattern,
  ];
}

/** The encoders that an ffmpeg needs for this video, by ffmpeg's names. */
export function encodersFor({ format, sounds }: Pick<VideoSpec, "format" | "sounds">): string[] {
  if (format === "gif") return ["gif", "png"];
  const { video, audio: sound } = CODECS[format];
  return (sounds?.length ? [video, sound] : [video]).map((options) => words(options)[1]);
}

const rateOption = ({ fps }: PictureSpec): string[] => ["-framerate", exactRate(fps).join("/")];

const clockOption = ({ format, fps }: PictureSpec): string[] =>
  format === "webm" ? [] : ["-video_track_timescale", String(trackClock(fps).timescale)];

function pngInput(spec: PictureSpec): string[] {
  return [...QUIET, ...rateOption(spec), ...words("-probesize 32 -f image2pipe -c:v png -i pipe:0")];
}
