// Everything here must work from ffmpeg 4.1 (2018) on.
import { availableParallelism } from "node:os";
import { resolve } from "node:path";
import { exactRate, frameTime } from "../scene/timing.js";
import { colorFilters } from "./color-filters.js";
import { trackClock } from "./fragmented-mp4.js";
import type { PictureSpec, VideoSpec } from "./video-spec.js";
import { takesYuv420 } from "./yuv420.js";

/** Browsers slow a GIF right down when its frames last under two hundredths of a second. */
export const MAX_GIF_FPS = 50;

const words = (text: string): string[] => text.split(" ").filter(Boolean);
const QUIET = words("-hide_banner -loglevel error -nostdin -y");
const BT709_TAGS = words("-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv");

/** The output does not name this ffmpeg or draw random ids. */
const REPEATABLE = words("-fflags +bitexact");
const FRAGMENTS = "-movflags empty_moov+default_base_moof+frag_keyframe+write_colr";

const X264 = [
  // Left to itself, x264 rounds away the faint steps of a gradient, and those of its colour most.
  "chroma-qp-offset=-6:trellis=0:deadzone-intra=0",
  // All segments share the first one's parameter sets.
  "stitchable=1",
  // It states the rate that it is given, which ffmpeg would round.
  "force-cfr=1",
].join(":");

/** A frame that is held is worth more bits than one that passes, and its encoder cannot see that it is. */
const CODECS = {
  mp4: {
    video: "-c:v libx264",
    quality: { moving: "-crf 17", held: "-crf 7" },
    audio: "-c:a aac -b:a 192k",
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
export function segmentArguments(spec: PictureSpec, isHold: boolean): string[] {
  const { video, quality } = codecOf(spec);
  const pixels = takesYuv420(spec) ? "yuv420p" : "rgba";
  // An encoder's bytes depend on its threads, so their count must show among the arguments.
  const threads = isHold ? 1 : Math.min(16, Math.ceil(1.5 * availableParallelism()));
  return [
    ...[...QUIET, ...rateOption(spec), ...words(`-f rawvideo -pix_fmt ${pixels} -s ${spec.size.join("x")} -i pipe:0`)],
    ...["-vf", colorFilters(spec), ...words(`${video} ${isHold ? quality.held : quality.moving} -threads ${threads}`)],
    ...(spec.format === "mp4" ? ["-x264-params", `${X264}:fps=${exactRate(spec.fps).join("/")}`] : []),
    ...[...BT709_TAGS, ...REPEATABLE, ...clockOption(spec), ...words(spec.format === "webm" ? "" : FRAGMENTS)],
    ...["-f", spec.format, "pipe:1"],
  ];
}

/** A stream of segments on standard input, and the sound, into a video. */
export function joinArguments(spec: VideoSpec, path: string): string[] {
  const { audio, muxer } = codecOf(spec);
  const sound = spec.audio
    ? [...soundInput(spec.audio.path), "-map", "1:a:0", "-af", fitSound(spec.audio, spec.fps), ...words(audio)]
    : [];
  return [
    ...[...QUIET, "-probesize", "32", "-f", spec.format === "webm" ? "matroska" : "mov", "-i", "pipe:0", ...sound],
    ...words("-map 0:v -c:v copy -map_metadata -1 -map_chapters -1"),
    ...words(spec.format === "webm" && spec.alpha ? "-metadata:s:v alpha_mode=1" : ""),
    ...[...BT709_TAGS, ...REPEATABLE, ...clockOption(spec), ...words(muxer), "-f", spec.format, fileArgument(path)],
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

/** The encoders that an ffmpeg needs for this video, by ffmpeg's names. */
export function encodersFor({ format, audio }: Pick<VideoSpec, "format" | "audio">): string[] {
  if (format === "gif") return ["gif", "png"];
  const { video, audio: sound } = CODECS[format];
  return (audio ? [video, sound] : [video]).map((options) => words(options)[1]);
}

/** Decodes the start of a sound file and writes nothing. */
export function soundCheckArguments(path: string): string[] {
  return [...QUIET, ...soundInput(path), ...words("-map 0:a:0 -t 0.1 -f null -")];
}

export const fileInput = (path: string): string[] => ["-i", fileArgument(path)];

const rateOption = ({ fps }: PictureSpec): string[] => ["-framerate", exactRate(fps).join("/")];

const clockOption = ({ format, fps }: PictureSpec): string[] =>
  format === "webm" ? [] : ["-video_track_timescale", String(trackClock(fps).timescale)];

function pngInput(spec: PictureSpec): string[] {
  return [...QUIET, ...rateOption(spec), ...words("-probesize 32 -f image2pipe -c:v png -i pipe:0")];
}

/** A playlist that poses as a sound file may not reach for the network. */
function soundInput(path: string): string[] {
  return ["-protocol_whitelist", "file", "-i", fileArgument(path)];
}

/** Pads with silence without end, then cuts out the stretch that lies under the frames. */
function fitSound({ first, last }: { first: number; last: number }, fps: number): string {
  const [start, end] = [first, last + 1].map((frame) => frameTime(frame, fps).toFixed(6));
  const stereo = "aformat=sample_rates=48000:channel_layouts=mono|stereo";
  return `${stereo},asetpts=N/SR/TB,apad,atrim=start=${start}:end=${end},asetpts=N/SR/TB`;
}

/** Keeps a name such as `-y.mp4` or `concat:a.wav` from being read as an option or a protocol. */
function fileArgument(path: string): string {
  return `file:${resolve(path)}`;
}
