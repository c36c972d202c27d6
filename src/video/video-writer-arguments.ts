// Everything here must work from ffmpeg 4.1 (2018) on.
import { resolve } from "node:path";
import { exactRate, frameTime } from "../scene/timing.js";
import type { VideoFormat } from "./output.js";
import { colorFilters } from "./video-writer-filters.js";

export interface VideoSpec {
  format: VideoFormat;
  fps: number;
  /** Whether the frames have an alpha channel. */
  alpha: boolean;
  /** A sound file, and the frames of the whole clip that this video holds. */
  audio?: { path: string; first: number; last: number };
}

/** Browsers slow a GIF right down when its frames last under two hundredths of a second. */
export const MAX_GIF_FPS = 50;

const words = (text: string): string[] => text.split(" ");
const QUIET = words("-hide_banner -loglevel error -nostdin -y");
const BT709_TAGS = words("-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv");

const CODECS = {
  mp4: {
    pixels: { opaque: "yuv420p", alpha: undefined },
    // Left to itself, x264 rounds away the faint steps of a gradient, and those of its colour most.
    video: "-c:v libx264 -crf 17 -x264-params chroma-qp-offset=-6:trellis=0:deadzone-intra=0 -movflags +faststart",
    audio: "-c:a aac -b:a 192k",
  },
  webm: {
    pixels: { opaque: "yuv420p", alpha: "yuva420p" },
    video: "-c:v libvpx-vp9 -crf 20 -b:v 0 -cpu-used 3 -auto-alt-ref 0",
    audio: "-c:a libopus -b:a 160k",
  },
  mov: {
    pixels: { opaque: "yuv444p10le", alpha: "yuva444p10le" },
    video: "-c:v prores_ks -profile:v 4444 -vendor apl0 -qscale:v 4 -movflags +faststart+write_colr",
    audio: "-c:a pcm_s16le",
  },
};

/** PNG frames on standard input into a video. */
export function videoArguments(format: keyof typeof CODECS, spec: VideoSpec, path: string): string[] {
  const { pixels, video, audio } = CODECS[format];
  const filters = colorFilters((spec.alpha && pixels.alpha) || pixels.opaque, spec.alpha);
  const sound = spec.audio
    ? [...soundInput(spec.audio.path), "-map", "1:a:0", "-af", fitSound(spec.audio, spec.fps), ...words(audio)]
    : [];
  return [
    ...frameInput(spec),
    ...sound,
    ...["-map", "0:v", "-vf", filters.join(), ...words(video), ...BT709_TAGS],
    ...["-map_metadata", "-1", "-map_chapters", "-1", "-f", format, fileArgument(path)],
  ];
}

/** PNG frames on standard input into the 256 colours that suit them best. */
export function paletteArguments(spec: VideoSpec, palette: string): string[] {
  return [...frameInput(spec), "-vf", "palettegen", "-c:v", "png", "-f", "image2pipe", fileArgument(palette)];
}

export function gifArguments(spec: VideoSpec, palette: string, path: string): string[] {
  const rate = spec.fps > MAX_GIF_FPS ? `fps=${MAX_GIF_FPS}:eof_action=pass` : "null";
  // An ordered dither stands still where the picture does, so the GIF neither crawls nor swells.
  const graph = `[0:v]${rate}[frames];[frames][1:v]paletteuse=dither=bayer:bayer_scale=4`;
  return [
    ...frameInput(spec),
    ...["-f", "png_pipe", "-i", fileArgument(palette), "-filter_complex", graph],
    // Storing only what changed would leave the last frame showing through a transparent one.
    ...(spec.alpha ? words("-gifflags 0") : []),
    ...["-loop", "0", "-f", "gif", fileArgument(path)],
  ];
}

function frameInput({ fps }: VideoSpec): string[] {
  return [...QUIET, "-framerate", exactRate(fps).join("/"), ...words("-probesize 32 -f image2pipe -c:v png -i pipe:0")];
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
